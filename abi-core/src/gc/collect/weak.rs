//! The cells behind weak pointers, and their clearing.

use crate::AbiLayout;
use crate::gc::object::{ObjectHeader, Sealed};
use crate::gc::space::Space;
use crate::layout::Niche;
use crate::trace::{Pointers, Trace, Tracer};
use alloc::vec::Vec;
use core::cell::Cell;
use core::ptr::NonNull;

pub(crate) type Target = NonNull<ObjectHeader>;

/// A small object that hides its target from the marker.
#[derive(AbiLayout)]
#[repr(C)]
#[abi(rename = "GcWeakCell")]
pub(crate) struct WeakCell<P: Niche> {
    /// Null once the object has been collected. Only the collector may write it.
    pub(crate) target: Cell<Option<P>>,
}

// SAFETY: the target is left out on purpose: `clear_dead` forgets it before it is freed.
unsafe impl Trace<'_> for WeakCell<Target> {
    const POINTERS: Pointers = Pointers::NONE;

    fn trace<V: Tracer>(&self, _: &mut V) {}
}

/// After marking, clears each cell whose target is dead, and stops watching those that are done.
///
/// A target is older than its cell, so a partial collection passes over the cells before `from`.
pub(super) fn clear_dead(cells: &mut Vec<NonNull<ObjectHeader>>, from: usize, space: &Space) {
    let done = cells.extract_if(from.., |&mut cell| {
        if space.is_white(cell) {
            return true;
        }
        // SAFETY: the list holds only weak cells, and this one is live.
        let WeakCell { target } = unsafe { &*WeakCell::<Target>::value(cell) };
        target.update(|target| target.filter(|&target| !space.is_white(target)));
        target.get().is_none()
    });
    done.for_each(drop);
}
