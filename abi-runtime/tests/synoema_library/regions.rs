//! A region's exit, as compiled code makes it, destroys nothing.

use crate::*;

#[test]
fn a_node_outlives_its_region_whatever_is_made_next() {
    for reenters in [false, true] {
        synoema_region_enter();
        let argument = Value::string("argument");
        synoema_region_exit();
        if reenters {
            synoema_region_enter();
            arena_save();
        }
        Value::string("something else");
        assert_eq!(argument.view(), View::Str("argument".into()));
    }
}

#[test]
fn a_mark_taken_after_a_run_spares_its_result() {
    let result = run(|| {
        synoema_region_enter();
        let result = Value::float(1.5);
        synoema_region_exit();
        result
    });
    assert_eq!(arena_save(), 16);
    Value::float(0.0);
    assert_eq!(result.unwrap().view(), View::Float(1.5));
}

#[test]
fn a_region_that_the_host_gave_up_stays_if_the_library_builds_on_it() {
    synoema_region_enter();
    let words = list([Value::string("a"), Value::string("b")]);
    synoema_region_exit();
    assert_eq!(arena_save(), 0);
    let reversed = synoema_reverse(words);
    assert_eq!(synoema_str_join(Value::string("-"), reversed).view(), View::Str("b-a".into()));
}
