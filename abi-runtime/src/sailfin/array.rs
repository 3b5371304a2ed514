//! Arrays, whose storage comes from the current allocator.

use super::arena::or_null;
use super::types::length;
use super::{SfnArray, allocator, sailfin_runtime_free};
use abi_core::export;
use abi_core::ffi::CChar;
use std::ffi::c_void;
use std::ptr::{self, NonNull};

link_constructors!();

const POINTER: usize = size_of::<*mut CChar>();

/// A new array of pointers, with no spare room. Each part is a start and a count; one with a null
/// start is empty.
///
/// # Safety
///
/// Each part really has its count.
pub(super) unsafe fn from_parts(parts: &[(*mut c_void, i64)]) -> Option<NonNull<SfnArray>> {
    let parts = parts.iter().filter(|(start, _)| !start.is_null());
    let len = parts.clone().try_fold(0_i64, |sum, &(_, count)| sum.checked_add(count.max(0)))?;
    let size = length(len).checked_mul(POINTER)?;
    let data: *mut c_void =
        if size == 0 { ptr::null_mut() } else { allocator::alloc(size)?.as_ptr().cast() };
    let mut next = data;
    for &(start, count) in parts {
        // SAFETY: each part has its count, as this function requires. `data` is fresh, and `size`
        // is the sum of these sizes.
        unsafe {
            next.copy_from_nonoverlapping(start, length(count) * POINTER);
            next = next.add(length(count) * POINTER);
        }
    }
    let array = allocator::boxed(SfnArray { data, len, cap: len });
    if array.is_none() {
        // SAFETY: nothing else has seen the block.
        unsafe { sailfin_runtime_free(data) };
    }
    array
}

/// Makes room for element `len`, and zeroes what is added. On failure nothing changes.
///
/// # Safety
///
/// `data` is null, or holds `cap` elements and came from the current allocator.
#[cold]
unsafe fn grow(data: &mut *mut c_void, len: usize, cap: &mut i64, element: usize) -> Option<()> {
    let old_cap = if data.is_null() { 0 } else { length(*cap) };
    let new_cap = if old_cap < 8 { 8 } else { old_cap * 2 }.max(len + 1);
    let new_size = new_cap.checked_mul(element)?;
    let old_size = old_cap * element;
    // SAFETY: `data` is null or a block of `old_size` bytes from the current allocator, as this
    // function requires. The zeroes go between that size and the new, larger one.
    unsafe {
        let block = allocator::grow(data.cast(), old_size, new_size)?;
        block.add(old_size).write_bytes(0, new_size - old_size);
        *data = block.as_ptr().cast();
    }
    *cap = new_cap as i64;
    Some(())
}

/// Adds an element to the array with these three fields, and returns it for the caller to fill.
/// Null, with nothing changed, if a pointer is null, `element_size` is not from 1 to 1048576, the
/// size overflows, or memory runs out.
///
/// # Safety
///
/// Each pointer is null or valid. `*data` is null, or holds `*cap` elements and came from the
/// current allocator.
#[export]
pub unsafe extern "C" fn sfn_array_push_slot(
    data: *mut *mut c_void,
    len: *mut i64,
    cap: *mut i64,
    element_size: i64,
) -> *mut CChar {
    // SAFETY: each pointer is null or valid, as this function requires.
    let fields = unsafe { (data.as_mut(), len.as_mut(), cap.as_mut(), length(element_size)) };
    let (Some(data), Some(len), Some(cap), element @ 1..=0x10_0000) = fields else {
        return ptr::null_mut();
    };
    let index = length(*len);
    let Some(offset) = index.checked_mul(element).filter(|&offset| offset < isize::MAX as usize)
    else {
        return ptr::null_mut();
    };
    let full = index >= length(*cap) || data.is_null();
    // SAFETY: `data` is null or holds `cap` elements from the current allocator, which both
    // functions require.
    if full && unsafe { grow(data, index, cap, element) }.is_none() {
        return ptr::null_mut();
    }
    *len = index as i64 + 1;
    data.wrapping_add(offset).cast()
}

/// Adds the pointer `text` itself, and returns `array`; a null one is replaced by a new array. Null
/// if the size overflows or memory runs out.
///
/// # Safety
///
/// `array` is null, or has fields that `sfn_array_push_slot` accepts.
#[export]
pub unsafe extern "C" fn sfn_array_push_string(
    array: *mut SfnArray,
    text: *mut CChar,
) -> *mut SfnArray {
    let target =
        if array.is_null() { or_null(allocator::boxed(SfnArray::default())) } else { array };
    // SAFETY: `target` is null, a new empty array, or one whose fields `sfn_array_push_slot`
    // accepts, as this function requires. A slot that comes back has room for a pointer.
    unsafe {
        let Some(SfnArray { data, len, cap }) = target.as_mut() else { return target };
        let slot = sfn_array_push_slot(data, len, cap, POINTER as i64);
        if slot.is_null() {
            if array.is_null() {
                sailfin_runtime_free(target.cast());
            }
            return ptr::null_mut();
        }
        slot.cast::<*mut CChar>().write(text);
    }
    target
}

/// A new array of the 8-byte elements of `a` and then `b`, where null is empty. Null if the size
/// overflows or memory runs out.
///
/// # Safety
///
/// Each is null, or has its length.
#[export]
pub unsafe extern "C" fn sfn_array_concat(a: *const SfnArray, b: *const SfnArray) -> *mut SfnArray {
    // SAFETY: each array is null, or is valid and has its length, as this function requires.
    unsafe {
        let arrays = [a, b].map(|array| array.as_ref().copied().unwrap_or_default());
        or_null(from_parts(&arrays.map(|array| (array.data, array.len))))
    }
}

/// Copies `count` bytes, which may overlap. Nothing happens if a pointer is null or `count` is not
/// positive.
///
/// # Safety
///
/// Each pointer is null or has `count` bytes.
#[export]
pub unsafe extern "C" fn sailfin_runtime_copy_bytes(
    to: *mut c_void,
    from: *const c_void,
    count: i64,
) {
    if !to.is_null() && !from.is_null() {
        // SAFETY: neither is null, so this function requires `count` bytes of each.
        unsafe { to.cast::<u8>().copy_from(from.cast(), length(count)) }
    }
}
