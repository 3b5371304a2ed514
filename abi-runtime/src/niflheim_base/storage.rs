//! The array behind a `Vec` or a `Map`: an object of its own, which its owner traces.

use super::heap::new_builtin;
use super::{RtObjHeader, RtType};
use abi_core::gc::{MarkFn, raw};
use std::ffi::c_void;

static STORAGE: RtType = RtType::leaf(c"Storage", None);

/// Allocates `count` zeroed elements, and keeps `held` alive meanwhile.
///
/// # Safety
///
/// The caller's other objects are in roots, and it stores the result before the next allocation.
pub(super) unsafe fn new<T>(count: u64, held: &mut [*mut c_void]) -> *mut T {
    let bytes = count.checked_mul(size_of::<T>() as u64);
    // SAFETY: the type has no slots, and the elements follow the header.
    unsafe { raw::with_roots(held, || new_builtin::<RtObjHeader>(&STORAGE, bytes)).add(1).cast() }
}

/// Marks the array at `elements`, and the first `slots` references in it.
///
/// # Safety
///
/// `elements` is null or came from [`new`], and has that many slots.
pub(super) unsafe fn trace(elements: *mut *mut c_void, slots: u64, mark: MarkFn) {
    if elements.is_null() {
        return;
    }
    // SAFETY: the header comes just before the elements. Objects never move, so a copy of a
    // reference serves as its slot.
    unsafe {
        mark(&mut elements.cast::<RtObjHeader>().sub(1).cast());
        (0..slots as usize).for_each(|index| mark(elements.add(index)));
    }
}
