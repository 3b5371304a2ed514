//! Disposes of a caught panic where another must not escape.

use crate::system::catch_unwind;
use alloc::boxed::Box;
#[cfg(feature = "std")]
use alloc::string::String;
use core::any::Any;
use core::mem;
use core::panic::AssertUnwindSafe;

/// The text of a panic, whose payload is then [discarded](discard).
#[cfg(feature = "std")]
#[cold]
pub(crate) fn into_message(payload: Box<dyn Any + Send>) -> String {
    let text = payload.downcast_ref::<&str>().copied();
    let text = text.or_else(|| payload.downcast_ref::<String>().map(String::as_str));
    let message = text.unwrap_or("a panic with no message").into();
    discard(payload);
    message
}

/// Drops a panic's payload. Its destructor may panic too, and so on without end, so the payload
/// that is left after a few rounds is leaked.
pub(crate) fn discard(mut payload: Box<dyn Any + Send>) {
    for _ in 0..4 {
        match catch_unwind(AssertUnwindSafe(|| drop(payload))) {
            Ok(()) => return,
            Err(next) => payload = next,
        }
    }
    mem::forget(payload);
}
