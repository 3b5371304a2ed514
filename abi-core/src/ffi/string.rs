//! Borrowed text, and C's `char`.

use super::AbiSlice;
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
    /// Foreign code must pass valid UTF-8. Where it may not, take an `AbiSlice<u8>` and convert that
    /// with `try_from`.
    #[must_use]
    pub const fn as_str(self) -> &'a str {
        if self.len == 0 {
            return "";
        }
        // SAFETY: the parts came from a `&'a str`, or from foreign code that promises as much.
        unsafe { str::from_utf8_unchecked(core::slice::from_raw_parts(self.ptr.cast(), self.len)) }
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
