//! The error that Rust sees when code on either side of a boundary fails.

use crate::panics::into_message;
use alloc::string::{String, ToString};
use core::{error, fmt};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// A message that was thrown, or raised as a [soft error](super::soft).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Exception {
    message: String,
}

impl Exception {
    /// An exception with this message.
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into() }
    }

    /// The message. Bytes from foreign code that are not UTF-8 appear as U+FFFD.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The message, without a copy.
    pub fn into_message(self) -> String {
        self.message
    }

    /// Runs `body` so that nothing unwinds out of it, and nothing of its error is left to drop.
    pub(super) fn contain<T, E: fmt::Display>(
        body: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, Self> {
        // The error is formatted and dropped inside, since both run the caller's code.
        let guarded = AssertUnwindSafe(|| body().map_err(|error| Self::new(error.to_string())));
        catch_unwind(guarded).unwrap_or_else(|payload| Err(Self::new(into_message(payload))))
    }
}

impl fmt::Display for Exception {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.message)
    }
}

impl error::Error for Exception {}

impl From<String> for Exception {
    fn from(message: String) -> Self {
        Self::new(message)
    }
}

impl From<&str> for Exception {
    fn from(message: &str) -> Self {
        Self::new(message)
    }
}

impl From<Exception> for String {
    fn from(exception: Exception) -> Self {
        exception.message
    }
}
