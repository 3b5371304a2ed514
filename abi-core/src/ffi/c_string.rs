//! Owned text that ends in a NUL.
//!
//! A bare `char *` has no room for the way back to an allocator, so it uses the one that every
//! binary in a process shares.

use super::{AbiCStr, CChar};
use crate::AbiLayout;
use crate::forward::forward_to_target;
use alloc::alloc::{Layout, handle_alloc_error};
use alloc::ffi::{CString, NulError};
use alloc::vec::Vec;
use core::ffi::CStr;
use core::ops::Deref;
use core::ptr::NonNull;

/// Owned text that ends in a NUL. It comes from `malloc`, and its owner passes it to `free`.
#[derive(AbiLayout)]
#[repr(transparent)]
pub struct AbiCString(NonNull<CChar>);

// SAFETY: it owns its bytes, and `free` may be called on any thread.
unsafe impl Send for AbiCString {}
// SAFETY: a shared reference gives only `&CStr`.
unsafe impl Sync for AbiCString {}

impl AbiCString {
    /// Copies `text`, unless it holds a NUL.
    pub fn new(text: impl Into<Vec<u8>>) -> Result<Self, NulError> {
        CString::new(text).map(Self::from)
    }

    /// The bytes. Each call measures them again.
    #[must_use]
    pub const fn as_c_str(&self) -> &CStr {
        // SAFETY: the pointer leads to bytes up to a NUL, which `self` owns and lends for the result.
        unsafe { CStr::from_ptr(self.0.as_ptr().cast()) }
    }
}

impl Drop for AbiCString {
    fn drop(&mut self) {
        // SAFETY: `free` needs a block from `malloc`, which `From<&CStr>` takes and the header asks of C.
        unsafe { libc::free(self.0.as_ptr().cast()) }
    }
}

impl Deref for AbiCString {
    type Target = CStr;

    fn deref(&self) -> &CStr {
        self.as_c_str()
    }
}

impl From<&CStr> for AbiCString {
    fn from(text: &CStr) -> Self {
        let bytes = text.to_bytes_with_nul();
        // SAFETY: `malloc` takes any size.
        let copy = NonNull::new(unsafe { libc::malloc(bytes.len()) }.cast::<u8>());
        let copy = copy.unwrap_or_else(|| handle_alloc_error(Layout::for_value(bytes)));
        // SAFETY: the block is fresh, and as long as `bytes`.
        unsafe { copy.as_ptr().copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
        Self(copy.cast())
    }
}

impl From<CString> for AbiCString {
    fn from(text: CString) -> Self {
        text.as_c_str().into()
    }
}

impl From<AbiCStr<'_>> for AbiCString {
    fn from(text: AbiCStr<'_>) -> Self {
        text.as_c_str().into()
    }
}

impl From<AbiCString> for CString {
    fn from(text: AbiCString) -> Self {
        text.as_c_str().into()
    }
}

impl Clone for AbiCString {
    fn clone(&self) -> Self {
        self.as_c_str().into()
    }
}

impl Default for AbiCString {
    fn default() -> Self {
        c"".into()
    }
}

forward_to_target!([] AbiCString => CStr);
