//! `Option` and `Result` as a tag and a union.

use crate::AbiLayout;

/// A value that may be absent.
#[derive(AbiLayout, Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(C, u8)]
pub enum AbiOption<T> {
    /// No value.
    #[default]
    None = 0,
    /// A value.
    Some(T) = 1,
}

/// A value or an error.
#[derive(AbiLayout, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[must_use = "this may be an error, which should be handled"]
#[repr(C, u8)]
pub enum AbiResult<T, E> {
    /// Success.
    Ok(T) = 0,
    /// Failure.
    Err(E) = 1,
}

impl<T> AbiOption<T> {
    /// Converts to an `Option`.
    pub fn into_option(self) -> Option<T> {
        match self {
            Self::None => None,
            Self::Some(value) => Some(value),
        }
    }

    /// Borrows the value, if there is one.
    pub const fn as_ref(&self) -> Option<&T> {
        match self {
            Self::None => None,
            Self::Some(value) => Some(value),
        }
    }

    /// Borrows the value for writing, if there is one.
    pub const fn as_mut(&mut self) -> Option<&mut T> {
        match self {
            Self::None => None,
            Self::Some(value) => Some(value),
        }
    }
}

impl<T> From<Option<T>> for AbiOption<T> {
    fn from(option: Option<T>) -> Self {
        option.map_or(Self::None, Self::Some)
    }
}

impl<T> From<AbiOption<T>> for Option<T> {
    fn from(option: AbiOption<T>) -> Self {
        option.into_option()
    }
}

impl<T, E> AbiResult<T, E> {
    /// Converts to a `Result`, on which `?` works.
    ///
    /// # Errors
    ///
    /// The error, if this is one.
    pub fn into_result(self) -> Result<T, E> {
        match self {
            Self::Ok(value) => Ok(value),
            Self::Err(error) => Err(error),
        }
    }

    /// Borrows the value or the error.
    ///
    /// # Errors
    ///
    /// The error, if this is one.
    pub const fn as_ref(&self) -> Result<&T, &E> {
        match self {
            Self::Ok(value) => Ok(value),
            Self::Err(error) => Err(error),
        }
    }
}

impl<T, E> From<Result<T, E>> for AbiResult<T, E> {
    fn from(result: Result<T, E>) -> Self {
        result.map_or_else(Self::Err, Self::Ok)
    }
}

impl<T, E> From<AbiResult<T, E>> for Result<T, E> {
    fn from(result: AbiResult<T, E>) -> Self {
        result.into_result()
    }
}
