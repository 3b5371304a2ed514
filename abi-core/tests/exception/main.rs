//! Exceptions and soft errors, as Rust sees them.

#[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
mod jumps;
mod soft;

use abi_core::exception::Exception;

static_assertions::assert_impl_all!(Exception: Send, Sync, Clone, Eq, std::error::Error);
