//! Tasks and handle tables.

use crate::*;
use static_assertions::assert_impl_all;
use std::collections::HashSet;
use std::sync::Arc;
use std::thread;

assert_impl_all!(HandleTable<u8>: Send, Sync);

#[track_caller]
fn message_in(result: Value) -> String {
    match (synoema_con_get_tag(result), synoema_con_get_field(result, 0).view()) {
        (1, View::Str(message)) => String::from_utf8(message).unwrap(),
        other => panic!("not an Err: {other:?}"),
    }
}

#[test]
fn a_result_crosses_threads_with_its_sharing() {
    let task = synoema_task_new();
    let worker = thread::spawn(move || {
        let text = Value::string("from afar");
        synoema_inc(text);
        synoema_task_complete(task, list([text, closure(first_capture, &[text]), Value(10)]));
    });
    let result = synoema_try_await(task);
    worker.join().unwrap();
    let items = synoema_con_get_field(result, 0);
    let (text, function) = (synoema_head(items), synoema_head(synoema_tail(items)));
    assert_eq!((synoema_con_get_tag(result), text.view()), (0, View::Str("from afar".into())));
    // SAFETY: the closure has fitting code.
    assert_eq!((unsafe { synoema_apply(function, NIL) }, words(text)), (text, [2]));
    synoema_release(result);
    assert_eq!(synoema_pool_len(), 7);
}

#[test]
fn completion_moves_a_pending_error_into_the_task() {
    let task = synoema_task_new();
    let body = || Value(synoema_task_complete(task, synoema_error(Value::string("broken"))));
    assert_eq!(run(body), Ok(NIL));
    assert_eq!(message_in(synoema_try_await(task)), "broken");
    assert_eq!(
        message_in(synoema_try_await(task)),
        format!("{task} is not the handle of an open task")
    );
    assert_eq!(synoema_has_error(), 0);
}

#[test]
fn a_task_that_is_run_does_not_take_an_outer_error() {
    let task = synoema_task_new();
    let outer = error_of(|| {
        synoema_error(Value(1));
        // SAFETY: the closure has fitting code.
        unsafe { synoema_task_run(task, closure(first_capture, &[Value(4)])) }
    });
    assert_eq!((outer.as_str(), words(synoema_try_await(task))), ("1", [1, 0, 4]));
}

#[test]
fn a_timeout_gives_maybe() {
    let (good, bad) = (synoema_task_new(), synoema_task_new());
    let none = View::Con { index: SYNOEMA_NONE, fields: vec![] };
    for milliseconds in [i64::MIN, 0, 1] {
        assert_eq!(synoema_await_with_timeout(milliseconds, good).view(), none);
    }
    synoema_task_complete(good, Value(3));
    synoema_task_complete(bad, synoema_error(Value(1)));
    assert_eq!(words(synoema_await_with_timeout(i64::MAX, good)), [1, SYNOEMA_JUST, 3]);
    assert_eq!(synoema_await_with_timeout(i64::MAX, bad).view(), none);
    assert!(error_of(|| synoema_await_with_timeout(0, good)).ends_with("an open task"));
}

#[test]
fn a_task_finishes_once_and_cancelling_wakes_its_waiter() {
    let (finished, cancelled) = (synoema_task_new(), synoema_task_new());
    synoema_task_complete(finished, Value(1));
    let message = error_of(|| synoema_task_complete(finished, synoema_error(Value(99))));
    assert!(message.contains("has finished already") && message.ends_with(": 99"), "{message}");
    assert_eq!(words(synoema_try_await(finished)), [1, 0, 1]);

    let waiter = thread::spawn(move || synoema_con_get_tag(synoema_try_await(cancelled)));
    thread::yield_now();
    synoema_task_cancel(cancelled);
    assert_eq!(waiter.join().unwrap(), SYNOEMA_ERR);
    assert!(error_of(|| synoema_task_cancel(cancelled)).ends_with("an open task"));
    assert!(error_of(|| synoema_task_complete(cancelled, NIL)).ends_with("an open task"));
}

#[test]
fn a_stale_or_foreign_handle_is_an_error() {
    let (closed, tls) = (synoema_socket_insert(3), synoema_tls_insert(4));
    assert_eq!(synoema_socket_remove(closed), 3);
    let open = synoema_socket_insert(3);
    for handle in [closed, tls, synoema_task_new(), 0, -8, open + 1] {
        let cause = format!("{handle} is not the handle of an open socket");
        assert!(error_of(|| synoema_socket_get(handle)).ends_with(&cause));
        assert!(error_of(|| synoema_socket_remove(handle)).ends_with(&cause));
    }
    assert!(error_of(|| synoema_tls_get(open)).ends_with("an open TLS connection"));
    assert_eq!(
        [synoema_socket_get(open), synoema_tls_get(tls), synoema_tls_remove(tls)],
        [3, 4, 4]
    );

    let hosts = SOCKETS.insert(Arc::new("not an integer"));
    assert!(error_of(|| synoema_socket_remove(hosts)).contains("Rust host"));
    assert!(SOCKETS.remove(hosts).is_ok());
}

#[test]
fn threads_get_distinct_handles_that_all_can_use() {
    let insert = || Vec::from_iter((0..500).map(|n| (synoema_tls_insert(n), n)));
    let threads = [(); 4].map(|()| thread::spawn(insert));
    let all = Vec::from_iter(threads.into_iter().flat_map(|thread| thread.join().unwrap()));
    assert_eq!(HashSet::<i64>::from_iter(all.iter().map(|pair| pair.0)).len(), 2000);
    assert!(all.iter().all(|&(handle, n)| handle % 8 == 0 && synoema_tls_remove(handle) == n));
}
