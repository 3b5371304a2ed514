//! Every `try_` call that allocates, in this crate and in `abi-core`, while the system refuses each
//! of its requests in turn.
//!
//! The tests replace glibc's `malloc` family and `mmap`, as AddressSanitizer also would.

#![cfg(all(
    feature = "sailfin",
    feature = "swift",
    feature = "x07",
    target_os = "linux",
    target_env = "gnu",
    any(target_arch = "x86_64", target_arch = "aarch64"),
    not(abi_asan),
))]

mod arena;
mod collector;
mod counts;
mod sailfin;
mod system;
mod trials;
mod x07;
