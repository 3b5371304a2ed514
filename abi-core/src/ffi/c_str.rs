//! Borrowed text that ends in a NUL.

use crate::forward::forward_to_target;
use crate::layout::class::Value;
use crate::layout::impls::{layouts, niches};
use crate::layout::shapes::Depth;
use crate::layout::{AbiLayout, Niche};
use core::ffi::{CStr, c_char};
use core::marker::PhantomData;
use core::ops::Deref;
use core::ptr::NonNull;
use core::str::Utf8Error;

/// C's `const char *`: borrowed bytes up to a NUL. Where it may be null, take an `Option` of it.
///
/// Each use as a [`CStr`] measures the text again.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct AbiCStr<'a>(NonNull<c_char>, PhantomData<&'a CStr>);

mod in_c {
    /// Borrowed text that ends in a NUL.
    #[derive(crate::AbiLayout, Debug)]
    #[repr(transparent)]
    pub struct AbiCStr(&'static crate::ffi::CChar);
}

// A real reference would cover the first byte alone.
layouts! { [] AbiCStr<'_> => <in_c::AbiCStr as AbiLayout>::__At<D>, Value; }
niches! { [] AbiCStr<'_>; }

// SAFETY: it is a `&CStr` in another layout.
unsafe impl Send for AbiCStr<'_> {}
// SAFETY: as above.
unsafe impl Sync for AbiCStr<'_> {}

impl<'a> AbiCStr<'a> {
    /// Borrows `text`.
    #[must_use]
    pub const fn new(text: &'a CStr) -> Self {
        Self(NonNull::from_ref(text).cast(), PhantomData)
    }

    /// The bytes, for as long as they are borrowed.
    #[must_use]
    pub const fn as_c_str(self) -> &'a CStr {
        // SAFETY: the pointer must lead to bytes up to a NUL that stay unchanged for `'a`. `new` took
        // it from a `&'a CStr`; the only other source is foreign code, whose header asks the same.
        unsafe { CStr::from_ptr(self.0.as_ptr()) }
    }

    /// The text, for as long as it is borrowed, if it is UTF-8.
    pub const fn to_str(self) -> Result<&'a str, Utf8Error> {
        self.as_c_str().to_str()
    }
}

impl Deref for AbiCStr<'_> {
    type Target = CStr;

    fn deref(&self) -> &CStr {
        self.as_c_str()
    }
}

impl<'a> From<&'a CStr> for AbiCStr<'a> {
    fn from(text: &'a CStr) -> Self {
        Self::new(text)
    }
}

impl<'a> From<AbiCStr<'a>> for &'a CStr {
    fn from(text: AbiCStr<'a>) -> Self {
        text.as_c_str()
    }
}

impl Default for AbiCStr<'_> {
    fn default() -> Self {
        Self::new(c"")
    }
}

forward_to_target!([] AbiCStr<'_> => CStr);
