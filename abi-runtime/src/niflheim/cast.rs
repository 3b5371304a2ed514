//! The identity of types.

use super::panic::{bad_cast, misuse, rt_panic_null_deref};
use super::{RtObjHeader, RtType};
use abi_core::export;
use std::ffi::c_void;
use std::ptr;

/// # Safety
///
/// `object` has a header. It may be one that stress mode has poisoned.
#[inline]
unsafe fn type_of<'a>(function: &str, object: *mut c_void) -> Option<&'a RtType> {
    // SAFETY: the caller's promise.
    let header = unsafe { &*object.cast::<RtObjHeader>() };
    if header.is_poisoned() {
        misuse(function, "the object has been freed; was it in a root at every allocation?");
    }
    // SAFETY: a type outlives its objects.
    unsafe { header.r#type.as_ref() }
}

/// Returns `obj` if it is null or has exactly this type. Otherwise panics with `bad cast`.
#[export]
pub unsafe extern "C" fn rt_checked_cast(
    obj: *mut c_void,
    expected_type: *const RtType,
) -> *mut c_void {
    // SAFETY: the caller passes null or an object, and null or a type.
    unsafe {
        if obj.is_null() {
            return obj;
        }
        let Some(expected) = expected_type.as_ref() else {
            misuse("rt_checked_cast", "the type is null")
        };
        cast("rt_checked_cast", obj, expected)
    }
}

/// Checks an object that must not be null.
///
/// # Safety
///
/// `object` is null or has a header, and objects of the type `expected` are laid out as a `T`.
#[inline]
pub(super) unsafe fn cast<T>(function: &str, object: *mut c_void, expected: &RtType) -> *mut T {
    #[cold]
    #[inline(never)]
    unsafe fn compare(function: &str, object: *mut c_void, expected: &RtType) {
        // SAFETY: the object has a header.
        let found = unsafe { type_of(function, object) };
        if !found.is_some_and(|found| found.is(expected)) {
            bad_cast(found.and_then(RtType::name).as_deref(), expected.name().as_deref());
        }
    }
    // SAFETY: the caller's promise.
    unsafe {
        let Some(header) = object.cast::<RtObjHeader>().as_ref() else { rt_panic_null_deref() };
        if !ptr::eq(header.r#type, expected) {
            compare(function, object, expected);
        }
    }
    object.cast()
}

/// 1 if neither is null and both have one type, or else 0.
#[export]
pub unsafe extern "C" fn rt_obj_same_type(left: *mut c_void, right: *mut c_void) -> u64 {
    if left.is_null() || right.is_null() {
        return 0;
    }
    // SAFETY: both are objects.
    let [left, right] = [left, right].map(|object| unsafe { type_of("rt_obj_same_type", object) });
    left.zip(right).is_some_and(|(left, right)| left.is(right)).into()
}

/// Checks an index into a built-in.
#[inline]
pub(super) fn in_range(function: &str, index: u64, length: u64) -> usize {
    if index >= length {
        misuse(function, format_args!("index {index} is out of range for a length of {length}"));
    }
    index as usize
}
