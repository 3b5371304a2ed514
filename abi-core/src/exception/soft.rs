//! Errors that travel beside a normal return, for JIT code that can neither unwind nor jump.
//!
//! A runtime function that fails calls [`raise`] and returns a sentinel. The compiled code runs
//! on, and the host learns of the error from the [`scope`] around it. Each thread has its own
//! channel.
//!
//! ```
//! use abi_core::exception::soft;
//!
//! extern "C" fn divide(a: i64, b: i64) -> i64 {
//!     soft::raise_on_error(|| a.checked_div(b).ok_or("division by zero")).unwrap_or(0)
//! }
//!
//! assert_eq!(soft::scope(|| divide(6, 3)), Ok(2));
//! assert_eq!(soft::scope(|| divide(6, 0) + 1), Err("division by zero".into()));
//! ```

use super::Exception;
use core::cell::Cell;
use core::fmt::Display;
use core::mem::ManuallyDrop;

crate::system::lasting_locals! {
    // It has no destructor, so the channel still works inside other thread-locals' destructors.
    static PENDING: ManuallyDrop<Cell<Option<Exception>>> =
        const { ManuallyDrop::new(Cell::new(None)) };
}
std::thread_local!(static CLEAR_AT_EXIT: RestoreOnDrop = const { RestoreOnDrop(None) });

/// Makes its content the pending error when it is dropped.
struct RestoreOnDrop(Option<Exception>);

impl Drop for RestoreOnDrop {
    #[inline]
    fn drop(&mut self) {
        PENDING.with(|pending| pending.set(self.0.take()));
    }
}

/// Records an error for the innermost [`scope`], or for [`take`]. It never panics.
///
/// If one is pending already, that one stays: later errors tend to come from the sentinel that
/// the first one returned.
#[cold]
pub fn raise(error: impl Into<Exception>) {
    let error = error.into();
    // This fails only while the thread exits, when there is no later moment to clear at.
    _ = CLEAR_AT_EXIT.try_with(|_| ());
    PENDING.with(|pending| pending.set(pending.take().or(Some(error))));
}

/// Whether an error is pending in the innermost [`scope`].
#[inline]
pub fn is_raised() -> bool {
    let pending = RestoreOnDrop(take());
    pending.0.is_some()
}

/// Removes the pending error of the innermost [`scope`], and returns it.
#[inline]
pub fn take() -> Option<Exception> {
    PENDING.with(|pending| pending.take())
}

/// Runs `body` with an empty channel, and returns the error that it left pending, if any.
///
/// Scopes nest. An error that was pending outside is hidden from `body`, and is pending again
/// afterwards, even if `body` panics.
///
/// # Errors
///
/// The first error raised in `body` that was not taken there. What `body` returned is dropped.
#[inline]
pub fn scope<T>(body: impl FnOnce() -> T) -> Result<T, Exception> {
    let _outer = RestoreOnDrop(take());
    let value = body();
    take().map_or(Ok(value), Err)
}

/// Runs the body of a function that JIT code calls. An `Err` or a panic is [raised](raise), and
/// gives `None`.
///
/// With `panic = "abort"` a panic ends the process, and an `Err` is raised as usual.
#[inline]
pub fn raise_on_error<T, E: Display>(body: impl FnOnce() -> Result<T, E>) -> Option<T> {
    Exception::contain(body).map_err(raise).ok()
}
