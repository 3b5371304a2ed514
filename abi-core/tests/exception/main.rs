//! Exceptions and soft errors, as Rust sees them.

mod soft;

use abi_core::exception::Exception;

static_assertions::assert_impl_all!(Exception: Send, Sync, std::error::Error);
