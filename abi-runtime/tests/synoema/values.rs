//! Tags, layouts, accessors and equality.

use crate::*;

#[test]
fn every_node_has_its_tag_and_its_layout() {
    let cell = synoema_cons(Value(5), NIL);
    let record = synoema_record_new(1);
    synoema_record_set(record, 0, 77, Value(88));
    let function = synoema_make_closure(0x1000, 0x2000);
    let (text, bytes) = (Value::string("abc"), Value::bytes(b"abc"));
    let (pair, half) = (con(3, &[Value(8), Value(9)]), synoema_rational_new(2, -4));
    let float = Value::float(1.0);
    let abc = i64::from_ne_bytes(*b"abc\0\0\0\0\0");

    let by_tag = [cell, pair, text, half, float, record, Value::from('a'), bytes];
    assert_eq!(by_tag.map(|value| synoema_tag(value) as i64), [0, 1, 2, 3, 4, 5, 6, 7]);
    assert_eq!(words(synoema_cons(Value(4), cell)), [1, 4, cell.0]);
    assert_eq!(words(pair), [1, 3, 8, 9]);
    assert_eq!([words(text), words(bytes)], [[1, 3, abc]; 2]);
    assert_eq!(words(half), [1, -1, 2]);
    assert_eq!(words(float), [1, 0x3ff0_0000_0000_0000]);
    assert_eq!(words(record), [1, 1, 77, 88]);
    assert_eq!((function.tag(), words(function)), (Tag::Plain, [1, 0x1000, 0x2000]));

    assert_eq!(
        [cell, pair, text, half, float, record, Value::from('a'), bytes, function].map(Value::view),
        [
            View::List { head: Value(5), tail: NIL },
            View::Con { index: 3, fields: vec![Value(8), Value(9)] },
            View::Str(b"abc".into()),
            View::Rational(-1, 2),
            View::Float(1.0),
            View::Record(vec![(77, Value(88))]),
            View::Immediate(782),
            View::Bytes(b"abc".into()),
            View::Closure { fn_ptr: 0x1000, env_ptr: 0x2000 },
        ]
    );
}

#[test]
fn characters_are_unboxed() {
    assert_eq!(synoema_char_get(synoema_char_new(0x10ffff)), 0x10ffff);
    assert_eq!([782, 781, -2].map(|word| Value(word).to_char()), [Some('a'), None, None]);
    assert_eq!(arena_capacity(), 0);
}

#[test]
fn rationals_are_in_lowest_terms() {
    let (min, max) = (i64::MIN, i64::MAX);
    for (given, lowest) in
        [((0, -5), (0, 1)), ((-6, -4), (3, 2)), ((min, min), (1, 1)), ((max, -1), (-max, 1))]
    {
        let value = synoema_rational_new(given.0, given.1);
        assert_eq!((synoema_rational_num(value), synoema_rational_den(value)), lowest);
    }
}

#[test]
fn length_and_concat_take_strings_buffers_and_lists() {
    let text = Value::string("größe");
    assert_eq!(synoema_concat(text, text).view(), View::Str("größegröße".into()));
    assert_eq!([synoema_length(text), synoema_str_length(text)], [7, 7]);
    let bytes = synoema_concat(Value::bytes(&[]), Value::bytes(&[0, 255]));
    assert_eq!((synoema_length(bytes), synoema_bytes_get(bytes, 1)), (2, 255));
    assert_eq!(run(|| Value(synoema_str_len(bytes))), Ok(Value(0)));

    let (first, second) = (list([text, Value(1)]), list([Value(2)]));
    let joined = synoema_concat(first, second);
    assert_eq!([NIL, first, joined].map(|list| synoema_length(list)), [0, 2, 3]);
    assert_eq!((synoema_head(joined), synoema_tail(synoema_tail(joined))), (text, second));
    assert_eq!([first, second, text].map(words), [[1], [2], [2]]);
    assert_eq!(synoema_concat(NIL, second), second);
}

#[test]
fn a_record_update_leaves_the_original() {
    let (record, text) = (synoema_record_new(3), Value::string("shared"));
    for (index, hash, value) in [(0, 7, Value(1)), (1, 9, text), (2, 7, Value(3))] {
        synoema_record_set(record, index, hash, value);
    }
    let copy = synoema_record_clone(record);
    synoema_record_set_field(copy, 7, Value(10));
    assert_eq!(copy.view(), View::Record(vec![(7, Value(10)), (9, text), (7, Value(3))]));
    assert_eq!((synoema_record_get(record, 7), words(text)), (Value(1), [2]));
}

#[test]
fn equality_follows_the_kind() {
    let distinct = || {
        [
            NIL,
            Value(2),
            Value(8),
            Value::string(""),
            Value::string("a"),
            Value::string("a\0"),
            Value::bytes(b"a"),
            Value::float(2.0),
            synoema_rational_new(2, 1),
            list([NIL]),
            list([NIL, NIL]),
            list([list([Value::string("a")])]),
            con(0, &[]),
            con(1, &[]),
            con(0, &[NIL]),
            con(0, &[Value::float(2.0)]),
        ]
    };
    for (i, a) in distinct().into_iter().enumerate() {
        for (j, b) in distinct().into_iter().enumerate() {
            assert_eq!(run(|| Value(synoema_val_eq(a, b))), Ok(Value::from(i == j)), "{i} {j}");
        }
    }
    let (nan, record) = (Value::float(f64::NAN), synoema_record_new(0));
    let nans = list([nan]);
    assert_eq!([synoema_float_eq(nan, nan), synoema_list_eq(nans, nans)], [0, 0]);
    assert_eq!(synoema_float_eq(Value::float(0.0), Value::float(-0.0)), 1);
    assert_eq!(synoema_val_eq(record, record), 1);
    assert_eq!(synoema_val_eq(record, synoema_record_clone(record)), 0);
}

#[test]
fn equality_ends_on_deep_shared_and_cyclic_values() {
    let shared = || (0..100).fold(NIL, |inner, _| con(0, &[inner, inner]));
    assert_eq!(synoema_val_eq(shared(), shared()), 1);
    let cycle = |last| {
        let node = con(0, &[NIL, last]);
        synoema_con_set(node, 0, node);
        node
    };
    assert_eq!([1, 2].map(|last| synoema_val_eq(cycle(Value(1)), cycle(Value(last)))), [1, 0]);
    let deep = |leaf| (0..40_000).fold(Value(leaf), |inner, _| synoema_cons(inner, NIL));
    let one = deep(1);
    assert_eq!([1, 2].map(|leaf| synoema_val_eq(one, deep(leaf))), [1, 0]);
}

#[test]
fn only_the_start_of_a_live_node_with_its_own_tag_is_touched() {
    let environment = synoema_env_alloc(2);
    let dead = synoema_cons(Value(1), NIL);
    let nodes = [con(1, &[Value(1); 3]), Value::string("some text"), Value::float(0.0)];
    synoema_dec(dead);
    let near = environment - 64..environment + 256;
    let far = [i64::MIN, -1, 2, 0x1002, environment + (1 << 20), environment + (9 << 20), i64::MAX];
    for word in near.chain(far).map(Value).filter(|word| !nodes.contains(word)) {
        assert_eq!(word.view(), View::Immediate(word.0));
        let results =
            [synoema_inc(word), synoema_dec(word), synoema_dec(word), synoema_release(word)];
        assert_eq!(
            (results, synoema_str_len(word), synoema_val_eq(word, nodes[1])),
            ([0; 4], 0, 0)
        );
    }
    assert_eq!((words(nodes[0]), synoema_pool_len()), ([1; 5], 1));
}

#[test]
fn a_node_of_another_thread_is_an_integer() {
    let text = Value::string("mine");
    let seen = std::thread::spawn(move || (synoema_dec(text), text.view())).join().unwrap();
    assert_eq!((seen, words(text)), ((0, View::Immediate(text.0)), [1]));
}
