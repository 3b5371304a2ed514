//! Embedded Swift from Rust.

#![cfg(feature = "swift")]

mod mangling;
#[cfg(all(
    target_os = "linux",
    target_pointer_width = "64",
    any(target_arch = "x86_64", target_arch = "aarch64"),
))]
mod objects;
