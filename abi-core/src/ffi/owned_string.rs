//! Owned text, which either side of a boundary may free.

use super::{AbiStr, AbiVec, InputError};
use crate::AbiLayout;
use crate::forward::forward_to_target;
use crate::layout::class::Value;
use crate::layout::impls::layouts;
use crate::layout::shapes::Depth;
use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use core::ops::Deref;

/// Owned UTF-8 text, with no terminator. C sees the fields of an [`AbiVec`] of `char`.
#[derive(Clone, Default)]
#[repr(transparent)]
pub struct AbiString(AbiVec<u8>);

mod in_c {
    use crate::ffi::CChar;

    /// Owned UTF-8 text, with no terminator. `ptr` may be null when `len` is 0.
    #[derive(crate::AbiLayout, Debug)]
    #[repr(C)]
    pub struct AbiString {
        ptr: *mut CChar,
        len: usize,
        /// Means something only to `release`.
        capacity: usize,
        /// Frees the buffer. Null if there is nothing to free.
        release: Option<unsafe extern "C" fn(ptr: *mut CChar, len: usize, capacity: usize)>,
    }
}

layouts! { [] AbiString => <in_c::AbiString as AbiLayout>::__At<D>, Value; }

impl AbiString {
    /// No text, and nothing to free.
    #[must_use]
    pub const fn new() -> Self {
        Self(AbiVec::new())
    }

    /// The text. Where foreign code may have written something else, use
    /// [`try_as_str`](Self::try_as_str).
    #[must_use]
    pub const fn as_str(&self) -> &str {
        // SAFETY: the bytes must be UTF-8. Each constructor takes them from a `String`; the only
        // other source is foreign code, whose header asks the same.
        unsafe { str::from_utf8_unchecked(self.0.as_slice()) }
    }

    /// The text, unless foreign code gave a null pointer, or bytes that are not UTF-8.
    pub fn try_as_str(&self) -> Result<&str, InputError> {
        Ok(str::from_utf8(self.0.try_as_slice()?)?)
    }

    /// Converts to a `String`, as [`AbiVec::into_vec`] does to a `Vec`.
    #[must_use]
    pub fn into_string(self) -> String {
        // SAFETY: the bytes are UTF-8, as in `as_str`.
        unsafe { String::from_utf8_unchecked(self.0.into_vec()) }
    }
}

impl Deref for AbiString {
    type Target = str;

    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl From<String> for AbiString {
    fn from(text: String) -> Self {
        Self(text.into_bytes().into())
    }
}

impl From<AbiString> for String {
    fn from(text: AbiString) -> Self {
        text.into_string()
    }
}

impl From<AbiStr<'_>> for AbiString {
    fn from(text: AbiStr<'_>) -> Self {
        text.as_str().into()
    }
}

macro_rules! from_as_string {
    ($($source:ty),*) => {$(
        impl From<$source> for AbiString {
            fn from(text: $source) -> Self {
                String::from(text).into()
            }
        }
    )*};
}

from_as_string!(&str, &String, Box<str>, Cow<'_, str>, char);

impl<Piece> FromIterator<Piece> for AbiString
where
    String: FromIterator<Piece>,
{
    fn from_iter<I: IntoIterator<Item = Piece>>(pieces: I) -> Self {
        String::from_iter(pieces).into()
    }
}

impl PartialEq<str> for AbiString {
    fn eq(&self, other: &str) -> bool {
        self.as_str() == other
    }
}

impl PartialEq<&str> for AbiString {
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

forward_to_target!([] AbiString => str);
