//! The Synoema runtime, called from Rust.

#![cfg(all(feature = "synoema", target_pointer_width = "64"))]

mod errors;
mod memory;
mod model;
mod tasks;
mod values;

use abi_runtime::synoema::*;

const NIL: Value = Value::NIL;

fn list(items: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>) -> Value {
    items.into_iter().rfold(NIL, |tail, head| synoema_cons(head, tail))
}

fn con(index: i64, fields: &[Value]) -> Value {
    let con = synoema_make_con(index, fields.len() as i64, 0, 0);
    (0..).zip(fields).for_each(|(place, &field)| synoema_con_set(con, place, field));
    con
}

fn closure(code: extern "C" fn(i64, Value) -> Value, captures: &[Value]) -> Value {
    let environment = synoema_env_alloc(captures.len() as i64);
    for (slot, &capture) in captures.iter().enumerate() {
        // SAFETY: the environment has that many slots.
        unsafe { (environment as *mut Value).add(slot).write(capture) };
    }
    synoema_make_closure(code as *const () as i64, environment)
}

extern "C" fn first_capture(environment: i64, _: Value) -> Value {
    // SAFETY: every closure with this code has a capture.
    unsafe { *(environment as *const Value) }
}

/// The first words of a node, read as compiled code would.
fn words<const N: usize>(node: Value) -> [i64; N] {
    assert!(is_node(node));
    // SAFETY: each caller asks for no more words than the specification gives the node.
    unsafe { *((node.0 & !7) as *const [i64; N]) }
}

fn is_node(value: Value) -> bool {
    synoema_is_node(value) == 1
}

/// The soft error that `call` raises. It must also return 0.
#[track_caller]
fn error_of<T: Default + PartialEq + std::fmt::Debug>(call: impl FnOnce() -> T) -> String {
    let mut result = None;
    let outcome = abi_core::exception::soft::scope(|| result = Some(call()));
    assert_eq!(result, Some(T::default()));
    outcome.unwrap_err().into_message()
}

#[test]
fn the_header_is_current() {
    ABI.assert_header("include/synoema.h");
}
