//! Where Rust meets code that throws: the everyday calls, on [`Chain::PRIMARY`].

use super::Exception;
use super::raw::{Caller, Chain};
use crate::ffi::CChar;
use alloc::vec::Vec;
use core::cell::Cell;
use core::ffi::CStr;
use core::fmt::Display;

/// Calls code that may throw, and returns what it threw as an error.
///
/// A throw abandons `body` where it stands, so `body` should be little more than the foreign
/// call. It must be `Copy`, which rules out captures that need dropping; locals that need dropping
/// are ruled out by the contract of the `unsafe` call that throws. A panic in `body` unwinds as
/// usual.
///
/// ```
/// use abi_core::exception::{catch, throw_on_error};
///
/// /// # Safety
/// /// Throws if `n` is odd.
/// unsafe extern "C" fn halve(n: u32) -> u32 {
///     let half = || if n % 2 == 0 { Ok(n / 2) } else { Err(format!("{n} is odd")) };
///     // SAFETY: this frame owns nothing, and the caller expects a throw.
///     unsafe { throw_on_error(half) }
/// }
///
/// // SAFETY: the closure owns nothing.
/// let try_halve = |n| catch(|| unsafe { halve(n) });
/// assert_eq!(try_halve(8), Ok(4));
/// assert_eq!(try_halve(7), Err("7 is odd".into()));
/// ```
///
/// # Errors
///
/// A copy of the message of a throw that no handler inside `body` caught.
#[inline]
pub fn catch<T>(body: impl FnOnce() -> T + Copy) -> Result<T, Exception> {
    Chain::PRIMARY.catch(body)
}

/// Runs the body of a callback, and throws its `Err` or panic after its destructors have run.
///
/// A throw inside `body` needs a [`catch`] inside `body`. Without one the process aborts, since
/// the jump would skip those destructors. With `panic = "abort"` a panic ends the process, and an
/// `Err` is thrown as usual. See [`catch`] for an example.
///
/// # Safety
///
/// As for [`throw`]. What `body` owns does not count, as it is gone by then.
#[inline]
pub unsafe fn throw_on_error<T, E: Display>(body: impl FnOnce() -> Result<T, E>) -> T {
    let exception = match Chain::PRIMARY.shield(body) {
        Ok(value) => return value,
        Err(exception) => exception,
    };
    // SAFETY: no frame up to the handler may own anything. This one has consumed `body` and moves
    // the exception, and this function requires it of the others.
    unsafe { throw(exception) }
}

/// Jumps to the innermost handler. With none, prints the message and aborts.
///
/// A compiled handler gets the message as a C string, which is valid until this thread's next
/// call of `throw` or failing [`throw_on_error`].
///
/// # Safety
///
/// The jump abandons every frame up to the handler. A Rust frame among them must own nothing that
/// needs dropping, must not be inside `catch_unwind`, and must not be halfway through a change to
/// anything that outlives it.
pub unsafe fn throw(exception: impl Into<Exception>) -> ! {
    let exception = exception.into();
    // SAFETY: this function is running.
    let Some(handler) = (unsafe { Chain::PRIMARY.handler(Caller::here()) }) else {
        super::raw::abort(format_args!("uncaught exception: {exception}"))
    };
    // SAFETY: the handler was just found on the chain. This frame moves the exception and so owns
    // nothing, and this function requires that of the others up to the handler.
    unsafe { handler.throw_exception(exception, keep_until_next_throw) }
}

fn keep_until_next_throw(message: &str) -> *mut CChar {
    std::thread_local!(static LAST: Cell<Vec<u8>> = const { Cell::new(Vec::new()) });
    const TOO_LATE: &CStr = c"an exception was thrown while its thread was exiting";

    let keep = |last: &Cell<Vec<u8>>| {
        let mut bytes = [message.as_bytes(), b"\0"].concat();
        let start = bytes.as_mut_ptr();
        last.set(bytes);
        start.cast()
    };
    LAST.try_with(keep).unwrap_or(TOO_LATE.as_ptr().cast_mut().cast())
}
