//! Young collections and steps for compiled code.

use super::shared;
use crate::gc::collect::mark::type_of;
use crate::gc::{Heap, ObjectHeader};
use core::ptr::NonNull;

/// Lets this thread's heap rely on [`IMMUTABLE`] and [`BARRIER`] from now on, also after a shutdown.
///
/// It then makes young collections where they pay, and heeds [`Heap::set_max_pause`]. Each of those
/// scans the old objects of every other type that has slots, Rust types included.
///
/// # Safety
///
/// For all objects of this thread's heap:
///
/// - An object is *filled* at the first call after its allocation that may allocate or collect.
/// - From then on, the slots of an `IMMUTABLE` object do not change, and each store of a pointer into a
///   `BARRIER` object has a [`write_barrier`] before or after it, with no such call between the two.
/// - A trace function is correct for as long as its object is allocated, even if that is unreachable.
///
/// [`IMMUTABLE`]: crate::gc::ObjectType::IMMUTABLE
/// [`BARRIER`]: crate::gc::ObjectType::BARRIER
pub unsafe fn use_declarations() {
    Heap::shared().collector.configure(|pacer| pacer.has_generations = true);
}

/// Tells the collector of a store into `object`. It never collects, and passes over an object whose
/// type declares nothing.
///
/// # Safety
///
/// The object is allocated in this thread's heap, and no trace function or destructor is the caller.
#[inline]
pub unsafe fn write_barrier(object: NonNull<ObjectHeader>) {
    // SAFETY: the object is allocated, as this function requires, so it has a header and a type, and
    // its heap is there. No reference to a header is ever kept.
    unsafe {
        if object.as_ref().reserved0 == 0
            && type_of(object).is_declared()
            && let Some(heap) = shared::current()
            && heap.stores.borrow_mut().record(object, heap.now())
        {
            // The next boundary clears this.
            (*object.as_ptr()).reserved0 = 1;
        }
    }
}
