//! The fast path of allocation, which C headers inline too.

use super::batch::Batch;
use super::class::Class;
use super::prefetch;
use super::small::Occupancy;
use crate::{AbiLayout, sanitizer};
use core::cell::Cell;
use core::ptr::{self, NonNull};

/// Up to 64 free slots of one size, claimed together so that allocation touches nothing else.
#[derive(AbiLayout, Debug)]
#[repr(C)]
#[abi(rename = "RtCursor")]
pub struct Cursor {
    /// Bit `n` is set if the slot at `start + n * slot_size` may be taken. Taking it clears the bit.
    pub(super) vacant: Cell<u64>,
    /// The first of the 64 slots.
    pub(super) start: Cell<*mut u8>,
    /// The bytes in a slot, header included.
    slot_size: usize,
}

impl Cursor {
    pub(crate) fn new(class: Class) -> Self {
        Self {
            vacant: Cell::new(0),
            start: Cell::new(ptr::null_mut()),
            slot_size: class.slot_size(),
        }
    }

    #[inline(always)]
    pub(crate) fn slot_size(&self) -> usize {
        self.slot_size
    }

    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.vacant.get() == 0
    }

    /// Hands out the lowest claimed slot, uninitialised.
    #[inline(always)]
    pub(crate) fn take(&self) -> Option<NonNull<u8>> {
        // SAFETY: the cursor has a slot, that is its size, and the guard is dropped at once.
        (!self.is_empty()).then(|| unsafe { self.begin_taking(self.slot_size) }.0)
    }

    /// As `take`, but the cursor moves on only when the guard is dropped.
    ///
    /// If that comes after the object is written, a loop can keep the cursor in a register. A constant
    /// size saves a load and a multiplication.
    ///
    /// # Safety
    ///
    /// The cursor is not empty, and `slot_size` is its own. The guard is dropped before anything else
    /// uses the heap.
    #[inline(always)]
    pub(crate) unsafe fn begin_taking(&self, slot_size: usize) -> (NonNull<u8>, Taking<'_>) {
        let free = self.vacant.get();
        let offset = free.trailing_zeros() as usize * slot_size;
        // SAFETY: a bit is set, as this function requires, and stands for a slot of this size in the
        // block that `start` points into.
        let slot = unsafe { NonNull::new_unchecked(self.start.get().add(offset)) };
        sanitizer::unpoison(slot.as_ptr(), slot_size);
        // The slots that come next were last touched a whole cycle ago.
        prefetch(slot.as_ptr().wrapping_add(1024));
        (slot, Taking { cursor: self, rest: free & (free - 1) })
    }

    /// The claimed slots that have not been handed out.
    #[inline]
    pub(crate) fn unused(&self) -> Occupancy {
        Occupancy::of_bits(self.vacant.get(), self.slot_size)
    }

    /// The same slots, as a batch.
    #[inline]
    pub(crate) fn vacant(&self) -> Batch {
        Batch::of_word(self.start.get(), self.vacant.get())
    }

    /// Whether the slot at `address` is one of those.
    pub(crate) fn holds(&self, address: usize) -> bool {
        let slot = address.wrapping_sub(self.start.get().addr()) / self.slot_size;
        slot < 64 && self.vacant.get() >> slot & 1 != 0
    }
}

/// Moves a cursor past a slot when it is dropped.
pub(crate) struct Taking<'a> {
    cursor: &'a Cursor,
    rest: u64,
}

impl Drop for Taking<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.cursor.vacant.set(self.rest);
    }
}
