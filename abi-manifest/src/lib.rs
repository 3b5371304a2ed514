//! A part of `abi-core`. Depend on that crate, which re-exports what is stable.
//!
//! Nothing here needs a macro, so Cargo compiles it while it waits for `syn`.

#![no_std]

#[cfg(feature = "std")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "std")]
pub mod manifest;
pub mod text;
