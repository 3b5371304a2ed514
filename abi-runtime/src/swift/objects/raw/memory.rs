//! Allocation, initialisation and deallocation.

use super::abandoned::{abandon, reclaim};
use super::{
    ClassMetadata, DO_NOT_FREE, HeapObject, IMMORTAL, RefCount, fatal, inherits, required,
};
use abi_core::export;
use core::ffi::c_void;
use core::ptr::{self, NonNull};

const DEFAULT_ALIGNMENT: usize = 16;

/// A block for `free`, which needs no size: Swift's callers do not always pass the right one.
fn allocate(size: usize, align: usize) -> Option<NonNull<c_void>> {
    isize::try_from(size).ok()?;
    let mut block = ptr::null_mut();
    // SAFETY: `block` is writable, and any size and alignment are either served or refused.
    let status =
        unsafe { libc::posix_memalign(&mut block, align.max(size_of::<usize>()), size.max(1)) };
    NonNull::new(block).filter(|_| status == 0)
}

pub(super) fn alignment(mask: usize, function: &str) -> usize {
    match mask.checked_add(1) {
        None => DEFAULT_ALIGNMENT,
        Some(align) if align.is_power_of_two() => align,
        Some(_) => fatal!("{function}: the alignment mask {mask:#x} is not a power of two minus 1"),
    }
}

/// Allocates an object or a box, with a count of 1.
///
/// Swift does not round a size up to the alignment. A Rust reference to the properties does.
pub(in crate::swift) fn allocate_object(
    class: *const ClassMetadata,
    size: usize,
    align: usize,
) -> Option<NonNull<HeapObject>> {
    let align = align.max(align_of::<HeapObject>());
    let size = size.max(size_of::<HeapObject>()).checked_next_multiple_of(align)?;
    let object = allocate(size, align)?.cast();
    // SAFETY: the block is new, and has the size and alignment of a header at least.
    unsafe { object.write(HeapObject::new(class)) };
    Some(object)
}

/// The same for an entry point, where failure is fatal.
pub(super) fn new_object(
    class: *const ClassMetadata,
    size: usize,
    align: usize,
    function: &str,
) -> *mut HeapObject {
    if size < size_of::<HeapObject>() {
        fatal!("{function}: a size of {size} bytes has no room for the object header");
    }
    let Some(object) = allocate_object(class, size, align) else {
        fatal!("{function}: no memory for {size} bytes aligned to {align}");
    };
    object.as_ptr()
}

/// # Safety
///
/// `object` is writable for a header.
unsafe fn init(
    class: *const ClassMetadata,
    object: *mut HeapObject,
    word: usize,
    function: &str,
) -> *mut HeapObject {
    let metadata = required(class, function, "the metadata").as_ptr();
    let header = HeapObject { metadata, refcount: RefCount::new(word) };
    // SAFETY: `write` needs an aligned and writable place. `required` checks the first, and this
    // function requires the second.
    unsafe { required(object, function, "the object").write(header) };
    object
}

/// Allocates `size` bytes, or returns null. `mask` is the alignment minus 1; all ones asks for 16.
#[export]
pub extern "C" fn swift_slowAlloc(size: usize, mask: usize) -> *mut c_void {
    allocate(size, alignment(mask, "swift_slowAlloc")).map_or(ptr::null_mut(), NonNull::as_ptr)
}

/// Frees a block from `swift_slowAlloc`. The size and the mask are ignored.
#[export]
pub unsafe extern "C" fn swift_slowDealloc(block: *mut c_void, _size: usize, _mask: usize) {
    // SAFETY: the block came from `posix_memalign`, or is null.
    unsafe { libc::free(block) }
}

/// Allocates an object with a count of 1 and uninitialised properties. `size` includes the header.
/// Failure is fatal.
#[export]
pub extern "C" fn swift_allocObject(
    metadata: *const ClassMetadata,
    size: usize,
    mask: usize,
) -> *mut HeapObject {
    const NAME: &str = "swift_allocObject";
    new_object(required(metadata, NAME, "the metadata").as_ptr(), size, alignment(mask, NAME), NAME)
}

/// Writes the header of an object that is destroyed by its last release, but never freed.
#[export]
pub unsafe extern "C" fn swift_initStackObject(
    metadata: *const ClassMetadata,
    object: *mut HeapObject,
) -> *mut HeapObject {
    // SAFETY: `init` needs room for a header, and `object` is the storage of a whole instance.
    unsafe { init(metadata, object, DO_NOT_FREE | 1, "swift_initStackObject") }
}

/// Writes the header of an object that is never destroyed.
#[export]
pub unsafe extern "C" fn swift_initStaticObject(
    metadata: *const ClassMetadata,
    object: *mut HeapObject,
) -> *mut HeapObject {
    // SAFETY: `init` needs room for a header, and `object` is the storage of a whole instance.
    unsafe { init(metadata, object, DO_NOT_FREE | IMMORTAL, "swift_initStaticObject") }
}

/// Frees an object, unless it has the do-not-free flag. It runs no destructor.
#[export]
pub unsafe extern "C" fn swift_deallocClassInstance(
    object: *mut HeapObject,
    size: usize,
    mask: usize,
) {
    // SAFETY: the header is intact, and an object without the flag came from `allocate`.
    unsafe {
        if required(object, "swift_deallocClassInstance", "the object").as_ref().refcount.may_free()
        {
            swift_slowDealloc(object.cast(), size, mask);
        }
    }
}

/// Frees a heap object, whatever its flag says. It runs no destructor.
#[export]
pub unsafe extern "C" fn swift_deallocObject(object: *mut HeapObject, size: usize, mask: usize) {
    reclaim(object);
    // SAFETY: the object came from `allocate`, and is no longer among the abandoned.
    unsafe { swift_slowDealloc(object.cast(), size, mask) }
}

/// The same as `swift_deallocObject`.
#[export]
pub unsafe extern "C" fn swift_deallocUninitializedObject(
    object: *mut HeapObject,
    size: usize,
    mask: usize,
) {
    // SAFETY: that function needs a block from `allocate`, and compiled code passes here only what
    // `swift_allocObject` gave it.
    unsafe { swift_deallocObject(object, size, mask) }
}

/// Cancels an initialisation: runs each ivar destroyer from the object's own class upward, and stops
/// before `metadata`, or past the root if that is null.
///
/// The caller may then forget the object, as Swift does. Its memory is freed when this thread next
/// cancels an initialisation, or ends. Until then, this thread may still free or release it.
#[export]
pub unsafe extern "C" fn swift_deallocPartialClassInstance(
    object: *mut HeapObject,
    metadata: *const ClassMetadata,
    _size: usize,
    _mask: usize,
) {
    const NAME: &str = "swift_deallocPartialClassInstance";
    // SAFETY: the header and the metadata are valid, and the caller has initialised the properties
    // of the classes below `metadata`. An object without the do-not-free flag came from `allocate`.
    unsafe {
        let header = required(object, NAME, "the object");
        let mut class = header.as_ref().metadata;
        if !metadata.is_null() && !inherits(class, metadata) {
            fatal!("{NAME}: the object is not an instance of the class at {metadata:p}");
        }
        while class != metadata {
            if let Some(destroyer) = (*class).ivar_destroyer {
                destroyer.call(object);
            }
            class = (*class).superclass;
        }
        abandon(header);
    }
}
