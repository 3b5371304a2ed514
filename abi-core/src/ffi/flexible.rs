//! The flexible array member.

use core::{fmt, ptr};

/// Elements that follow a struct in the same allocation: C's `T name[];`.
///
/// It has size 0 and the alignment of `T`, and must be the last field. A reference to the struct
/// covers none of the elements, so reach them from the allocation's own raw pointer.
///
/// ```
/// use abi_core::{AbiLayout, ffi::FlexArray};
///
/// #[derive(AbiLayout)]
/// #[repr(C)]
/// struct Text {
///     len: u32,
///     bytes: FlexArray<u8>,
/// }
///
/// let mut words = [2_u32, u32::from_ne_bytes(*b"hi\0\0")];
/// let text = words.as_mut_ptr().cast::<Text>();
/// // SAFETY: `words` holds a `Text`, followed by `len` bytes.
/// let bytes = unsafe { &*FlexArray::slice(&raw const (*text).bytes, (*text).len as usize) };
/// assert_eq!(bytes, b"hi");
/// ```
#[repr(C)]
pub struct FlexArray<T>([T; 0]);

impl<T> FlexArray<T> {
    /// The value to give the field when writing the fixed part of the struct.
    #[must_use]
    pub const fn new() -> Self {
        Self([])
    }

    /// The first `len` elements of the field at `field`.
    #[must_use]
    pub const fn slice(field: *const Self, len: usize) -> *const [T] {
        ptr::slice_from_raw_parts(field.cast(), len)
    }

    /// The first `len` elements of the field at `field`, for writing.
    #[must_use]
    pub const fn slice_mut(field: *mut Self, len: usize) -> *mut [T] {
        ptr::slice_from_raw_parts_mut(field.cast(), len)
    }
}

impl<T> Default for FlexArray<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> fmt::Debug for FlexArray<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("[..]")
    }
}
