//! Exceptions for compiled code, `Result` for Rust, and [soft errors](soft) for JIT code.
//!
//! Compiled code throws with `longjmp`, to handlers that it keeps on a [`raw::Chain`]. Rust stays
//! clear of the jump: [`catch`] turns a throw into an `Err`, and [`throw_on_error`] turns an `Err`
//! or a panic into a throw once every destructor has run. Whatever jumps is `unsafe`.
//!
//! Jumps need Linux on x86-64 or AArch64. Other targets have only [`Exception`] and [`soft`].

#[cfg_attr(
    not(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64"))),
    path = "unsupported.rs"
)]
mod boundary;
mod error;
#[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
pub mod raw;
pub mod soft;

pub use boundary::{catch, throw, throw_on_error};
pub use error::Exception;
