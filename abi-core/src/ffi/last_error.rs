//! The message of a thread's last failed call.

use alloc::ffi::CString;
use alloc::string::{String, ToString};
use core::cell::Cell;
use core::fmt::Display;
use core::mem::ManuallyDrop;
use std::panic::{AssertUnwindSafe, catch_unwind};

struct ClearAtExit;

impl Drop for ClearAtExit {
    fn drop(&mut self) {
        replace(None);
    }
}

// The message has no destructor of its own, so an `atexit` handler can still set and read it.
std::thread_local! {
    static MESSAGE: Cell<ManuallyDrop<Option<CString>>> =
        const { Cell::new(ManuallyDrop::new(None)) };
    static CLEAR_AT_EXIT: ClearAtExit = const { ClearAtExit };
}

fn replace(message: Option<CString>) -> Option<CString> {
    ManuallyDrop::into_inner(MESSAGE.replace(ManuallyDrop::new(message)))
}

fn set(error: impl Display) {
    let text: String = error.to_string().replace('\0', "\\0");
    replace(Some(CString::new(text).expect("each NUL was replaced")));
    let _ = CLEAR_AT_EXIT.try_with(|_| ());
}

/// Runs `body`. If it panics, makes the panic's message the last error, and returns `fallback()`.
#[inline]
pub fn on_panic<R>(body: impl FnOnce() -> R, fallback: impl FnOnce() -> R) -> R {
    catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|payload| {
        set(crate::panics::into_message(payload));
        fallback()
    })
}
