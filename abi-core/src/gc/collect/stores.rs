//! The objects whose recording cells have been written, in the order of their latest stores.

use crate::gc::object::ObjectHeader;
use alloc::vec::Vec;
use core::ptr::NonNull;

/// The bits of `gc_flags` above these hold the place of an object's entry. They are only a hint,
/// which is checked against the entry, so nothing needs to clear them.
pub(crate) const FLAG_BITS: u32 = 2;

#[derive(Clone, Copy)]
struct Store {
    /// `None` once a later entry stands for the object.
    object: Option<NonNull<ObjectHeader>>,
    time: u64,
}

/// Every listed object is allocated.
#[derive(Default)]
pub(crate) struct Stores {
    entries: Vec<Store>,
    /// Whether a store went unrecorded for lack of memory.
    pub(crate) incomplete: bool,
}

impl Stores {
    /// Says whether there was memory for the record.
    ///
    /// # Safety
    ///
    /// The object is allocated, and nothing holds a reference to its header.
    #[inline]
    pub(crate) unsafe fn record(&mut self, object: NonNull<ObjectHeader>, now: u64) -> bool {
        // SAFETY: the object is allocated, as this function requires.
        let place = (unsafe { object.as_ref() }.gc_flags >> FLAG_BITS) as usize;
        let is_last = place + 1 == self.entries.len();
        match self.entries.get_mut(place).filter(|entry| entry.object == Some(object)) {
            Some(entry) if is_last || entry.time == now => {
                entry.time = now;
                return true;
            }
            Some(entry) => entry.object = None,
            None => {}
        }
        let has_room = self.entries.len() < self.entries.capacity() || self.make_room();
        if has_room {
            // SAFETY: as this function requires.
            unsafe { set_place(object, self.entries.len()) };
            self.entries.push(Store { object: Some(object), time: now });
        }
        has_room
    }

    #[cold]
    fn make_room(&mut self) -> bool {
        self.retain_since(0, |_| true);
        self.incomplete |= self.entries.try_reserve(self.entries.len().max(64)).is_err();
        !self.incomplete
    }

    pub(crate) fn clear(&mut self) {
        self.entries.clear();
    }

    fn first_since(&self, time: u64) -> usize {
        self.entries.partition_point(|entry| entry.time < time)
    }

    /// The objects that were written at `time` or later.
    pub(crate) fn since(&self, time: u64) -> impl Iterator<Item = NonNull<ObjectHeader>> + Clone {
        self.entries[self.first_since(time)..].iter().filter_map(|entry| entry.object)
    }

    /// Of the objects that were written at `time` or later, forgets those that `keep` rejects.
    pub(crate) fn retain_since(&mut self, time: u64, keep: impl Fn(NonNull<ObjectHeader>) -> bool) {
        let first = self.first_since(time);
        let mut kept = first;
        for index in first..self.entries.len() {
            let entry = self.entries[index];
            if let Some(object) = entry.object.filter(|&object| keep(object)) {
                // SAFETY: a listed object is allocated, and no reference to a header is ever kept.
                unsafe { set_place(object, kept) };
                self.entries[kept] = entry;
                kept += 1;
            }
        }
        self.entries.truncate(kept);
    }
}

/// # Safety
///
/// The object is allocated, and nothing holds a reference to its header.
#[inline]
unsafe fn set_place(object: NonNull<ObjectHeader>, place: usize) {
    // SAFETY: the header is there and not borrowed, as this function requires.
    let flags = unsafe { &mut (*object.as_ptr()).gc_flags };
    *flags = *flags % (1 << FLAG_BITS) + ((place as u32) << FLAG_BITS);
}
