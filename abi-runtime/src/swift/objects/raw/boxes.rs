//! Boxes: a counted header whose metadata is that of the value after it.

use super::stack::with_room;
use super::{
    BoxPair, DO_NOT_FREE, FullTypeMetadata, HeapObject, IMMORTAL, RefCount, TypeMetadata,
    ValueWitnessTable, alignment, fatal, new_object, required, swift_deallocClassInstance,
};
use abi_core::export;
use core::mem::offset_of;
use core::ptr;

/// A type that boxes hold.
struct Contents<'a> {
    metadata: *const TypeMetadata,
    witnesses: &'a ValueWitnessTable,
    align: usize,
}

impl Contents<'_> {
    /// # Safety
    ///
    /// `metadata` is null, or is part of a valid `FullTypeMetadata`.
    unsafe fn of(metadata: *const TypeMetadata, function: &str) -> Self {
        let pointer = required(metadata, function, "the metadata");
        // SAFETY: `required` ruled out null, so `pointer` is the field of a `FullTypeMetadata`, which starts
        // that far before it. Valid metadata points at a witness table that outlives its boxes.
        let witnesses = unsafe {
            let full = pointer.byte_sub(offset_of!(FullTypeMetadata, metadata));
            let table = full.cast::<FullTypeMetadata>().as_ref().value_witnesses;
            required(table, function, "the value witness table").as_ref()
        };
        Self { metadata, witnesses, align: alignment(witnesses.flags as usize & 0xff, function) }
    }

    fn pair(&self, object: *mut HeapObject) -> BoxPair {
        BoxPair { object, value: object.wrapping_byte_add(value_offset(self.align)).cast() }
    }

    fn allocate(&self, function: &str) -> BoxPair {
        let size = self.witnesses.size;
        let Some(total) = size.checked_add(value_offset(self.align)) else {
            fatal!("{function}: the size of a box for {size} bytes overflows");
        };
        self.pair(new_object(self.metadata.cast(), total, self.align, function))
    }
}

fn value_offset(align: usize) -> usize {
    size_of::<HeapObject>().next_multiple_of(align)
}

/// # Safety
///
/// Nothing refers to the box any more, and its value is initialised.
#[inline(never)]
unsafe fn destroy_box(object: *mut HeapObject) {
    // SAFETY: a box's first word is the metadata of its value, whose witness destroys that value once.
    with_room(|| unsafe {
        let contents = Contents::of((*object).metadata.cast(), "swift_releaseBox");
        let Some(destroy) = contents.witnesses.destroy else {
            fatal!("swift_releaseBox: the type has no `destroy` witness");
        };
        destroy(contents.pair(object).value, contents.metadata);
        swift_deallocBox(object);
    });
}

/// Allocates a box with a count of 1 and an uninitialised value. Failure is fatal.
#[export(swiftcall)]
pub unsafe extern "C" fn swift_allocBox(metadata: *const TypeMetadata) -> BoxPair {
    // SAFETY: `of` needs null or valid metadata, and every entry point requires valid metadata.
    unsafe { Contents::of(metadata, "swift_allocBox") }.allocate("swift_allocBox")
}

/// Returns the box in `*slot` and its value. A shared box is first replaced by a copy, and released.
/// `mask` is the value's alignment minus 1.
#[export(swiftcall)]
pub unsafe extern "C" fn swift_makeBoxUnique(
    slot: *mut *mut HeapObject,
    metadata: *const TypeMetadata,
    mask: usize,
) -> BoxPair {
    const NAME: &str = "swift_makeBoxUnique";
    // SAFETY: `copy` needs a value of this type and room for one. The box in the slot has the first,
    // and the new box the second. The release gives up the reference that the slot owned.
    unsafe {
        let contents = Contents::of(metadata, NAME);
        if value_offset(alignment(mask, NAME)) != value_offset(contents.align) {
            fatal!("{NAME}: the mask {mask:#x} does not fit a type aligned to {}", contents.align);
        }
        let object = required(required(slot, NAME, "the slot").read(), NAME, "the box");
        let old = contents.pair(object.as_ptr());
        if object.as_ref().refcount.is_unique() {
            return old;
        }
        let Some(copy) = contents.witnesses.initialize_with_copy else {
            fatal!("{NAME}: the type has no `initialize_with_copy` witness");
        };
        let new = contents.allocate(NAME);
        copy(new.value, old.value, metadata);
        slot.write(new.object);
        swift_releaseBox(old.object);
        new
    }
}

/// Gives up a reference to a box. The last one destroys the value and frees the box.
#[export]
pub unsafe extern "C" fn swift_releaseBox(object: *mut HeapObject) {
    let object = required(object, "swift_releaseBox", "the box");
    // SAFETY: the reference that this call gives up keeps the count alive until then. `release` is true
    // only once none is left, as `destroy_box` needs.
    unsafe {
        if (*object.as_ptr()).refcount.release(1) {
            destroy_box(object.as_ptr());
        }
    }
}

/// Frees a box without destroying its value. The empty box stays.
#[export]
pub unsafe extern "C" fn swift_deallocBox(object: *mut HeapObject) {
    let object = required(object, "swift_deallocBox", "the box");
    // SAFETY: a box is allocated as an object is, and the size and the mask are ignored.
    unsafe { swift_deallocClassInstance(object.as_ptr(), 0, 0) }
}

/// The one box for all values of size 0. It is immortal, and its metadata is null.
#[export]
pub extern "C" fn swift_allocEmptyBox() -> *mut HeapObject {
    static mut EMPTY: HeapObject =
        HeapObject { metadata: ptr::null(), refcount: RefCount::new(DO_NOT_FREE | IMMORTAL) };
    &raw mut EMPTY
}
