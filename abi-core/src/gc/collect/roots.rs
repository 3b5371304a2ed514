//! The table of what Rust keeps alive between scopes.

use super::error::AllocError;
use crate::gc::object::ObjectHeader;
use alloc::vec::Vec;
use core::ptr;

#[derive(Clone, Copy)]
enum Entry {
    /// Null once all objects have been freed, which a root may outlive.
    Occupied(*mut ObjectHeader),
    /// Holds the index of the next vacant entry, or the length of the table.
    Vacant(usize),
}

impl Entry {
    #[inline]
    fn object(self) -> *mut ObjectHeader {
        match self {
            Self::Occupied(object) => object,
            Self::Vacant(_) => ptr::null_mut(),
        }
    }
}

/// The objects that roots hold.
#[derive(Default)]
pub(crate) struct RootTable {
    entries: Vec<Entry>,
    first_vacant: usize,
}

impl RootTable {
    #[inline]
    pub(crate) fn insert(&mut self, object: *mut ObjectHeader) -> Result<usize, AllocError> {
        let index = self.first_vacant;
        if let Some(&Entry::Vacant(next)) = self.entries.get(index) {
            self.entries[index] = Entry::Occupied(object);
            self.first_vacant = next;
        } else {
            self.append(object)?;
        }
        Ok(index)
    }

    #[cold]
    fn append(&mut self, object: *mut ObjectHeader) -> Result<(), AllocError> {
        self.entries.try_reserve(1).or(Err(AllocError::OutOfMemory))?;
        self.entries.push(Entry::Occupied(object));
        self.first_vacant = self.entries.len();
        Ok(())
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> *mut ObjectHeader {
        self.entries[index].object()
    }

    #[inline]
    pub(crate) fn remove(&mut self, index: usize) {
        self.entries[index] = Entry::Vacant(self.first_vacant);
        self.first_vacant = index;
    }

    fn occupied(&self) -> usize {
        self.entries.iter().filter(|entry| matches!(entry, Entry::Occupied(_))).count()
    }

    /// Once most entries are vacant, drops those at the end and has the lowest reused first.
    pub(crate) fn compact(&mut self) {
        if self.entries.len() <= 4 * self.occupied() + 64 {
            return;
        }
        let last = self.entries.iter().rposition(|entry| matches!(entry, Entry::Occupied(_)));
        self.entries.truncate(last.map_or(0, |last| last + 1));
        super::cycle::shrink(&mut self.entries, 64);
        self.first_vacant = self.entries.len();
        for (index, entry) in self.entries.iter_mut().enumerate().rev() {
            if let Entry::Vacant(next) = entry {
                (*next, self.first_vacant) = (self.first_vacant, index);
            }
        }
    }

    /// What each entry holds, with null for a vacant one, so that pacing sees the whole cost.
    pub(crate) fn objects(&self) -> impl Iterator<Item = *mut u8> {
        self.entries.iter().map(|entry| entry.object().cast())
    }

    pub(crate) fn forget_all(&mut self) {
        if self.occupied() == 0 {
            *self = Self::default();
        }
        for entry in &mut self.entries {
            if let Entry::Occupied(object) = entry {
                *object = ptr::null_mut();
            }
        }
    }
}
