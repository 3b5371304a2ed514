//! The soft-error channel, and bad arguments.

use crate::*;

extern "C" fn fail_twice(_: i64, _: Value) -> Value {
    synoema_error(Value::string("first"));
    synoema_error(Value::string("second"));
    Value(5)
}

#[test]
fn an_error_returns_normally_and_reaches_the_host() {
    assert_eq!(error_of(|| synoema_error(Value::string("no luck"))), "no luck");
    assert_eq!(error_of(|| synoema_error(Value(-42))), "-42");
    assert_eq!(error_of(|| synoema_error(Value(10))), "10");
    assert_eq!(run(|| Value(1)), Ok(Value(1)));
}

#[test]
fn scope_result_catches_its_own_errors_only() {
    // SAFETY: the closures have fitting code, and 7 is none.
    let [good, bad, neither] = unsafe {
        synoema_error(Value::string("outer"));
        let thunks = [closure(first_capture, &[Value(9)]), closure(fail_twice, &[]), Value(7)];
        thunks.map(|thunk| synoema_scope_result(thunk))
    };
    assert_eq!(synoema_val_eq(good, con(0, &[Value(9)])), 1);
    assert_eq!(synoema_val_eq(bad, con(1, &[Value::string("first")])), 1);
    let message = Value::string("synoema_scope_result: 7 is not a live closure");
    assert_eq!(synoema_val_eq(neither, con(1, &[message])), 1);
    assert_eq!(synoema_has_error(), 1);
    assert_eq!(synoema_take_error().view(), View::Str("outer".into()));
    assert_eq!((synoema_has_error(), synoema_take_error()), (0, NIL));
}

macro_rules! refused {
    ($($function:ident($($argument:expr),*) => $cause:expr;)*) => {$(
        let message = error_of(|| $function($($argument),*));
        assert_eq!(message, format!("{}: {}", stringify!($function), $cause));
    )*};
}

#[test]
fn a_value_of_the_wrong_kind_is_named() {
    let (text, function) = (Value::string("a"), closure(fail_twice, &[]));
    for value in [Value(1), Value(-8), Value(text.0 - 1), Value(text.0 + 2), function] {
        let not = |kind| format!("{} is not a live {kind}", value.0);
        refused! {
            synoema_head(value) => not("list");
            synoema_tail(value) => not("list");
            synoema_length(value) => not("list");
            synoema_cons(NIL, value) => not("list");
            synoema_concat(value, NIL) => not("list");
            synoema_concat(NIL, value) => not("list");
            synoema_list_eq(NIL, value) => not("list");
            synoema_concat(text, value) => not("string");
            synoema_str_concat(value, text) => not("string");
            synoema_str_eq(text, value) => not("string");
            synoema_str_data(value) => not("string");
            synoema_bytes_get(value, 0) => not("byte buffer");
            synoema_float_get(value) => not("float");
            synoema_float_eq(value, value) => not("float");
            synoema_rational_num(value) => not("rational");
            synoema_rational_den(value) => not("rational");
            synoema_con_get_tag(value) => not("constructor");
            synoema_con_arity(value) => not("constructor");
            synoema_con_get_field(value, 0) => not("constructor");
            synoema_con_set(value, 0, NIL) => not("constructor");
            synoema_record_get(value, 0) => not("record");
            synoema_record_set(value, 0, 0, NIL) => not("record");
            synoema_record_set_field(value, 0, NIL) => not("record");
            synoema_record_clone(value) => not("record");
        }
    }
}

#[test]
fn an_index_out_of_range_writes_nothing() {
    let (pair, record, bytes) = (con(0, &[NIL; 2]), synoema_record_new(2), Value::bytes(b"ab"));
    for index in [-1, 2, i64::MAX, i64::MIN, 1 << 61] {
        let outside = format!("index {index} is outside 0..2");
        refused! {
            synoema_con_get_field(pair, index) => outside;
            synoema_con_set(pair, index, Value(9)) => outside;
            synoema_record_set(record, index, 9, Value(9)) => outside;
            synoema_bytes_get(bytes, index) => outside;
        }
    }
    assert_eq!((words(pair), words(record)), ([1, 0, 0, 0], [1, 2, 0, 0, 0, 0]));
}

#[test]
fn other_bad_arguments_name_their_cause() {
    const TOO_LARGE: &str = "a node must be smaller than 1 GiB";
    let record = synoema_record_new(0);
    refused! {
        synoema_head(NIL) => "the list is empty";
        synoema_tail(NIL) => "the list is empty";
        synoema_make_con(-1, 0, 0, 0) => "the constructor index is negative: -1";
        synoema_make_con(0, -2, 0, 0) => "the arity is negative: -2";
        synoema_make_con(0, i64::MAX, 0, 0) => TOO_LARGE;
        synoema_record_new(-1) => "the length is negative: -1";
        synoema_record_new(i64::MAX) => TOO_LARGE;
        synoema_record_get(record, 1) => "the record has no field with hash 0x0000000000000001";
        synoema_env_alloc(-1) => "the number of slots is negative: -1";
        synoema_env_alloc(1 << 27) => TOO_LARGE;
        synoema_make_closure(0, 0) => "the function pointer is null";
        synoema_rational_new(1, 0) => "the denominator is zero";
        synoema_rational_new(i64::MIN, -1) => "the lowest terms do not fit in 64 bits";
        synoema_rational_new(1, i64::MIN) => "the lowest terms do not fit in 64 bits";
        synoema_char_new(0xd800) => "55296 is not a character";
        synoema_char_new((1 << 32) + 97) => "4294967393 is not a character";
        synoema_char_get(Value(97)) => "97 is not a character";
    }
    // SAFETY: each is refused before it reads or calls anything.
    unsafe {
        refused! {
            synoema_str_new(0, 1) => "the data pointer is null";
            synoema_str_new(8, -1) => "the length is negative: -1";
            synoema_bytes_new(8, i64::MAX) => TOO_LARGE;
            synoema_apply(NIL, NIL) => "0 is not a live closure";
            synoema_run(None) => "the entry point is null";
        }
    }
    assert_eq!(arena_save(), 16);
}

#[test]
fn a_list_whose_tail_died_is_an_error_and_not_a_hang() {
    let tail = list([Value(2)]);
    let head = synoema_cons(Value(1), tail);
    synoema_dec(tail);
    refused!(synoema_length(head) => format!("{} is not a live list", tail.0););
    assert_eq!(synoema_cons(Value(0), head), tail);
    refused! {
        synoema_length(head) => "the list leads back into itself";
        synoema_concat(head, NIL) => "the list leads back into itself";
    }
}
