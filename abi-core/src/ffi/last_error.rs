//! The message of a thread's last failed call, for a library to export.
//!
//! ```
//! use abi_core::ffi::{AbiCStr, AbiCString, InputError, last_error};
//!
//! #[abi_core::export]
//! pub extern "C" fn port_parse(text: Option<AbiCStr<'_>>) -> i32 {
//!     let port = last_error::attempt(|| Ok(text.ok_or(InputError::Null)?.to_str()?.parse::<u16>()?));
//!     port.map_or(-1, i32::from)
//! }
//!
//! #[abi_core::export]
//! pub extern "C" fn port_last_error() -> Option<AbiCString> {
//!     last_error::message()
//! }
//!
//! assert_eq!(port_parse(None), -1);
//! assert_eq!(port_last_error().as_deref(), Some(c"a pointer is null"));
//! ```
//!
//! As with `errno`, a call that succeeds leaves the message as it is. Each shared library has
//! messages of its own.

use super::CChar;
use alloc::boxed::Box;
use alloc::ffi::CString;
use alloc::string::{String, ToString};
use core::cell::RefCell;
use core::error::Error;
use core::ffi::CStr;
use core::fmt::Display;
use core::mem::ManuallyDrop;
use core::ptr;
use std::panic::{AssertUnwindSafe, catch_unwind};

struct ClearAtExit;

impl Drop for ClearAtExit {
    fn drop(&mut self) {
        replace(None);
    }
}

// The message has no destructor of its own, so an `atexit` handler can still set and read it.
crate::system::lasting_locals! {
    static MESSAGE: RefCell<ManuallyDrop<Option<CString>>> =
        const { RefCell::new(ManuallyDrop::new(None)) };
}
std::thread_local!(static CLEAR_AT_EXIT: ClearAtExit = const { ClearAtExit });

fn replace(message: Option<CString>) -> Option<CString> {
    ManuallyDrop::into_inner(MESSAGE.replace(ManuallyDrop::new(message)))
}

fn read<R>(reader: impl FnOnce(Option<&CStr>) -> R) -> R {
    MESSAGE.with_borrow(|message| reader(message.as_deref()))
}

/// Makes the text of `error` this thread's message. A NUL in it becomes `\0`.
pub fn set(error: impl Display) {
    let text: String = error.to_string().replace('\0', "\\0");
    replace(Some(CString::new(text).expect("each NUL was replaced")));
    let _ = CLEAR_AT_EXIT.try_with(|_| ());
}

/// Removes this thread's message.
pub fn clear() {
    replace(None);
}

/// A copy of this thread's message, which C passes to `free`.
#[must_use]
#[cfg(not(target_os = "unknown"))]
pub fn message() -> Option<super::AbiCString> {
    read(|message| message.map(Into::into))
}

/// This thread's message, or null. It is valid until the thread sets or clears one, or ends.
#[must_use]
pub fn as_ptr() -> *const CChar {
    read(|message| message.map_or(ptr::null(), CStr::as_ptr)).cast()
}

/// Runs `body`. If it returns an `Err` or panics, sets the message and returns `None`.
///
/// What `body` changed before a panic stays as it was left.
pub fn attempt<T>(body: impl FnOnce() -> Result<T, Box<dyn Error>>) -> Option<T> {
    on_panic(|| body().map_err(set).ok(), || None)
}

/// Runs `body`. If it panics, makes the panic's message the last error, and returns `fallback()`.
#[doc(hidden)]
#[inline]
pub fn on_panic<R>(body: impl FnOnce() -> R, fallback: impl FnOnce() -> R) -> R {
    catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|payload| {
        set(crate::panics::into_message(payload));
        fallback()
    })
}
