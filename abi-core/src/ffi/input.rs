//! What can be checked of a pointer that foreign code passed.

use core::error::Error;
use core::fmt;
use core::str::Utf8Error;

/// Why an argument from foreign code cannot be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputError {
    /// A pointer is null where there must be a value.
    Null,
    /// A pointer is not aligned for what it points at.
    Misaligned,
    /// A length is greater than any allocation, as a negative number is when it is taken as unsigned.
    TooLong,
    /// Text is not UTF-8.
    NotUtf8(Utf8Error),
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => f.write_str("a pointer is null"),
            Self::Misaligned => f.write_str("a pointer is not aligned"),
            Self::TooLong => f.write_str("a length is greater than any allocation"),
            Self::NotUtf8(error) => write!(f, "text is not UTF-8: {error}"),
        }
    }
}

impl Error for InputError {}

impl From<Utf8Error> for InputError {
    fn from(error: Utf8Error) -> Self {
        Self::NotUtf8(error)
    }
}

/// Refuses a pointer and a length that no slice can have. Any pointer will do for a length of 0.
pub(super) fn check_elements<T>(start: *const T, len: usize) -> Result<(), InputError> {
    match len {
        0 => Ok(()),
        _ if start.is_null() => Err(InputError::Null),
        _ if !start.is_aligned() => Err(InputError::Misaligned),
        _ if len.saturating_mul(size_of::<T>()) > isize::MAX as usize => Err(InputError::TooLong),
        _ => Ok(()),
    }
}
