//! The library's functions of lists.

use crate::*;
use std::cell::RefCell;

thread_local!(static CALLS: RefCell<Vec<i64>> = const { RefCell::new(Vec::new()) });

extern "C" fn modulo(divisor: i64, n: Value) -> Value {
    CALLS.with_borrow_mut(|calls| calls.push(n.0));
    Value(n.0 % divisor)
}

extern "C" fn range_to(to: i64, from: Value) -> Value {
    CALLS.with_borrow_mut(|calls| calls.push(from.0));
    synoema_range(from.0, to)
}

extern "C" fn append_digit(_: i64, number: Value) -> Value {
    extern "C" fn with_digit(number: i64, digit: Value) -> Value {
        Value(number.wrapping_mul(10).wrapping_add(digit.0))
    }
    closure(with_digit, number.0)
}

#[test]
fn closures_are_called_in_the_order_that_programs_see() {
    let items = ints(&[1, 2, 3, 5]);
    // SAFETY: each closure takes integers.
    let results = unsafe {
        [
            synoema_map(closure(modulo, 3), items),
            synoema_filter(closure(modulo, 3), items),
            synoema_concatmap(closure(range_to, 3), items),
            synoema_foldl(closure(append_digit, 0), Value(9), items),
            synoema_foldl(closure(append_digit, 0), Value(9), NIL),
            synoema_map(closure(modulo, 3), NIL),
        ]
    };
    assert_eq!(results.map(shown), ["[1 2 0 2]", "[1 2 5]", "[1 2 3 2 3 3]", "91235", "9", "0"]);
    assert_eq!(CALLS.take(), [5, 3, 2, 1].repeat(3));
}

#[test]
fn counts_and_indices_are_clamped() {
    let items = ints(&[4, 5, 6]);
    let counts = [i64::MIN, 0, 2, 3, i64::MAX];
    assert_eq!(
        counts.map(|n| shown(synoema_take(n, items))),
        ["0", "0", "[4 5]", "[4 5 6]", "[4 5 6]"]
    );
    let last = synoema_tail(synoema_tail(items));
    assert_eq!(counts.map(|n| synoema_drop(n, items)), [items, items, last, NIL, NIL]);
    assert_eq!([-7, 0, 2].map(|index| synoema_index(index, items).0), [4, 4, 6]);
    assert_eq!(error_of(|| synoema_index(3, items)), "synoema_index: index 3 is outside 0..3");
    assert_eq!(error_of(|| synoema_index(-1, NIL)), "synoema_index: index -1 is outside 0..0");
}

#[test]
fn range_zip_reverse_and_sum() {
    let ranges = [(-1, 1), (2, 2), (3, 2)].map(|(from, to)| shown(synoema_range(from, to)));
    assert_eq!(ranges, ["[-1 0 1]", "[2]", "0"]);
    assert_eq!(synoema_length(synoema_range(i64::MAX - 1, i64::MAX)), 2);
    assert_eq!(error_of(|| synoema_range(i64::MIN, i64::MAX)), "synoema_range: out of memory");
    let (short, long) = (ints(&[1, 2]), ints(&[7, 8, 9]));
    assert_eq!(shown(synoema_zip(short, long)), "[[1 7] [2 8]]");
    assert_eq!(shown(synoema_zip(long, short)), "[[7 1] [8 2]]");
    assert_eq!(shown(synoema_reverse(long)), "[9 8 7]");
    assert_eq!([NIL, long, ints(&[i64::MAX, 1])].map(|list| synoema_sum(list)), [0, 24, i64::MIN]);
}

#[test]
fn a_result_holds_its_own_references() {
    extern "C" fn identity(_: i64, value: Value) -> Value {
        value
    }
    let calls: [fn(Value) -> Value; 6] = [
        |items| synoema_take(1, items),
        |items| synoema_drop(0, items),
        |items| synoema_reverse(items),
        |items| synoema_zip(items, items),
        // SAFETY: the closure takes any value.
        |items| unsafe { synoema_map(closure(identity, 0), items) },
        // SAFETY: there is no constructor.
        |items| unsafe { synoema_show_any(synoema_head(items)) },
    ];
    for call in calls {
        let element = Value::string("element");
        let items = list([element]);
        let result = call(items);
        synoema_release(items);
        assert_eq!(synoema_is_node(element), 1);
        synoema_release(result);
        assert_eq!(synoema_is_node(element), 0);
    }
}

#[test]
fn length_takes_no_stack() {
    in_small_stack(|| {
        let n = DEEP as i64;
        let items = synoema_reverse(synoema_range(1, n));
        // SAFETY: each closure takes integers.
        let (odd, bits) = unsafe {
            synoema_foldl(closure(append_digit, 0), NIL, items);
            assert_eq!(synoema_sum(synoema_concatmap(closure(range_to, 2), items)), 5);
            (synoema_filter(closure(modulo, 2), items), synoema_map(closure(modulo, 2), items))
        };
        assert_eq!([synoema_sum(odd), synoema_sum(bits)], [n * n / 4, n / 2]);
        assert_eq!(synoema_length(synoema_zip(synoema_take(n, items), odd)), n / 2);
    });
}
