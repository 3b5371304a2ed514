//! JSON, against its specification and against `serde_json`.

use crate::*;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value as Json;

fn parsed(source: &str) -> String {
    shown(synoema_json_parse(Value::string(source)))
}

#[test]
fn each_value_has_its_constructor() {
    for (source, expected) in [
        (" null ", "Ok JNull"),
        ("true", "Ok (JBool 1)"),
        ("-12", "Ok (JNum -12)"),
        ("1E2", "Ok (JNum 100.0)"),
        ("9223372036854775808", "Ok (JNum 9223372036854776000)"),
        (r#""\ud83d\ude00\u00e9\/\b""#, "Ok (JStr 😀é/\x08)"),
        ("[ ]", "Ok (JArr 0)"),
        ("[false, 0.5]", "Ok (JArr ([JBool 0 JNum 0.5]))"),
        (r#"{"b": {}, "a": null}"#, "Ok (JObj ([MkPair a JNull MkPair b (JObj 0)]))"),
    ] {
        assert_eq!(parsed(source), expected);
    }
}

#[test]
fn a_mistake_is_an_err_that_says_where() {
    for (source, what, at) in [
        ("", "a value", 0),
        ("[1,]", "a value", 3),
        ("[1}", "',' or ']'", 2),
        (r#"{"a":1"#, "',' or '}'", 6),
        ("{a:1}", "a key", 1),
        (r#"{"a" 1}"#, "':'", 5),
        ("01", "the end of the text", 1),
        ("1.e", "a digit", 2),
        ("\"a\n\"", "a closing quote", 2),
        (r#""\x""#, "an escape", 2),
        (r#""\u+123""#, "four hexadecimal digits", 3),
        (r#""\u123é""#, "four hexadecimal digits", 3),
        (r#""\ud800\u0041""#, "a whole surrogate pair", 13),
    ] {
        assert_eq!(parsed(source), format!("Err (expected {what} at byte {at})"));
    }
    assert_eq!(
        shown(synoema_json_parse(raw_string(b"\"\xff\""))),
        "Err (expected UTF-8 at byte 1)"
    );
    assert_eq!(synoema_has_error(), 0);
}

#[test]
fn five_characters_are_escaped() {
    let escaped = synoema_json_escape(Value::string("\\\"\n\r\t/é\x01"));
    assert_eq!(text(escaped), "\\\\\\\"\\n\\r\\t/é\x01");
}

#[test]
fn depth_takes_no_stack() {
    in_small_stack(|| {
        let open = r#"[{"k":"#.repeat(DEEP / 2);
        assert_eq!(parsed(&open), format!("Err (expected a value at byte {})", open.len()));
        let whole = parsed(&format!("{open}null{}", "}]".repeat(DEEP / 2)));
        assert_eq!(whole.matches("JArr ([JObj ([MkPair k ").count(), DEEP / 2);
    });
}

/// Reads a value by its constructors' indices alone.
fn to_json(value: Value) -> Json {
    let field = |con, index| synoema_con_get_field(con, index);
    let items = |list| (0..synoema_length(list)).map(move |index| synoema_index(index, list));
    match synoema_con_get_tag(value) {
        0 => Json::Null,
        1 => (field(value, 0) == Value(1)).into(),
        2 => match field(value, 0).view() {
            View::Float(x) => x.into(),
            _ => field(value, 0).0.into(),
        },
        3 => text(field(value, 0)).into(),
        4 => items(field(value, 0)).map(to_json).collect(),
        5 => items(field(value, 0))
            .map(|pair| (text(field(pair, 0)), to_json(field(pair, 1))))
            .collect(),
        other => panic!("no JSON constructor has index {other}"),
    }
}

fn documents() -> impl Strategy<Value = Json> {
    let leaf = prop_oneof![
        Just(Json::Null),
        any::<bool>().prop_map(Json::from),
        any::<i32>().prop_map(Json::from),
        any::<i16>().prop_map(|n| Json::from(f64::from(n) / 4.0)),
        "(?s).{0,4}".prop_map(Json::from),
    ];
    leaf.prop_recursive(3, 12, 3, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..4).prop_map(Json::from),
            prop::collection::vec(("[a-c]", inner), 0..4).prop_map(Json::from_iter),
        ]
    })
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn a_document_with_any_byte_missing_is_read_as_serde_reads_it(document in documents()) {
        let whole = document.to_string().into_bytes();
        for gap in 0..=whole.len() {
            let source = [&whole[..gap], whole.get(gap + 1..).unwrap_or_default()].concat();
            let result = synoema_json_parse(raw_string(&source));
            let is_ok = synoema_con_get_tag(result) == SYNOEMA_OK;
            let ours = is_ok.then(|| to_json(synoema_con_get_field(result, 0)));
            prop_assert_eq!(ours, serde_json::from_slice(&source).ok());
        }
    }
}
