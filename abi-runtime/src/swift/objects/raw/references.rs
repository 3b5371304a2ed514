//! Retain and release.

use super::stack::with_room;
use super::{HeapObject, fatal, required};
use abi_core::export;
use core::ptr::NonNull;

/// The bits of a bridge object that remain once its tags are cleared.
const BRIDGE_OBJECT_MASK: usize = 0x8fff_ffff_ffff_fff8;

/// The object, unless the pointer is null or has bit 63 set. A misaligned one is fatal.
#[inline]
fn counted(object: *mut HeapObject, function: &str) -> Option<NonNull<HeapObject>> {
    (object.addr().cast_signed() > 0).then(|| required(object, function, "the object"))
}

/// Inlined into each entry point: one that called another would go through the offset table.
///
/// # Safety
///
/// `object` is alive, or is a pointer that is ignored.
#[inline(always)]
unsafe fn retain_any(object: *mut HeapObject, n: u32) -> *mut HeapObject {
    if let Some(object) = counted(object, "swift_retain") {
        // SAFETY: `counted` left out the ignored pointers, so the object is alive.
        unsafe { object.as_ref() }.refcount.retain(n);
    }
    object
}

/// # Safety
///
/// The caller owns `n` references to `object`, or it is a pointer that is ignored.
#[inline(always)]
unsafe fn release_any(object: *mut HeapObject, n: u32) {
    if let Some(object) = counted(object, "swift_release") {
        // SAFETY: `release` needs `n` references, which are required of every pointer that `counted` keeps.
        unsafe { release(object, n) };
    }
}

fn untagged(object: *mut HeapObject) -> *mut HeapObject {
    object.map_addr(|address| address & BRIDGE_OBJECT_MASK)
}

/// # Safety
///
/// The caller owns `n` references to the object.
#[inline]
pub(in crate::swift) unsafe fn release(object: NonNull<HeapObject>, n: u32) {
    // SAFETY: the references keep the count word alive until they are given up. `release` is true for
    // just one thread, and only once none is left, as `destroy` needs.
    unsafe {
        if (*object.as_ptr()).refcount.release(n) {
            destroy(object);
        }
    }
}

/// # Safety
///
/// As for [`run_destructor`].
#[inline(never)]
unsafe fn destroy(object: NonNull<HeapObject>) {
    // SAFETY: `with_room` calls the closure once and at once, while the object is still due.
    with_room(move || unsafe { run_destructor(object) });
}

/// # Safety
///
/// Nothing refers to the object any more, and it is a whole instance of the class in its header.
#[inline(always)]
pub(in crate::swift) unsafe fn run_destructor(object: NonNull<HeapObject>) {
    let object = object.as_ptr();
    // SAFETY: the header and its metadata are valid, and a class's destructor takes such an instance.
    unsafe {
        let class = required((*object).metadata, "swift_release", "the object's metadata");
        let Some(destructor) = class.as_ref().destructor else {
            fatal!("swift_release: the class at {class:p} has no destructor");
        };
        destructor.call(object);
    }
}

/// Adds a reference, and returns `object`. Null and pointers with bit 63 set are ignored.
#[export]
pub unsafe extern "C" fn swift_retain(object: *mut HeapObject) -> *mut HeapObject {
    // SAFETY: an object that is passed to an entry point is alive, which is all that a retain needs.
    unsafe { retain_any(object, 1) }
}

/// Adds `n` references, and returns `object`.
#[export]
pub unsafe extern "C" fn swift_retain_n(object: *mut HeapObject, n: u32) -> *mut HeapObject {
    // SAFETY: an object that is passed to an entry point is alive, which is all that a retain needs.
    unsafe { retain_any(object, n) }
}

/// Gives up a reference. The last one makes the count immortal and runs the destructor, which frees
/// the object. Null and pointers with bit 63 set are ignored.
#[export]
pub unsafe extern "C" fn swift_release(object: *mut HeapObject) {
    // SAFETY: `release_any` needs one owned reference: the one that this call gives up.
    unsafe { release_any(object, 1) };
}

/// Gives up `n` references, and returns `object`.
#[export]
pub unsafe extern "C" fn swift_release_n(object: *mut HeapObject, n: u32) -> *mut HeapObject {
    // SAFETY: `release_any` needs `n` owned references: those that this call gives up.
    unsafe { release_any(object, n) };
    object
}

/// Retains a tagged pointer, and returns it without its tags.
#[export]
pub unsafe extern "C" fn swift_bridgeObjectRetain(object: *mut HeapObject) -> *mut HeapObject {
    // SAFETY: without its tags, a bridge object is the address of a live object, or is ignored.
    unsafe { swift_retain(untagged(object)) }
}

/// Retains a tagged pointer `n` times, and returns it as it was given.
#[export]
pub unsafe extern "C" fn swift_bridgeObjectRetain_n(
    object: *mut HeapObject,
    n: u32,
) -> *mut HeapObject {
    // SAFETY: without its tags, a bridge object is the address of a live object, or is ignored.
    unsafe { swift_retain_n(untagged(object), n) };
    object
}

/// Releases a tagged pointer.
#[export]
pub unsafe extern "C" fn swift_bridgeObjectRelease(object: *mut HeapObject) {
    // SAFETY: the tags take no part in the count, so this call owns a reference to the untagged object.
    unsafe { swift_release(untagged(object)) }
}

/// Releases a tagged pointer `n` times.
#[export]
pub unsafe extern "C" fn swift_bridgeObjectRelease_n(object: *mut HeapObject, n: u32) {
    // SAFETY: the tags take no part in the count, so this call owns `n` references to the untagged object.
    unsafe { swift_release_n(untagged(object), n) };
}

/// The count without its flag, or 0 for a pointer that is ignored.
#[export]
pub unsafe extern "C" fn swift_retainCount(object: *mut HeapObject) -> isize {
    let object = counted(object, "swift_retainCount");
    // SAFETY: reading the count needs a live object, which every entry point requires.
    object.map_or(0, |object| unsafe { object.as_ref() }.refcount.get().cast_signed())
}

/// Whether this is the only reference to a heap object. False for a pointer that is ignored.
#[export]
pub unsafe extern "C" fn swift_isUniquelyReferenced_native(object: *mut HeapObject) -> bool {
    let object = counted(object, "swift_isUniquelyReferenced_native");
    // SAFETY: reading the count needs a live object, which every entry point requires.
    object.is_some_and(|object| unsafe { object.as_ref() }.refcount.is_unique())
}

/// Whether this is the only reference to a heap object, which must not be null.
#[export]
pub unsafe extern "C" fn swift_isUniquelyReferenced_nonNull_native(
    object: *mut HeapObject,
) -> bool {
    let object = required(object, "swift_isUniquelyReferenced_nonNull_native", "the object");
    // SAFETY: reading the count needs a live object, which every entry point requires.
    unsafe { object.as_ref() }.refcount.is_unique()
}

/// Does nothing.
#[export]
pub extern "C" fn swift_setDeallocating(_: *mut HeapObject) {}
