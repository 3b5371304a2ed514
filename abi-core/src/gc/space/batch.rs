//! Some objects that lie together, which can be coloured and freed without a look at the others.

use super::Space;
use super::large::Colour;
use super::small::{Occupancy, Relist};
use crate::gc::object::ObjectHeader;
use core::iter;
use core::ptr::NonNull;

/// Slots that one word of a bitmap covers, or one large object. All hold objects.
#[derive(Clone, Copy)]
pub(crate) struct Batch {
    /// The first of the word's 64 slots.
    start: *mut u8,
    bits: u64,
}

impl Batch {
    pub(super) fn of_word(start: *mut u8, bits: u64) -> Self {
        Self { start, bits }
    }

    pub(crate) fn of_large(object: NonNull<u8>) -> Self {
        Self { start: object.as_ptr(), bits: 1 }
    }

    pub(crate) fn is_empty(self) -> bool {
        self.bits == 0
    }

    pub(crate) fn len(self) -> usize {
        self.bits.count_ones() as usize
    }

    pub(crate) fn without(self, other: Self) -> Self {
        Self { bits: self.bits & !other.bits, ..self }
    }

    fn members(self, slot_size: usize) -> impl Iterator<Item = (u64, NonNull<ObjectHeader>)> {
        let mut left = self.bits;
        iter::from_fn(move || {
            let slot = (left != 0).then(|| left.trailing_zeros() as usize)?;
            left &= left - 1;
            Some((1 << slot, NonNull::new(self.start.wrapping_add(slot * slot_size).cast())?))
        })
    }
}

/// The colours of a batch.
pub(crate) struct Census {
    pub(crate) white: Batch,
    /// The amount of those objects, and of the others.
    pub(crate) lost: Occupancy,
    pub(crate) kept: Occupancy,
}

impl Space {
    /// Every object, in as few batches as can be. No cursor may hold a claim.
    pub(crate) fn batches(&self) -> impl Iterator<Item = Batch> {
        let small = self.small.blocks().flat_map(|(block, _)| {
            let words = block.used.iter().enumerate().filter(|(_, used)| used.get() != 0);
            words.map(|(word, used)| Batch::of_word(block.start_of_word(word), used.get()))
        });
        small
            .chain(self.large.iter(Colour::Black).map(|large| Batch::of_large(large.object.cast())))
    }

    #[inline]
    fn slot_size(&self, batch: Batch) -> usize {
        match self.slot(batch.start.addr()) {
            Some(slot) => slot.class().slot_size(),
            None => self.large.get(batch.start.addr()).map_or(0, |large| large.layout.size()),
        }
    }

    #[inline]
    pub(crate) fn objects(&self, batch: Batch) -> impl Iterator<Item = NonNull<ObjectHeader>> {
        batch.members(self.slot_size(batch)).map(|(_, object)| object)
    }

    /// The objects of `batch` that `keep` accepts.
    #[inline]
    pub(crate) fn select(
        &self,
        batch: Batch,
        mut keep: impl FnMut(NonNull<ObjectHeader>) -> bool,
    ) -> Batch {
        let kept = batch.members(self.slot_size(batch)).filter(|&(_, object)| keep(object));
        Batch { bits: kept.fold(0, |bits, (bit, _)| bits | bit), ..batch }
    }

    /// As `select`, for an answer that never turns from no to yes: a small object that `keep` has
    /// rejected is tagged, and is not read again.
    #[inline]
    pub(crate) fn select_untagged(
        &self,
        batch: Batch,
        keep: impl FnMut(NonNull<ObjectHeader>) -> bool,
    ) -> Batch {
        let Some(slot) = self.slot(batch.start.addr()) else { return self.select(batch, keep) };
        let tagged = &slot.block().tagged[slot.word];
        let kept = self.select(Batch { bits: batch.bits & !tagged.get(), ..batch }, keep);
        tagged.update(|others| others | batch.without(kept).bits);
        kept
    }

    /// Makes the objects white or black.
    #[inline(always)]
    pub(crate) fn paint(&self, batch: Batch, colour: Colour) {
        let white = if colour == Colour::White { batch.bits } else { 0 };
        if let Some(slot) = self.slot(batch.start.addr()) {
            slot.white().update(|others| others & !batch.bits | white);
        } else if let Some(large) = self.large.get(batch.start.addr()).filter(|_| !batch.is_empty())
        {
            large.colour.set(colour);
        }
    }

    #[inline(always)]
    pub(crate) fn census(&self, batch: Batch) -> Census {
        let address = batch.start.addr();
        let (white, size) = match self.slot(address) {
            Some(slot) => (slot.white().get(), slot.class().slot_size()),
            None => self.large.get(address).map_or((0, 0), |large| {
                ((large.colour.get() == Colour::White).into(), large.layout.size())
            }),
        };
        Census {
            white: Batch { bits: batch.bits & white, ..batch },
            lost: Occupancy::of_bits(batch.bits & white, size),
            kept: Occupancy::of_bits(batch.bits & !white, size),
        }
    }

    /// Frees the objects, which are dead. No cursor may hold a claim.
    #[inline]
    pub(crate) fn free(&mut self, batch: Batch, relist: Relist) {
        if !batch.is_empty() && !self.small.free(batch.start.addr(), batch.bits, relist) {
            self.large.free(batch.start.addr());
        }
    }
}
