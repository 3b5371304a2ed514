//! The order in which objects were made, which lets a collection take only the younger ones.

use super::cycle::shrink;
use super::error::AllocError;
use crate::gc::space::Space;
use crate::gc::space::batch::Batch;
use crate::gc::space::class::{CLASSES, Class};
use crate::gc::space::cursor::Cursor;
use alloc::vec::Vec;
use core::iter;

/// A moment that parts older objects from younger ones.
#[derive(Clone, Copy, Default)]
pub(crate) struct Boundary {
    /// No younger object is logged before this place.
    pub(crate) position: usize,
    /// The clock, which has just ticked unless no cursor held a claim.
    pub(crate) time: u64,
}

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) batch: Batch,
    /// When the slots were claimed, or `SURVIVED`.
    claimed_at: u64,
}

/// Stands for the time of objects that a collection has reached. No boundary in use parts those.
const SURVIVED: u64 = u64::MAX;

impl Entry {
    pub(crate) fn of_survivors(batch: Batch) -> Self {
        Self { batch, claimed_at: SURVIVED }
    }

    pub(crate) fn has_survived(self) -> bool {
        self.claimed_at == SURVIVED
    }
}

/// Has every object once. A claim enters the log when its cursor is done with it.
pub(crate) struct Ages {
    pub(crate) log: Vec<Entry>,
    /// The last young or full collection. What is older than this is *old*.
    pub(crate) old: Boundary,
    /// By class, the claim that the cursor is working through.
    claims: [Option<Entry>; CLASSES],
    /// A bit for each of those that is there.
    open: u64,
}

impl Default for Ages {
    fn default() -> Self {
        Self { log: Vec::new(), old: Boundary::default(), claims: [None; CLASSES], open: 0 }
    }
}

impl Ages {
    /// Comes before each claim, so that closing claims never needs memory.
    #[inline]
    pub(crate) fn reserve(&mut self) -> Result<(), AllocError> {
        self.log.try_reserve(CLASSES + 1).or(Err(AllocError::OutOfMemory))
    }

    /// The classes whose cursors have a claim.
    #[inline]
    pub(crate) fn open_classes(&self) -> impl Iterator<Item = Class> + use<> {
        let mut left = self.open;
        iter::from_fn(move || {
            let index = (left != 0).then(|| left.trailing_zeros() as usize)?;
            left &= left - 1;
            Some(Class::at(index))
        })
    }

    /// Whether the cursor has a claim that was made at `time` or later.
    #[inline]
    pub(crate) fn has_claimed_since(&self, class: Class, time: u64) -> bool {
        self.claims[class.index()].is_some_and(|claim| claim.claimed_at >= time)
    }

    /// Notes what a cursor has just claimed.
    #[inline]
    pub(crate) fn open(&mut self, class: Class, cursor: &Cursor, now: u64) {
        self.claims[class.index()] = Some(Entry { batch: cursor.vacant(), claimed_at: now });
        self.open |= 1 << class.index();
    }

    /// Logs what a cursor has handed out of its claim.
    #[inline]
    pub(crate) fn close(&mut self, class: Class, cursor: &Cursor) {
        self.open &= !(1 << class.index());
        if let Some(claim) = self.claims[class.index()].take() {
            self.add(claim.batch.without(cursor.vacant()), claim.claimed_at);
        }
    }

    #[inline]
    pub(crate) fn add(&mut self, batch: Batch, claimed_at: u64) {
        if !batch.is_empty() {
            self.log.push(Entry { batch, claimed_at });
        }
    }

    /// Moves the boundary and the entries after it so that exactly the younger objects follow it.
    /// Returns `None` if there is no memory. No cursor may hold a claim.
    pub(crate) fn divide(&mut self, boundary: &mut Boundary, space: &Space) -> Option<()> {
        for index in boundary.position..self.log.len() {
            let Entry { batch, claimed_at } = self.log[index];
            if claimed_at >= boundary.time {
                continue;
            }
            self.log.try_reserve(1).ok()?;
            // No claim lasts while the low half of the clock wraps, and this one spans the boundary.
            // SAFETY: a logged object is allocated.
            let older =
                space.select(batch, |it| unsafe { it.as_ref() }.reserved0 < boundary.time as u32);
            if older.is_empty() {
                self.log[index].claimed_at = boundary.time;
            } else {
                self.add(batch.without(older), boundary.time);
                self.log[index].batch = older;
                self.log.swap(index, boundary.position);
                boundary.position += 1;
            }
        }
        Some(())
    }

    /// Makes every object old. No cursor may hold a claim.
    pub(crate) fn promote(&mut self, now: u64) {
        self.old = Boundary { position: self.log.len(), time: now };
    }

    /// After a full collection. It needs no memory, since each word had an entry before.
    pub(crate) fn restart(&mut self, space: &Space, spare: usize) {
        self.log.clear();
        space.batches().for_each(|batch| self.log.push(Entry::of_survivors(batch)));
        shrink(&mut self.log, spare / size_of::<Entry>() / 64);
    }
}
