//! The identity of types.

use super::panic::{bad_cast, misuse, rt_panic_null_deref};
use super::stack::{realign, realign_unless_optimised};
use super::{RtObjHeader, RtType};
use abi_core::export;
use std::ffi::c_void;
use std::ptr;

/// The type in the header. It stays a raw pointer, which may reach all of an `RtExtendedType`.
///
/// # Safety
///
/// `object` has a header. It may be one that stress mode has poisoned.
#[inline]
pub unsafe fn type_of(function: &str, object: *mut c_void) -> *const RtType {
    // SAFETY: `object` has a header, as this function requires.
    let header = unsafe { &*object.cast::<RtObjHeader>() };
    if header.is_poisoned() {
        misuse(function, "the object has been freed; was it in a root at every allocation?");
    }
    header.r#type
}

/// Panics with `bad cast`, from the object's own type.
///
/// # Safety
///
/// `object` has a header.
#[cold]
pub unsafe fn refuse_cast(object: *mut c_void, to: Option<&str>) -> ! {
    // SAFETY: `object` has a header, as this function requires, and a type outlives its objects.
    let found = unsafe { type_of("rt_checked_cast", object).as_ref() };
    bad_cast(found.and_then(RtType::name).as_deref(), to)
}

/// Returns `obj` if it is null or has exactly this type. Otherwise panics with `bad cast`. It
/// reads only the 56 bytes of an `RtType`; `__wrap_rt_checked_cast` also follows superclasses.
#[export]
pub unsafe extern "C" fn rt_checked_cast(
    obj: *mut c_void,
    expected_type: *const RtType,
) -> *mut c_void {
    let _stack = realign_unless_optimised();
    // SAFETY: `obj` is null or has a header, and the type is null or readable, as every entry
    // point requires. Both are tested for null before they are read.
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
        let _stack = realign();
        // SAFETY: `cast` has read the object's header, and a type outlives its objects.
        unsafe {
            if !type_of(function, object).as_ref().is_some_and(|found| found.is(expected)) {
                refuse_cast(object, expected.name().as_deref());
            }
        }
    }
    // SAFETY: `object` is null or has a header, as this function requires.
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
    let _stack = realign();
    if left.is_null() || right.is_null() {
        return 0;
    }
    // SAFETY: both are objects, and a type outlives its objects.
    let [left, right] =
        [left, right].map(|object| unsafe { type_of("rt_obj_same_type", object).as_ref() });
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
