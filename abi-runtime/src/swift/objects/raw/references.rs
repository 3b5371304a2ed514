//! Retain and release.

use super::{HeapObject, fatal, required};
use abi_core::export;
use abi_core::rc::raw::destroy;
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
        // SAFETY: the caller's promise.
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
        // SAFETY: the caller's promise.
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
    // SAFETY: the caller's promise.
    unsafe {
        if (*object.as_ptr()).refcount.release(n) {
            finish(object, run_destructor);
        }
    }
}

/// Destroys an object or a box, in bounded stack however long a chain it heads.
///
/// # Safety
///
/// The last reference to `object` has been released, and `destructor` is the one for it.
#[inline(never)]
pub(super) unsafe fn finish(object: NonNull<HeapObject>, destructor: unsafe fn(NonNull<u8>)) {
    // SAFETY: a heap object stays until its destructor frees it, so that may run late. A stack object
    // goes with the caller's frame, so its destructor runs now.
    unsafe {
        if object.as_ref().refcount.may_free() {
            destroy(object.cast(), destructor);
        } else {
            destructor(object.cast());
        }
    }
}

unsafe fn run_destructor(object: NonNull<u8>) {
    let object = object.cast::<HeapObject>().as_ptr();
    // SAFETY: `finish` passes an object that is due to be destroyed, and its metadata is valid.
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
    // SAFETY: the caller's promise.
    unsafe { retain_any(object, 1) }
}

/// Adds `n` references, and returns `object`.
#[export]
pub unsafe extern "C" fn swift_retain_n(object: *mut HeapObject, n: u32) -> *mut HeapObject {
    // SAFETY: the caller's promise.
    unsafe { retain_any(object, n) }
}

/// Gives up a reference. The last one makes the count immortal and runs the destructor, which frees
/// the object. Null and pointers with bit 63 set are ignored.
#[export]
pub unsafe extern "C" fn swift_release(object: *mut HeapObject) {
    // SAFETY: the caller's promise.
    unsafe { release_any(object, 1) };
}

/// Gives up `n` references, and returns `object`.
#[export]
pub unsafe extern "C" fn swift_release_n(object: *mut HeapObject, n: u32) -> *mut HeapObject {
    // SAFETY: the caller's promise.
    unsafe { release_any(object, n) };
    object
}

/// Retains a tagged pointer, and returns it without its tags.
#[export]
pub unsafe extern "C" fn swift_bridgeObjectRetain(object: *mut HeapObject) -> *mut HeapObject {
    // SAFETY: the caller's promise.
    unsafe { swift_retain(untagged(object)) }
}

/// Retains a tagged pointer `n` times, and returns it as it was given.
#[export]
pub unsafe extern "C" fn swift_bridgeObjectRetain_n(
    object: *mut HeapObject,
    n: u32,
) -> *mut HeapObject {
    // SAFETY: the caller's promise.
    unsafe { swift_retain_n(untagged(object), n) };
    object
}

/// Releases a tagged pointer.
#[export]
pub unsafe extern "C" fn swift_bridgeObjectRelease(object: *mut HeapObject) {
    // SAFETY: the caller's promise.
    unsafe { swift_release(untagged(object)) }
}

/// Releases a tagged pointer `n` times.
#[export]
pub unsafe extern "C" fn swift_bridgeObjectRelease_n(object: *mut HeapObject, n: u32) {
    // SAFETY: the caller's promise.
    unsafe { swift_release_n(untagged(object), n) };
}

/// The count without its flag, or 0 for a pointer that is ignored.
#[export]
pub unsafe extern "C" fn swift_retainCount(object: *mut HeapObject) -> isize {
    let object = counted(object, "swift_retainCount");
    // SAFETY: the object is alive.
    object.map_or(0, |object| unsafe { object.as_ref() }.refcount.get().cast_signed())
}

/// Whether this is the only reference to a heap object. False for a pointer that is ignored.
#[export]
pub unsafe extern "C" fn swift_isUniquelyReferenced_native(object: *mut HeapObject) -> bool {
    let object = counted(object, "swift_isUniquelyReferenced_native");
    // SAFETY: the object is alive.
    object.is_some_and(|object| unsafe { object.as_ref() }.refcount.is_unique())
}

/// Whether this is the only reference to a heap object, which must not be null.
#[export]
pub unsafe extern "C" fn swift_isUniquelyReferenced_nonNull_native(
    object: *mut HeapObject,
) -> bool {
    let object = required(object, "swift_isUniquelyReferenced_nonNull_native", "the object");
    // SAFETY: the object is alive.
    unsafe { object.as_ref() }.refcount.is_unique()
}

/// Does nothing.
#[export]
pub extern "C" fn swift_setDeallocating(_: *mut HeapObject) {}
