//! The aggregates that modules and the runtime share.

use abi_core::AbiLayout;
use abi_core::ffi::CChar;
use std::ffi::c_void;

/// UTF-8 bytes, passed by value. Those that the runtime makes have a NUL after the last.
#[derive(AbiLayout, Clone, Copy, Debug, Default)]
#[repr(C)]
#[abi(size = 16, align = 8)]
pub struct SfnString {
    /// The bytes, or an immediate code point.
    pub data: *mut CChar,
    /// The number of bytes.
    #[abi(offset = 8)]
    pub len: i64,
}

/// A growable array, whose element type is erased.
#[derive(AbiLayout, Clone, Copy, Debug, Default)]
#[repr(C)]
#[abi(size = 24, align = 8)]
pub struct SfnArray {
    /// The elements.
    pub data: *mut c_void,
    /// The number of elements.
    #[abi(offset = 8)]
    pub len: i64,
    /// The number of elements that there is room for.
    #[abi(offset = 16)]
    pub cap: i64,
}

/// A view of another aggregate's elements: the first two fields of an array.
#[derive(AbiLayout, Clone, Copy, Debug, Default)]
#[repr(C)]
#[abi(size = 16, align = 8)]
pub struct SfnSlice {
    /// The elements.
    pub data: *mut c_void,
    /// The number of elements.
    #[abi(offset = 8)]
    pub len: i64,
}

/// A value of any type.
#[derive(AbiLayout, Clone, Copy, Debug, Default)]
#[repr(C)]
#[abi(size = 24, align = 8)]
pub struct SfnDynamic {
    /// Which type it is. The compiler assigns the numbers.
    pub tag: i64,
    /// A string, or in the first 8 bytes a scalar or a pointer.
    #[abi(offset = 8)]
    pub payload: [u8; 16],
}

/// A function and its captures. It is called as `fn_ptr(env_ptr, arguments...)`.
#[derive(AbiLayout, Clone, Copy, Debug)]
#[repr(C)]
#[abi(size = 16, align = 8)]
pub struct SfnClosure {
    /// The function, whose signature is erased.
    pub fn_ptr: *mut c_void,
    /// The captures, or null if there are none.
    #[abi(offset = 8)]
    pub env_ptr: *mut c_void,
}

/// A position in an arena.
#[derive(AbiLayout, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
#[abi(size = 16, align = 8)]
pub struct SfnArenaMark {
    /// Identifies the page. It is not to be read through.
    pub page: *mut c_void,
    /// The bytes used in that page.
    #[abi(offset = 8)]
    pub used: usize,
}

/// A view of the text, which the runtime never writes to.
impl From<&str> for SfnString {
    fn from(text: &str) -> Self {
        // An empty `str` may have the address 1, which would be read as the code point U+0001.
        let data = if text.is_empty() { c"".as_ptr().cast() } else { text.as_ptr() };
        Self { data: data.cast_mut().cast(), len: text.len() as i64 }
    }
}

impl From<SfnArray> for SfnSlice {
    fn from(array: SfnArray) -> Self {
        Self { data: array.data, len: array.len }
    }
}

/// A length from compiled code, where a negative one counts as 0.
pub(super) fn length(signed: i64) -> usize {
    usize::try_from(signed).unwrap_or(0)
}
