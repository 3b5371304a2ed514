//! Declare a type once, and compute what the other side of a boundary needs.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;
// The derives name this crate by its public path, also when they are used inside it.
extern crate self as abi_core;

#[cfg(feature = "std")]
pub mod arena;
#[cfg(feature = "std")]
pub mod exception;
pub mod gc;
pub mod layout;
#[cfg(feature = "std")]
pub mod manifest;
#[cfg(feature = "std")]
pub mod rc;
#[cfg(feature = "std")]
mod sanitizer;
pub mod trace;

pub use abi_derive::Trace;
pub use trace::{Trace, pointer_offsets};

/// What generated code refers to. Not public API: it may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::trace::private as trace;
}
