//! Every function that takes a node, with words that are none, or are of another kind.

use crate::*;

extern "C" fn constant(word: i64, _: Value) -> Value {
    Value(word)
}

macro_rules! refused {
    ($word:ident is no $kind:literal: $($function:ident($($argument:expr),*)),* $(,)?) => {$(
        let message = error_of(|| Value::from($function($($argument),*)));
        let name = stringify!($function);
        assert_eq!(message, format!("{name}: {} is not a live {}", $word.0, $kind));
    )*};
}

#[test]
fn a_word_of_the_wrong_kind_is_named_and_never_read() {
    let (string, float, items) = (Value::string("a"), Value::float(1.0), ints(&[1]));
    let (function, record) = (closure(constant, 0), synoema_record_new(1));
    let dead = Value::bytes(&[0; 99]);
    synoema_dec(dead);
    let near =
        [items.0 + 8, items.0 + 1, items.0 + 2, string.0 + 2, string.0 - 2, record.0, dead.0];
    for word in (1..=8).chain([-1, i64::MIN, i64::MAX]).chain(near).map(Value) {
        refused!(word is no "float":
            synoema_float_add(word, float), synoema_float_pow(float, word),
            synoema_float_lt(word, float), synoema_float_gte(float, word), synoema_float_sqrt(word),
        );
        refused!(word is no "string":
            synoema_str_slice(word, 0, 1), synoema_str_trim(word),
            synoema_str_find(word, string, 0), synoema_str_find(string, word, 0),
            synoema_str_starts_with(word, string), synoema_str_starts_with(string, word),
            synoema_str_join(word, NIL), synoema_str_join(string, list([word])),
            synoema_json_escape(word), synoema_json_parse(word),
        );
        refused!(word is no "list":
            synoema_zip(word, NIL), synoema_zip(NIL, word), synoema_index(0, word),
            synoema_take(0, word), synoema_drop(0, word), synoema_reverse(word), synoema_sum(word),
            synoema_str_join(string, word), synoema_print_list(word),
        );
        // SAFETY: the closures take any value, and there is no constructor.
        unsafe {
            refused!(word is no "list":
                synoema_map(function, word), synoema_filter(function, word),
                synoema_foldl(function, NIL, word), synoema_concatmap(function, word),
                synoema_concatmap(closure(constant, word.0), items), synoema_show_list(word),
            );
            refused!(word is no "closure":
                synoema_map(word, items), synoema_filter(word, items),
                synoema_concatmap(word, items), synoema_foldl(word, NIL, items),
                synoema_foldl(closure(constant, word.0), NIL, items),
            );
            refused!(word is no "constructor": synoema_show_con(word));
        }
        assert_eq!(shown(list([word])), format!("[{}]", word.0));
    }
}

#[test]
fn a_list_that_leads_back_into_itself_is_an_error() {
    let tail = ints(&[2]);
    let head = synoema_cons(Value(1), tail);
    synoema_dec(tail);
    assert_eq!(synoema_cons(NIL, head), tail);
    let calls: [fn(Value) -> Value; 6] = [
        |list| synoema_index(i64::MAX, list),
        |list| synoema_drop(i64::MAX, list),
        |list| synoema_take(i64::MAX, list),
        |list| synoema_zip(list, list),
        |list| Value(synoema_sum(list)),
        |list| synoema_println_val(list),
    ];
    for call in calls {
        assert!(error_of(|| call(head)).ends_with("the list leads back into itself"));
    }
}
