//! The cells behind weak pointers, and their clearing.

use super::bond::{self, Bond};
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

/// Whether an object in the list of weak cells is an entry, which starts with a [`Bond`].
///
/// # Safety
///
/// The object is allocated.
#[inline]
pub(super) unsafe fn is_entry(listed: Target) -> bool {
    const { assert!(size_of::<Bond>() > size_of::<[WeakCell<Target>; 2]>()) };
    // SAFETY: an allocated object has a header.
    Some(unsafe { listed.as_ref() }.size_bytes as usize) != WeakCell::<Target>::SIZE
}

/// After marking, clears each cell whose target is dead, settles each entry, and stops watching those
/// that are done.
///
/// A target is older than its cell, so a partial collection passes over the cells before `from`.
pub(super) fn clear_dead(cells: &mut Vec<NonNull<ObjectHeader>>, from: usize, space: &Space) {
    let done = cells.extract_if(from.., |&mut cell| {
        // SAFETY: a listed object is allocated, and the sweep is still to come.
        if let Some(done) = unsafe { is_entry(cell).then(|| bond::settle(cell, space)) } {
            return done;
        }
        if space.is_white(cell) {
            return true;
        }
        // SAFETY: what is no entry is a weak cell, and this one is live.
        let WeakCell { target } = unsafe { &*WeakCell::<Target>::value(cell) };
        target.update(|target| target.filter(|&target| !space.is_white(target)));
        target.get().is_none()
    });
    done.for_each(drop);
}
