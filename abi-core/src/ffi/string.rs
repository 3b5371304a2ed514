//! Borrowed text, and C's `char`.

use super::input::check_elements;
use super::{AbiSlice, InputError};
use crate::AbiLayout;
use core::ffi::c_char;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Deref;
use core::str::Utf8Error;

/// C's `char`, as a type of its own.
///
/// `core::ffi::c_char` is an alias of `i8` on some targets and of `u8` on others, so a hash that
/// covers it differs between them. This type hashes the same everywhere, and stays `char` in a
/// header even behind a `type` alias.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct CChar(pub c_char);

/// Borrowed UTF-8 text, with no terminator. `ptr` may be null when `len` is 0.
#[derive(AbiLayout, Clone, Copy)]
#[repr(C)]
pub struct AbiStr<'a> {
    ptr: *const CChar,
    len: usize,
    borrow: PhantomData<&'a str>,
}

// SAFETY: it is a `&str` in another layout.
unsafe impl Send for AbiStr<'_> {}
// SAFETY: as above.
unsafe impl Sync for AbiStr<'_> {}

impl<'a> AbiStr<'a> {
    /// Borrows `text`.
    #[must_use]
    pub const fn new(text: &'a str) -> Self {
        Self { ptr: text.as_ptr().cast(), len: text.len(), borrow: PhantomData }
    }

    /// The text, for as long as it is borrowed.
    ///
    /// Foreign code must pass valid UTF-8. Where it may not, use [`try_as_str`](Self::try_as_str).
    #[must_use]
    pub const fn as_str(self) -> &'a str {
        // SAFETY: the bytes must be UTF-8. `new` took them from a `str`; the only other source is
        // foreign code, whose header asks the same.
        unsafe { str::from_utf8_unchecked(self.bytes()) }
    }

    /// The text, unless foreign code gave a null pointer with a length, or bytes that are not UTF-8.
    pub fn try_as_str(self) -> Result<&'a str, InputError> {
        check_elements(self.ptr, self.len)?;
        Ok(str::from_utf8(self.bytes())?)
    }

    const fn bytes(self) -> &'a [u8] {
        if self.len == 0 {
            return &[];
        }
        // SAFETY: `ptr` must lead to `len` bytes that stay unchanged for `'a`. `new` took both from
        // a `&'a str`; the only other source is foreign code, whose header asks the same.
        unsafe { core::slice::from_raw_parts(self.ptr.cast(), self.len) }
    }
}

impl Deref for AbiStr<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl AsRef<str> for AbiStr<'_> {
    fn as_ref(&self) -> &str {
        self
    }
}

impl<'a> From<&'a str> for AbiStr<'a> {
    fn from(text: &'a str) -> Self {
        Self::new(text)
    }
}

impl<'a> From<AbiStr<'a>> for &'a str {
    fn from(text: AbiStr<'a>) -> Self {
        text.as_str()
    }
}

impl<'a> TryFrom<AbiSlice<'a, u8>> for AbiStr<'a> {
    type Error = Utf8Error;

    fn try_from(bytes: AbiSlice<'a, u8>) -> Result<Self, Utf8Error> {
        str::from_utf8(bytes.as_slice()).map(Self::new)
    }
}

impl Default for AbiStr<'_> {
    fn default() -> Self {
        Self::new("")
    }
}

impl PartialEq for AbiStr<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.as_str() == other.as_str()
    }
}

impl Eq for AbiStr<'_> {}

impl core::hash::Hash for AbiStr<'_> {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
    }
}

impl fmt::Debug for AbiStr<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}

impl fmt::Display for AbiStr<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}
