//! Soft errors: recorded on the thread, and read at the edge of a scope.

use super::closures::apply;
use super::data::Variant;
use super::fault::Fault;
use super::heap::{self, Heap, enter};
use super::node::Kind;
use super::{Value, View, stop, strings};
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
    whole_run(false, main)
}

/// As [`run`], but the first soft error ends the run where it is raised: the runtime's function does
/// not return to compiled code. A `synoema_scope_result` or `synoema_task_run` on the way catches it.
///
/// This takes a jump, which needs Linux on x86-64 or AArch64. On other targets the error ends the
/// process, as `synoema_match_error` does.
///
/// # Errors
///
/// That error.
///
/// # Safety
///
/// Whenever `main`, or code that it reaches, calls a function of this module, the frames from `main`
/// to that call are fit to be [jumped over](abi_core::exception::throw): none owns anything that
/// needs dropping. Compiled Synoema code and the runtime's own frames are always fit.
pub unsafe fn run_until_error(main: impl FnOnce() -> Value + Copy) -> Result<Value, Exception> {
    whole_run(true, || stop::contain(main).unwrap_or_default())
}

fn whole_run(stops: bool, main: impl FnOnce() -> Value) -> Result<Value, Exception> {
    let outcome = stop::with_stops(stops, || soft::scope(main));
    // The result may lie in the last region that was left. An exiting thread has nothing to keep.
    let _ = heap::with(|heap| {
        heap.keep_last_region();
        Ok(())
    });
    outcome
}

/// Calls a closure with unit, in a scope of its own.
///
/// # Safety
///
/// As for `synoema_apply`.
pub(super) unsafe fn force(name: &str, thunk: Value) -> Result<Value, Exception> {
    // SAFETY: the closure's code takes unit, as this function requires.
    soft::scope(|| stop::contain(|| unsafe { apply(name, thunk, Value::NIL) }).unwrap_or_default())
}

/// Records a soft error, unless one is pending already, and returns 0.
///
/// A `message` that is not a string is written as a decimal integer. Under
/// `synoema_run_until_error` the call ends the run, and does not return.
#[export]
pub extern "C" fn synoema_error(message: Value) -> Value {
    soft::raise(match message.view() {
        View::Str(bytes) => String::from_utf8_lossy(&bytes).into_owned(),
        _ => message.0.to_string(),
    });
    stop::after_error();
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
        // SAFETY: `text_ptr` is not 0, so this function requires `len` bytes to be readable there.
        unsafe {
            slice::from_raw_parts(ptr::with_exposed_provenance(text_ptr as usize), len as usize)
        }
    };
    exit_with(text)
}

pub(super) fn exit_with(text: &[u8]) -> ! {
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
    enter("synoema_take_error", move |heap| message_of(heap, &error))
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
    // SAFETY: the closure's code takes unit, as this function requires.
    let outcome = unsafe { force("synoema_scope_result", thunk) };
    enter("synoema_scope_result", |heap| to_result(heap, outcome))
}

/// Calls a program's entry point. Returns `Ok` of its result, or `Err` of its first soft error.
///
/// # Safety
///
/// `entry` is null, or safe to call.
#[export]
pub unsafe extern "C" fn synoema_run(entry: Option<unsafe extern "C" fn() -> Value>) -> Value {
    // SAFETY: `entry` is not null here, so this function requires it to be safe to call.
    let outcome = entry.map(|entry| run(|| unsafe { entry() }));
    enter("synoema_run", |heap| to_result(heap, outcome.ok_or(Fault::Null("entry point"))?))
}

/// As `synoema_run`, but the first soft error ends the run where it is raised, by a jump back to
/// here. Without Linux on x86-64 or AArch64 it ends the process, as `synoema_match_error` does.
///
/// # Safety
///
/// `entry` is null, or safe to call and to leave by `longjmp` from any call of the runtime.
#[export]
pub unsafe extern "C" fn synoema_run_until_error(
    entry: Option<unsafe extern "C" fn() -> Value>,
) -> Value {
    // SAFETY: the closure owns nothing, and `entry` is required to be safe to call and to jump over.
    let outcome = entry.map(|entry| unsafe { run_until_error(|| entry()) });
    enter("synoema_run_until_error", |heap| {
        to_result(heap, outcome.ok_or(Fault::Null("entry point"))?)
    })
}

pub(super) fn to_result(
    heap: &mut Heap,
    outcome: Result<Value, Exception>,
) -> Result<Value, Fault> {
    let (variant, field) = match outcome {
        Ok(value) => (Variant(SYNOEMA_OK, "Ok"), value),
        Err(error) => (Variant(SYNOEMA_ERR, "Err"), message_of(heap, &error)?),
    };
    variant.of(heap, &[field])
}

fn message_of(heap: &mut Heap, error: &Exception) -> Result<Value, Fault> {
    strings::copy(heap, Kind::Str, error.message().as_bytes())
}
