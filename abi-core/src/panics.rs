//! Disposes of a caught panic where another must not escape.

use alloc::boxed::Box;
use core::any::Any;
use core::mem;
use std::panic::{AssertUnwindSafe, catch_unwind};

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
