//! What is done to an instance one class at a time, from the subclass up to the root.

use super::context::enter_from_swift;
use super::placement::Origin;
use super::raw::{self, HeapObject};
use super::{Class, Instance};
use core::ptr::NonNull;

/// The properties that `C` adds.
///
/// # Safety
///
/// `object` has the extent of an instance of `C`.
#[inline]
pub(super) unsafe fn properties<C: Class>(object: NonNull<HeapObject>) -> NonNull<C> {
    // SAFETY: the offset must stay within the allocation, and an instance reaches to `PLACEMENT.end`.
    unsafe { object.byte_add(C::PLACEMENT.offset).cast() }
}

/// Moves the properties of each class to their place in `object`.
///
/// # Safety
///
/// `values` is initialised, and is not used or dropped again. `object` is another block, with the
/// size and the alignment of an instance of `C`.
#[inline]
pub(super) unsafe fn initialise<C: Class>(object: NonNull<HeapObject>, values: *const Instance<C>) {
    if !matches!(C::PLACEMENT.origin, Origin::Root) {
        // SAFETY: each level is read once, and `PLACEMENT` gives it an aligned place of its own. The
        // `Base` of every class but the root is the `Instance` of its superclass.
        unsafe {
            properties::<C>(object)
                .copy_from_nonoverlapping(NonNull::from(&(*values).properties), 1);
            initialise::<C::Super>(object, (&raw const (*values).base).cast());
        }
    }
}

#[unsafe(naked)]
pub(super) unsafe extern "C" fn destructor<C: Class>() {
    enter_from_swift!(destroy::<C>)
}

#[unsafe(naked)]
pub(super) unsafe extern "C" fn ivar_destroyer<C: Class>() {
    enter_from_swift!(drop_own_properties::<C>)
}

/// # Safety
///
/// `object` is a whole instance of `C` that nothing refers to any more.
unsafe extern "C" fn destroy<C: Class>(object: NonNull<HeapObject>) {
    match C::PLACEMENT.origin {
        // SAFETY: without the properties of `C`, what remains is a whole instance of the superclass.
        Origin::Rust => unsafe {
            drop_own_properties::<C>(object);
            destroy::<C::Super>(object);
        },
        // SAFETY: nothing else reads the header, and Swift's destructor takes an instance of its
        // class. As one, it cannot lead a `deinit` to an override whose properties are gone.
        Origin::Swift => unsafe {
            (*object.as_ptr()).metadata = C::METADATA;
            raw::run_destructor(object);
        },
        // SAFETY: the header is intact, and no property is left. The size and the mask are ignored.
        Origin::Root => unsafe { raw::swift_deallocClassInstance(object.as_ptr(), 0, 0) },
    }
}

/// # Safety
///
/// The properties that `C` adds to `object` are initialised, and are not used again.
unsafe extern "C" fn drop_own_properties<C: Class>(object: NonNull<HeapObject>) {
    // SAFETY: `drop_in_place` needs a valid value that is then left alone, as this function requires.
    unsafe { properties::<C>(object).drop_in_place() }
}
