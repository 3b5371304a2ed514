//! `Vec`: a growable array of references.

use super::cast::{cast, in_range};
use super::heap::new_builtin;
use super::panic::misuse;
use super::stack::realign;
use super::{RtObjHeader, RtType, storage};
use abi_core::gc::MarkFn;
use abi_core::{AbiLayout, export};
use std::ffi::c_void;

/// A growable array of references, any of which may be null.
#[derive(AbiLayout, Debug)]
#[repr(C)]
pub struct RtVec {
    /// The header.
    pub header: RtObjHeader,
    /// How many elements there are.
    pub len: u64,
    /// How many there is room for.
    pub cap: u64,
    /// The elements, or null before the first. A push may move them.
    pub data: *mut *mut c_void,
}

/// The type of an `RtVec`.
#[export]
pub static RT_TYPE_VEC: RtType = RtType::with_trace(c"Vec", Some(size_of::<RtVec>()), trace);

unsafe extern "C" fn trace(object: *mut c_void, mark: MarkFn) {
    // SAFETY: the collector passes a vector, whose array has `len` elements.
    unsafe {
        let vec = &*object.cast::<RtVec>();
        storage::trace(vec.data, vec.len, mark);
    }
}

/// A new, empty vector.
#[export]
pub unsafe extern "C" fn rt_vec_new() -> *mut c_void {
    let _stack = realign();
    // SAFETY: all zeroes is an empty vector.
    unsafe { new_builtin::<RtVec>(&RT_TYPE_VEC, Some(0)) }.cast()
}

/// The number of elements in a vector.
#[export]
pub unsafe extern "C" fn rt_vec_len(vec: *mut c_void) -> u64 {
    let _stack = realign();
    // SAFETY: the cast checks the type.
    unsafe { (*cast::<RtVec>("rt_vec_len", vec, &RT_TYPE_VEC)).len }
}

/// Appends an element. This may collect; both arguments survive that.
#[export]
pub unsafe extern "C" fn rt_vec_push(vec: *mut c_void, value: *mut c_void) {
    let _stack = realign();
    // SAFETY: the cast checks the type, and the array has room for `cap` elements.
    unsafe {
        let this = cast::<RtVec>("rt_vec_push", vec, &RT_TYPE_VEC);
        let len = (*this).len;
        if len == (*this).cap {
            let cap = len.saturating_mul(2).max(4);
            let data = storage::new::<*mut c_void>(cap, &mut [vec, value]);
            data.copy_from_nonoverlapping((*this).data, len as usize);
            ((*this).data, (*this).cap) = (data, cap);
        }
        (*this).data.add(len as usize).write(value);
        (*this).len = len + 1;
    }
}

/// Removes the last element and returns it. Panics if there is none.
#[export]
pub unsafe extern "C" fn rt_vec_pop(vec: *mut c_void) -> *mut c_void {
    let _stack = realign();
    // SAFETY: the cast checks the type, and the array has `len` elements.
    unsafe {
        let vec = &mut *cast::<RtVec>("rt_vec_pop", vec, &RT_TYPE_VEC);
        vec.len =
            vec.len.checked_sub(1).unwrap_or_else(|| misuse("rt_vec_pop", "the vector is empty"));
        vec.data.add(vec.len as usize).read()
    }
}

/// # Safety
///
/// `vec` is null or an object.
unsafe fn element(function: &str, vec: *mut c_void, index: u64) -> *mut *mut c_void {
    // SAFETY: the cast checks the type, and the array has `len` elements.
    unsafe {
        let vec = &*cast::<RtVec>(function, vec, &RT_TYPE_VEC);
        vec.data.add(in_range(function, index, vec.len))
    }
}

/// One element. Panics if the index is out of range.
#[export]
pub unsafe extern "C" fn rt_vec_get(vec: *mut c_void, index: u64) -> *mut c_void {
    let _stack = realign();
    // SAFETY: `element` needs null or an allocated object, and every entry point requires that.
    unsafe { element("rt_vec_get", vec, index).read() }
}

/// Replaces one element. Panics if the index is out of range.
#[export]
pub unsafe extern "C" fn rt_vec_set(vec: *mut c_void, index: u64, value: *mut c_void) {
    let _stack = realign();
    // SAFETY: `element` needs null or an allocated object, and every entry point requires that.
    unsafe { element("rt_vec_set", vec, index).write(value) }
}
