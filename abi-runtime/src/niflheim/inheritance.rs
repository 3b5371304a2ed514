//! Casts and type tests that know of superclasses, as revision 6dab8b9 needs.
//!
//! Nothing in a type says which revision made it. So `rt_checked_cast` never looks past 56 bytes,
//! and a program of that revision has the linker send its calls here.

use super::RtType;
use super::cast::{refuse_cast, type_of};
use super::descriptor::superclass;
use super::panic::fail;
use super::stack::realign;
use abi_core::export;
use std::ffi::c_void;

/// # Safety
///
/// `object` is an object. Its type and that type's ancestors each have 96 bytes, or are from Rust.
/// `expected` is null or a type.
#[inline(always)]
unsafe fn is_instance(function: &str, object: *mut c_void, expected: *const RtType) -> bool {
    // SAFETY: `expected` is null or a type, the object has a header, and each type on the way up
    // is as long as `superclass` needs, all as this function requires.
    unsafe {
        let Some(expected) = expected.as_ref() else {
            fail("rt_type_is_instance_of called with NULL expected_type")
        };
        let mut ancestor = type_of(function, object);
        while let Some(found) = ancestor.as_ref() {
            if found.is(expected) {
                return true;
            }
            ancestor = superclass(ancestor);
        }
    }
    false
}

/// 1 if `expected_type` is the type of `obj` or an ancestor of it, or else 0; 0 for null. A type
/// that was not declared in Rust must be an `RtExtendedType`.
#[export]
pub unsafe extern "C" fn rt_is_instance_of_type(
    obj: *mut c_void,
    expected_type: *const RtType,
) -> u64 {
    let _stack = realign();
    // SAFETY: `obj` is not null, so it is an object, whose types are as long as the docs require.
    (!obj.is_null() && unsafe { is_instance("rt_is_instance_of_type", obj, expected_type) }).into()
}

/// What `rt_checked_cast` becomes in a link with `--wrap=rt_checked_cast`. Returns `obj` if it is
/// null or passes `rt_is_instance_of_type`. Otherwise panics with `bad cast`.
#[export(name = "__wrap_rt_checked_cast")]
pub unsafe extern "C" fn rt_checked_cast_to_ancestor(
    obj: *mut c_void,
    expected_type: *const RtType,
) -> *mut c_void {
    let _stack = realign();
    // SAFETY: `obj` is not null, so it is an object, whose types are as long as the docs of
    // `rt_is_instance_of_type` require. `is_instance` returns only if `expected_type` is not null.
    unsafe {
        if !obj.is_null() && !is_instance("rt_checked_cast", obj, expected_type) {
            refuse_cast(obj, (*expected_type).name().as_deref());
        }
    }
    obj
}
