//! The library's numbers, strings and channels.

use crate::*;

#[test]
fn floats_follow_ieee() {
    let binary = [
        synoema_float_add,
        synoema_float_sub,
        synoema_float_mul,
        synoema_float_div,
        synoema_float_pow,
    ];
    let results = binary.map(|operation| shown(operation(Value::float(1.5), Value::float(2.0))));
    assert_eq!(results, ["3.5", "-0.5", "3.0", "0.75", "2.25"]);
    assert_eq!(shown(synoema_float_div(Value::float(-1.0), Value::float(0.0))), "-inf");

    let unary = [
        synoema_float_sqrt,
        synoema_float_abs,
        synoema_float_floor,
        synoema_float_ceil,
        synoema_float_round,
    ];
    let of = |x| unary.map(|operation| shown(operation(Value::float(x))));
    assert_eq!(of(6.25), ["2.5", "6.25", "6.0", "7.0", "6.0"]);
    assert_eq!(of(-2.5), ["NaN", "2.5", "-3.0", "-2.0", "-3.0"]);

    let comparisons = [synoema_float_lt, synoema_float_lte, synoema_float_gt, synoema_float_gte];
    let against_one = |x| comparisons.map(|holds| holds(Value::float(x), Value::float(1.0)));
    assert_eq!(
        [0.0, 1.0, 2.0, f64::NAN].map(against_one),
        [[1, 1, 0, 0], [0, 1, 0, 1], [0, 0, 1, 1], [0; 4]]
    );
}

#[test]
fn integers_wrap() {
    for (base, exponent, power) in [
        (2, 10, 1024),
        (0, 0, 1),
        (1, -1, 0),
        (2, 63, i64::MIN),
        (2, 1 << 32, 0),
        (-1, i64::MAX, -1),
        // The odd numbers modulo 2^64 are a group whose exponent is 2^62.
        (3, (1 << 62) + 2, 9),
    ] {
        assert_eq!(synoema_int_pow(base, exponent), power, "{base} ** {exponent}");
    }
    assert_eq!([-3, 3, i64::MIN].map(|n| synoema_abs_int(n)), [3, 3, i64::MIN]);
}

#[test]
fn positions_in_strings_are_unsigned_bytes() {
    let string = Value::string;
    let banana = string("banana");
    let slices = [(1, 3), (4, 99), (3, 1), (2, -1), (-1, 3)];
    assert_eq!(
        slices.map(|(from, to)| text(synoema_str_slice(banana, from, to))),
        ["an", "na", "", "nana", ""]
    );
    assert_eq!(synoema_str_slice(string("é"), 0, 1).view(), View::Str(vec![0xc3]));
    let searches = [("an", 0), ("an", 2), ("an", 4), ("a", -1), ("", 6), ("", 7), ("bananas", 0)];
    assert_eq!(
        searches.map(|(part, from)| synoema_str_find(banana, string(part), from)),
        [1, 3, -1, -1, 6, -1, -1]
    );
    let prefixes = ["", "ban", "an", "bananas"];
    assert_eq!(
        prefixes.map(|prefix| synoema_str_starts_with(banana, string(prefix))),
        [1, 1, 0, 0]
    );
}

#[test]
fn strings_are_trimmed_and_joined() {
    let string = Value::string;
    let trimmed = ["\u{3000}\t a b\n\u{a0}", " \n", ""].map(|s| text(synoema_str_trim(string(s))));
    assert_eq!(trimmed, ["a b", "", ""]);
    for broken in [&b" \xff a \xff"[..], b"\xff a \xff \n"] {
        assert_eq!(synoema_str_trim(raw_string(broken)).view(), View::Str(b"\xff a \xff".into()));
    }
    let lists = [NIL, list(["a"].map(string)), list(["", "b", "c"].map(string))];
    assert_eq!(lists.map(|parts| text(synoema_str_join(string(", "), parts))), ["", "a", ", b, c"]);
}

#[test]
fn a_channel_keeps_its_order_across_threads_and_resets() {
    let (there, back) = (synoema_chan_new(), synoema_chan_new());
    let echo = std::thread::spawn(move || {
        [(); 3].map(|()| synoema_chan_send(back, Value(-synoema_chan_recv(there).0)))
    });
    assert_eq!([1, 2, 3].map(|n| synoema_chan_send(there, Value(n))), [0; 3]);
    arena_reset();
    assert_eq!([(); 3].map(|()| synoema_chan_recv(back).0), [-1, -2, -3]);
    echo.join().unwrap();
    assert_eq!(
        error_of(|| synoema_chan_recv(5)),
        "synoema_chan_recv: 5 is not the handle of an open channel"
    );
}
