//! Exceptions for compiled code, and soft errors for code that cannot unwind.

mod error;
pub mod soft;

pub use error::Exception;
