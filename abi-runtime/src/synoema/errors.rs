//! Soft errors: recorded on the thread, and read at the edge of a scope.

use super::closures::apply;
use super::data::wrap;
use super::fault::Fault;
use super::heap::{Heap, enter};
use super::node::Kind;
use super::{Value, View, strings};
use abi_core::exception::{Exception, soft};
use abi_core::export;
use std::io::{Write, stderr};
use std::{process, ptr, slice};

/// The index of `Ok` in `Result`.
#[export]
pub const SYNOEMA_OK: i64 = 0;
/// The index of `Err` in `Result`. Its field is the message, as a string.
#[export]
pub const SYNOEMA_ERR: i64 = 1;

/// Runs a program's entry point, and returns the first soft error that nothing in it caught.
///
/// # Errors
///
/// That error. What the program went on to return is discarded.
pub fn run(main: impl FnOnce() -> Value) -> Result<Value, Exception> {
    soft::scope(main)
}

/// Records a soft error, unless one is pending already, and returns 0.
///
/// A `message` that is not a string is written as a decimal integer.
#[export]
pub extern "C" fn synoema_error(message: Value) -> Value {
    soft::raise(match message.view() {
        View::Str(bytes) => String::from_utf8_lossy(&bytes).into_owned(),
        _ => message.0.to_string(),
    });
    Value::NIL
}

/// Writes `Runtime error: ` and the text to standard error, and exits with status 1.
///
/// # Safety
///
/// `text_ptr` is 0, or the address of `len` readable bytes.
#[export]
pub unsafe extern "C" fn synoema_match_error(text_ptr: i64, len: i64) -> i64 {
    let text = if text_ptr == 0 || len <= 0 {
        b"runtime error".as_slice()
    } else {
        // SAFETY: the caller's promise.
        unsafe {
            slice::from_raw_parts(ptr::with_exposed_provenance(text_ptr as usize), len as usize)
        }
    };
    for part in [b"Runtime error: ", text, b"\n"] {
        // There is nowhere left to report a failure to.
        let _ = stderr().write_all(part);
    }
    process::exit(1)
}

/// Whether a soft error is pending in the innermost scope, so that a loop can stop early.
#[export]
pub extern "C" fn synoema_has_error() -> i64 {
    soft::is_raised().into()
}

/// Clears the pending soft error, and returns its message as a string; or 0 if there is none.
#[export]
pub extern "C" fn synoema_take_error() -> Value {
    let Some(error) = soft::take() else { return Value::NIL };
    enter("synoema_take_error", |heap| message_of(heap, &error))
}

/// Calls a closure with unit. Returns `Ok` of its result, or `Err` of its first soft error.
///
/// Scopes nest: an error that was pending before the call is pending after it.
///
/// # Safety
///
/// As for `synoema_apply`.
#[export]
pub unsafe extern "C" fn synoema_scope_result(thunk: Value) -> Value {
    // SAFETY: the caller's promise.
    let outcome = run(|| unsafe { apply("synoema_scope_result", thunk, Value::NIL) });
    enter("synoema_scope_result", |heap| to_result(heap, outcome))
}

/// Calls a program's entry point. Returns `Ok` of its result, or `Err` of its first soft error.
///
/// # Safety
///
/// `entry` is null, or safe to call.
#[export]
pub unsafe extern "C" fn synoema_run(entry: Option<unsafe extern "C" fn() -> Value>) -> Value {
    // SAFETY: the caller's promise.
    let outcome = entry.map(|entry| run(|| unsafe { entry() }));
    enter("synoema_run", |heap| to_result(heap, outcome.ok_or(Fault::Null("entry point"))?))
}

pub(super) fn to_result(
    heap: &mut Heap,
    outcome: Result<Value, Exception>,
) -> Result<Value, Fault> {
    let (index, field) = match outcome {
        Ok(value) => (SYNOEMA_OK, value),
        Err(error) => (SYNOEMA_ERR, message_of(heap, &error)?),
    };
    wrap(heap, index, field)
}

fn message_of(heap: &mut Heap, error: &Exception) -> Result<Value, Fault> {
    strings::copy(heap, Kind::Str, error.message().as_bytes())
}
