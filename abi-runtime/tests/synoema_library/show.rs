//! Constructors' names, and values as text.

use crate::*;

#[test]
fn a_name_is_kept_beside_its_node_and_dies_with_it() {
    let name = |con| (synoema_con_name(con), synoema_con_name_len(con));
    const RED: &str = "Red";
    let (red, ok) = (con(0, RED, &[]), con(0, "Ok", &[Value(1)]));
    assert_eq!(name(red), (RED.as_ptr() as i64, 3));
    assert_eq!([red, ok].map(shown), ["Red", "Ok 1"]);
    assert_eq!(synoema_val_eq(red, con(0, "Leaf", &[])), 1);
    for (address, len) in [(0, 3), (8, 0), (8, -1)] {
        synoema_dec(red);
        assert_eq!(synoema_make_con(3, 0, address, len), red);
        assert_eq!((name(red), shown(red).as_str()), ((0, 0), "#3"));
    }
    assert_eq!(
        error_of(|| Value(name(Value(9)).0)),
        "synoema_con_name: 9 is not a live constructor"
    );
}

#[test]
fn names_cross_threads_and_the_runtime_names_its_own_constructors() {
    let [first, second, pending] = [(); 3].map(|()| synoema_task_new());
    let complete = move |task| synoema_task_complete(task, con(1, "Green", &[]));
    std::thread::spawn(move || [first, second].map(complete)).join().unwrap();
    assert_eq!(shown(synoema_try_await(first)), "Ok Green");
    assert_eq!(shown(synoema_await_with_timeout(0, second)), "Just Green");
    assert_eq!(shown(synoema_await_with_timeout(0, pending)), "None");
    synoema_task_complete(pending, synoema_error(Value::string("broken")));
    assert_eq!(shown(synoema_try_await(pending)), "Err broken");
}

#[test]
fn each_kind_has_its_text() {
    let just = |field| con(0, "Just", &[field]);
    let (string, float, record) = (Value::string, Value::float, synoema_record_new(0));
    for (value, expected) in [
        (Value(-42), "-42"),
        (NIL, "0"),
        (string("a \"b\""), "a \"b\""),
        (float(2.0), "2.0"),
        (float(-999_999_999_999_999.0), "-999999999999999.0"),
        (float(1e15), "1000000000000000"),
        (float(0.1 + 0.2), "0.30000000000000004"),
        (float(f64::INFINITY), "inf"),
        (record, "{..}"),
        (just(record), &format!("Just {}", record.0)),
        (list([ints(&[1, 2]), string("x"), float(3.0)]), "[[1 2] x 3.0]"),
        (list([just(Value(1)), just(Value(2))]), "[Just 1 Just 2]"),
        (con(0, "Pair", &[just(Value(-1)), con(1, "None", &[])]), "Pair (Just -1) None"),
        (con(0, "Pair", &[string("a b"), string("ab")]), "Pair (a b) ab"),
        (con(0, "Pair", &[ints(&[1, 2]), ints(&[1])]), "Pair ([1 2]) [1]"),
        (just(list([list([just(NIL)])])), "Just ([[Just 0]])"),
    ] {
        assert_eq!(shown(value), expected);
    }
    // SAFETY: the only name is a static string.
    let typed = unsafe {
        [synoema_show_list(NIL), synoema_show_list(ints(&[7])), synoema_show_con(just(Value(42)))]
    };
    assert_eq!(typed.map(text), ["[]", "[7]", "Just 42"]);
    assert_eq!([0, 1].map(|truth| text(synoema_show_bool(truth))), ["false", "true"]);
    assert_eq!(text(synoema_show_int(i64::MIN)), "-9223372036854775808");
}

#[test]
fn depth_takes_no_stack() {
    in_small_stack(|| {
        let lists = (0..DEEP).fold(Value(1), |inner, _| list([inner]));
        assert_eq!(shown(lists), format!("{}1{}", "[".repeat(DEEP), "]".repeat(DEEP)));
        let number = (0..=DEEP).fold(con(0, "Z", &[]), |inner, _| con(1, "S", &[inner]));
        assert_eq!(shown(number), format!("{}S Z{}", "S (".repeat(DEEP), ")".repeat(DEEP)));
    });
}

#[test]
fn a_cycle_is_an_error_and_sharing_is_not() {
    let shared = con(0, "A", &[NIL]);
    assert_eq!(shown(list([shared, shared])), "[A 0 A 0]");
    synoema_con_set(shared, 0, list([shared]));
    assert_eq!(
        // SAFETY: the only name is a static string.
        error_of(|| unsafe { synoema_show_any(shared) }),
        "synoema_show_any: the value contains itself"
    );
}
