//! A counted string behind a thin pointer.

use super::forward::forward_to_target;
use super::{AllocError, CountedSlice, Counter};
use crate::AbiLayout;
use alloc::string::String;
use core::ops::Deref;
use core::str::{self, FromStr};

/// A shared string, which Rust calls `RcStr` or `ArcStr`: a shared slice of UTF-8 bytes, with no
/// terminator.
#[derive(AbiLayout)]
#[repr(transparent)]
pub struct CountedStr<C: Counter>(CountedSlice<u8, C>);

impl<C: Counter> CountedStr<C> {
    /// Copies `text` into a new block, or returns an error.
    pub fn try_from_str(text: &str) -> Result<Self, AllocError> {
        CountedSlice::try_from_slice(text.as_bytes()).map(Self)
    }

    /// The number of references to the string.
    pub fn count(this: &Self) -> usize {
        CountedSlice::count(&this.0)
    }

    /// Whether this is the only reference.
    pub fn is_unique(this: &Self) -> bool {
        CountedSlice::is_unique(&this.0)
    }

    /// Whether both refer to the same block.
    pub fn ptr_eq(this: &Self, other: &Self) -> bool {
        CountedSlice::ptr_eq(&this.0, &other.0)
    }

    /// The text, if this is the only reference.
    pub fn get_mut(this: &mut Self) -> Option<&mut str> {
        // SAFETY: the bytes are UTF-8, and a `&mut str` keeps them so.
        CountedSlice::get_mut(&mut this.0)
            .map(|bytes| unsafe { str::from_utf8_unchecked_mut(bytes) })
    }

    /// The text, first copied into a block of its own if it is shared.
    pub fn make_mut(this: &mut Self) -> &mut str {
        // SAFETY: as in `get_mut`.
        unsafe { str::from_utf8_unchecked_mut(CountedSlice::make_mut(&mut this.0)) }
    }
}

impl<C: Counter> Clone for CountedStr<C> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<C: Counter> Deref for CountedStr<C> {
    type Target = str;

    fn deref(&self) -> &str {
        // SAFETY: the bytes were copied from a `str`, and have changed only as one.
        unsafe { str::from_utf8_unchecked(&self.0) }
    }
}

impl<C: Counter> From<&str> for CountedStr<C> {
    fn from(text: &str) -> Self {
        Self(text.as_bytes().into())
    }
}

impl<C: Counter> From<String> for CountedStr<C> {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl<C: Counter> FromStr for CountedStr<C> {
    type Err = AllocError;

    fn from_str(text: &str) -> Result<Self, AllocError> {
        Self::try_from_str(text)
    }
}

impl<C: Counter> PartialEq<str> for CountedStr<C> {
    fn eq(&self, other: &str) -> bool {
        **self == *other
    }
}

impl<C: Counter> PartialEq<&str> for CountedStr<C> {
    fn eq(&self, other: &&str) -> bool {
        **self == **other
    }
}

/// Keeps the block.
impl<C: Counter> From<CountedStr<C>> for CountedSlice<u8, C> {
    fn from(text: CountedStr<C>) -> Self {
        text.0
    }
}

impl<C: Counter> Default for CountedStr<C> {
    fn default() -> Self {
        "".into()
    }
}

forward_to_target!(CountedStr => str);
