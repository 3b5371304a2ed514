//! The table of what Rust keeps alive between scopes.

use super::error::AllocError;
use crate::gc::object::ObjectHeader;
use alloc::vec::Vec;
use core::ptr::{self, NonNull};

#[derive(Clone, Copy)]
enum Entry {
    Object(NonNull<ObjectHeader>),
    /// Holds the index of the next vacant entry, or the length of the table.
    Vacant(usize),
}

/// The objects that roots hold.
#[derive(Default)]
pub(crate) struct RootTable {
    entries: Vec<Entry>,
    first_vacant: usize,
    occupied: usize,
    /// Counts the times that all objects were freed, which ends the roots made before.
    pub(crate) generation: u64,
}

impl RootTable {
    #[inline]
    pub(crate) fn insert(&mut self, object: NonNull<ObjectHeader>) -> Result<usize, AllocError> {
        let index = self.first_vacant;
        if let Some(&Entry::Vacant(next)) = self.entries.get(index) {
            self.entries[index] = Entry::Object(object);
            self.first_vacant = next;
        } else {
            self.append(object)?;
        }
        self.occupied += 1;
        Ok(index)
    }

    #[cold]
    fn append(&mut self, object: NonNull<ObjectHeader>) -> Result<(), AllocError> {
        self.entries.try_reserve(1).or(Err(AllocError::OutOfMemory))?;
        self.entries.push(Entry::Object(object));
        self.first_vacant = self.entries.len();
        Ok(())
    }

    /// The object at `index`, unless all objects have been freed since `generation`.
    #[inline]
    pub(crate) fn get(&self, index: usize, generation: u64) -> Option<NonNull<ObjectHeader>> {
        match self.entries.get(index) {
            Some(&Entry::Object(object)) if self.generation == generation => Some(object),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn remove(&mut self, index: usize) {
        self.entries[index] = Entry::Vacant(self.first_vacant);
        self.first_vacant = index;
        self.occupied -= 1;
    }

    /// Once most entries are vacant, drops those at the end and has the lowest reused first.
    pub(crate) fn compact(&mut self) {
        if self.entries.len() <= 4 * self.occupied + 64 {
            return;
        }
        let last = self.entries.iter().rposition(|entry| matches!(entry, Entry::Object(_)));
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
        self.entries.iter().map(|entry| match entry {
            Entry::Object(object) => object.as_ptr().cast(),
            Entry::Vacant(_) => ptr::null_mut(),
        })
    }

    pub(crate) fn forget_all(&mut self) {
        *self = Self { generation: self.generation + 1, ..Self::default() };
    }
}
