//! Runs that the first error ends.

use crate::*;
use std::cell::Cell;

thread_local!(static STEPS: Cell<i64> = const { Cell::new(0) });

extern "C" fn fail_at(fatal: i64, n: Value) -> Value {
    if n.0 == fatal {
        synoema_error(n);
    }
    STEPS.set(STEPS.get() + 1);
    n
}

fn until_error(main: fn() -> Value) -> (Result<String, String>, i64) {
    // SAFETY: no `main` here owns anything, nor does `fail_at`.
    let outcome = unsafe { run_until_error(main) };
    (outcome.map(shown).map_err(|error| error.into_message()), STEPS.take())
}

#[test]
fn nothing_runs_after_an_error_of_any_kind() {
    let failures: [fn() -> Value; 5] = [
        || fail_at(1, synoema_error(Value::string("stop"))),
        || fail_at(1, synoema_head(NIL)),
        || fail_at(1, Value(synoema_socket_get(1))),
        || fail_at(1, Value(synoema_task_complete(1, NIL))),
        || fail_at(1, synoema_await_with_timeout(0, 1)),
    ];
    for main in failures {
        let soft = run(main).unwrap_err().into_message();
        assert_eq!(STEPS.take(), 1);
        assert_eq!(until_error(main), (Err(soft), 0));
    }
    assert_eq!(until_error(|| fail_at(1, Value(2))), (Ok("2".into()), 1));
}

#[test]
fn an_error_in_a_callback_ends_the_loop_and_the_run() {
    // SAFETY: the closure takes integers.
    let main = || fail_at(9, unsafe { synoema_map(closure(fail_at, 2), ints(&[1, 2, 3])) });
    assert_eq!(until_error(main), (Err("2".into()), 1));
}

#[test]
fn a_scope_or_a_task_catches_the_stop() {
    // SAFETY: the closure takes unit.
    let scoped = || fail_at(9, unsafe { synoema_scope_result(closure(fail_at, 0)) });
    assert_eq!(until_error(scoped), (Ok("Err 0".into()), 1));
    let as_task = || {
        let task = synoema_task_new();
        // SAFETY: the closure takes unit.
        unsafe { synoema_task_run(task, closure(fail_at, 0)) };
        synoema_try_await(task)
    };
    assert_eq!(until_error(as_task), (Ok("Err 0".into()), 0));
}

#[test]
fn a_plain_run_within_goes_on_after_errors() {
    let main = || {
        let failed = run(|| fail_at(1, Value(1))).is_err();
        fail_at(1, failed.into())
    };
    assert_eq!(until_error(main), (Err("1".into()), 1));
}
