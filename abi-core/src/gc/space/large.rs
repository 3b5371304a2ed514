//! The space of large objects, each a separate allocation from the global allocator.

use super::poison::poison;
use super::small::{Disposal, Occupancy};
use crate::gc::object::ObjectHeader;
use crate::sanitizer;
use crate::system::{AddressMap, pages};
use alloc::alloc::{Layout, alloc, alloc_zeroed, dealloc};
use core::cell::Cell;
use core::ptr::NonNull;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Colour {
    /// Allocated, and reached if a collection is running.
    Black,
    /// Not reached yet by the running collection.
    White,
    /// Dead, but kept from reuse by stress mode.
    Quarantined,
}

/// Owns the memory of one object.
pub(crate) struct LargeObject {
    pub(crate) object: NonNull<ObjectHeader>,
    pub(crate) layout: Layout,
    pub(crate) colour: Cell<Colour>,
}

impl Drop for LargeObject {
    fn drop(&mut self) {
        let start = self.object.as_ptr().cast();
        sanitizer::unpoison(start, self.layout.size());
        // SAFETY: the memory was allocated with this layout, and its object is dead.
        unsafe { dealloc(start, self.layout) };
    }
}

#[derive(Default)]
pub(crate) struct LargeSpace {
    objects: AddressMap<usize, LargeObject>,
}

impl LargeSpace {
    /// `layout` is not empty, since it has room for a header.
    pub(crate) fn allocate(&mut self, layout: Layout, zeroed: bool) -> Option<NonNull<u8>> {
        assert!(layout.size() > 0);
        self.objects.try_reserve(1).ok()?;
        // SAFETY: the size is not zero.
        let start =
            NonNull::new(unsafe { if zeroed { alloc_zeroed(layout) } else { alloc(layout) } })?;
        let large = LargeObject { object: start.cast(), layout, colour: Cell::new(Colour::Black) };
        self.objects.insert(start.addr().get(), large);
        Some(start)
    }

    /// The object that starts at `address`.
    pub(crate) fn get(&self, address: usize) -> Option<&LargeObject> {
        self.objects.get(&address)
    }

    /// Marks and returns the object that starts at `address`, if there is one and it is white.
    pub(crate) fn take_white(&self, address: usize) -> Option<NonNull<ObjectHeader>> {
        let large = self.get(address).filter(|large| large.colour.get() == Colour::White)?;
        large.colour.set(Colour::Black);
        Some(large.object)
    }

    /// Frees the object that starts at `address`.
    pub(crate) fn free(&mut self, address: usize) {
        self.objects.remove(&address);
    }

    /// The objects of this colour.
    pub(crate) fn iter(&self, colour: Colour) -> impl Iterator<Item = &LargeObject> {
        self.objects.values().filter(move |large| large.colour.get() == colour)
    }

    pub(crate) fn resident_bytes(&self) -> usize {
        self.objects.values().map(|large| large.layout.size()).sum()
    }

    /// Moves every object of one colour to another.
    pub(crate) fn recolour(&self, from: Colour, to: Colour) {
        self.iter(from).for_each(|large| large.colour.set(to));
    }

    /// The objects that the running collection has reached.
    pub(crate) fn marked(&self) -> Occupancy {
        let each =
            self.iter(Colour::Black).map(|large| Occupancy::of_slots(1, large.layout.size()));
        each.fold(Occupancy::default(), Occupancy::plus)
    }

    /// Frees every white object.
    ///
    /// An allocator tends to keep what it is given, so beyond `spare` bytes the pages go straight
    /// back to the system.
    pub(crate) fn sweep(&mut self, disposal: Disposal, mut spare: usize) {
        self.objects.retain(|_, large| {
            let size = large.layout.size();
            match (large.colour.get(), disposal) {
                (Colour::Black, _) => {}
                (Colour::Quarantined, _) => return disposal == Disposal::Quarantine,
                (Colour::White, Disposal::Reuse) => {
                    if spare == 0 {
                        // SAFETY: the object is dead, and its memory is still ours.
                        unsafe { pages::discard(large.object.cast(), size) };
                    }
                    spare = spare.saturating_sub(size);
                    return false;
                }
                (Colour::White, _) => {
                    // SAFETY: the object is dead, and its destructor has run.
                    unsafe { poison(large.object, size) };
                    sanitizer::poison(large.object.as_ptr().cast(), size);
                    large.colour.set(Colour::Quarantined);
                }
            }
            true
        });
        // Walking a table costs its capacity. `shrink_to` would abort where allocation fails.
        if self.objects.capacity() > 8 * self.objects.len() + 1024 {
            let mut smaller = AddressMap::default();
            if smaller.try_reserve(2 * self.objects.len()).is_ok() {
                smaller.extend(self.objects.drain());
                self.objects = smaller;
            }
        }
    }
}
