//! `Str`: immutable bytes, stored in the object.

use super::cast::{cast, in_range};
use super::heap::new_builtin;
use super::panic::misuse;
use super::stack::realign;
use super::{RtObjHeader, RtType};
use abi_core::ffi::FlexArray;
use abi_core::gc::raw;
use abi_core::{AbiLayout, export};
use std::ffi::c_void;

/// An immutable string of bytes.
#[derive(AbiLayout, Debug)]
#[repr(C)]
pub struct RtStr {
    /// The header.
    pub header: RtObjHeader,
    /// How many bytes there are.
    pub len: u64,
    /// The bytes, and then a zero that `len` does not count.
    pub bytes: FlexArray<u8>,
}

/// The type of an `RtStr`.
#[export]
pub static RT_TYPE_STR: RtType = RtType::leaf(c"Str", None);

/// # Safety
///
/// `object` is null or an object, which stays allocated for `'a`.
unsafe fn bytes_of<'a>(function: &str, object: *mut c_void) -> &'a [u8] {
    // SAFETY: the cast checks the type, and a string has `len` bytes.
    unsafe {
        let string = cast::<RtStr>(function, object, &RT_TYPE_STR);
        &*FlexArray::slice(&raw const (*string).bytes, (*string).len as usize)
    }
}

/// Allocates a string of `len` zeroes, and returns it with the address of its bytes.
unsafe fn new_string(len: u64) -> (*mut c_void, *mut u8) {
    // SAFETY: the type is that of `RtStr`, and the caller's objects are in roots.
    unsafe {
        let string = new_builtin::<RtStr>(&RT_TYPE_STR, len.checked_add(1));
        (*string).len = len;
        (string.cast(), (&raw mut (*string).bytes).cast())
    }
}

/// Copies `len` bytes into a new string. `bytes` may be null if `len` is 0.
#[export]
pub unsafe extern "C" fn rt_str_from_bytes(bytes: *const u8, len: u64) -> *mut c_void {
    let _stack = realign();
    if bytes.is_null() && len > 0 {
        misuse("rt_str_from_bytes", "the bytes are null");
    }
    // SAFETY: both the source and the new string have `len` bytes.
    unsafe {
        let (string, target) = new_string(len);
        target.copy_from_nonoverlapping(bytes, len as usize);
        string
    }
}

/// The number of bytes in a string.
#[export]
pub unsafe extern "C" fn rt_str_len(string: *mut c_void) -> u64 {
    let _stack = realign();
    // SAFETY: `bytes_of` needs null or an allocated object, and every entry point requires that.
    unsafe { bytes_of("rt_str_len", string) }.len() as u64
}

/// One byte of a string. Panics if the index is out of range.
#[export]
pub unsafe extern "C" fn rt_str_get_u8(string: *mut c_void, index: u64) -> u64 {
    let _stack = realign();
    // SAFETY: `bytes_of` needs null or an allocated object, and every entry point requires that.
    let bytes = unsafe { bytes_of("rt_str_get_u8", string) };
    bytes[in_range("rt_str_get_u8", index, bytes.len() as u64)].into()
}

/// A new string with the bytes of `left` and then those of `right`.
#[export]
pub unsafe extern "C" fn rt_str_concat(left: *mut c_void, right: *mut c_void) -> *mut c_void {
    let _stack = realign();
    // SAFETY: both parts are roots during the allocation, and the new string has room for both.
    unsafe {
        let [first, second] = [left, right].map(|part| bytes_of("rt_str_concat", part));
        let len = first.len() as u64 + second.len() as u64;
        let (string, target) = raw::with_roots(&mut [left, right], || new_string(len));
        target.copy_from_nonoverlapping(first.as_ptr(), first.len());
        target.add(first.len()).copy_from_nonoverlapping(second.as_ptr(), second.len());
        string
    }
}

/// 1 if two strings have the same bytes, or else 0.
#[export]
pub unsafe extern "C" fn rt_str_equals(left: *mut c_void, right: *mut c_void) -> u64 {
    let _stack = realign();
    // SAFETY: `bytes_of` needs null or an allocated object, and every entry point requires that.
    unsafe { bytes_of("rt_str_equals", left) == bytes_of("rt_str_equals", right) }.into()
}
