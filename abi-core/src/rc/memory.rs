//! Where a block comes from: a pool if it is small, and otherwise the global allocator.
//!
//! A host and its plugins each have a copy of this library, with its own pools and allocator, so
//! every block leads to the [`FreeFn`] of the copy that made it. Copies from different releases
//! meet in this way. These can therefore never change: which layouts are pooled and at what size,
//! the alignment of a page, and where the function is. Bare metal has no pools.

use super::{AllocError, Counter, pools, unpooled};
use crate::system::IS_BARE_METAL;
use core::alloc::Layout;
use core::ptr::NonNull;

/// Frees a block that nothing uses any more. A pooled block has this function at the start of its
/// page, and passes the size of its class and 0. Any other has it at its end, and passes its layout.
pub(super) type FreeFn = unsafe extern "C" fn(block: NonNull<u8>, size: usize, align: usize);

const STEP: usize = 8;
pub(super) const CLASSES: usize = 32;
/// The strictest alignment that is pooled.
pub(super) const MAX_ALIGN: usize = 16;

/// A pooled size: a multiple of 8, up to 256.
#[derive(Clone, Copy)]
pub(super) struct Class(usize);

impl Class {
    #[inline(always)]
    fn of(layout: Layout) -> Option<Self> {
        // Padding makes the size of a 16-aligned block a multiple of 16, so neighbours are aligned.
        let index = (layout.pad_to_align().size() - 1) / STEP;
        (!IS_BARE_METAL && index < CLASSES && layout.align() <= MAX_ALIGN).then_some(Self(index))
    }

    /// The class that has this [`size`](Self::size).
    pub(super) fn with_size(size: usize) -> Self {
        Self(size / STEP - 1)
    }

    pub(super) fn all() -> impl Iterator<Item = Self> {
        (0..CLASSES).map(Self)
    }

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.0
    }

    #[inline(always)]
    pub(super) fn size(self) -> usize {
        (self.0 + 1) * STEP
    }
}

/// A block that starts with a count, so its size is never zero. Dropping this frees it.
pub(super) struct Block<C: Counter> {
    start: NonNull<C>,
    layout: Layout,
}

impl<C: Counter> Block<C> {
    /// Allocates a block, and writes a count of 1 at its start.
    #[inline(always)]
    pub(super) fn new(layout: Layout) -> Result<Self, AllocError> {
        assert!(layout.size() >= size_of::<C>() && layout.align() >= align_of::<C>());
        let start = match Class::of(layout) {
            Some(class) => pools::allocate(class, C::CROSSES_THREADS),
            None => Some(unpooled::allocate(layout)?),
        };
        let start = start.ok_or(AllocError::OutOfMemory)?.cast::<C>();
        // SAFETY: the block is fresh and fits a count.
        unsafe { start.write(C::one()) };
        Ok(Self { start, layout })
    }

    /// # Safety
    ///
    /// `start` came from `into_raw` of a block with this layout, in any copy of this library, and on
    /// this thread unless the count is atomic. The caller is its only owner.
    #[inline(always)]
    pub(super) unsafe fn from_raw<T>(start: NonNull<T>, layout: Layout) -> Self {
        Self { start: start.cast(), layout }
    }

    #[inline(always)]
    pub(super) fn start<T>(&self) -> NonNull<T> {
        self.start.cast()
    }

    #[inline(always)]
    pub(super) fn into_raw<T>(self) -> NonNull<T> {
        core::mem::ManuallyDrop::new(self).start()
    }
}

impl<C: Counter> Drop for Block<C> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: we own the block, and `new` chose its source by the same test, in whichever copy
        // it ran. Without an atomic count, `from_raw` requires the thread that made the block.
        unsafe {
            match Class::of(self.layout) {
                Some(class) => pools::free(self.start(), class, C::CROSSES_THREADS),
                None => unpooled::free(self.start(), self.layout),
            }
        }
    }
}

/// Returns the memory that this thread keeps for later counted blocks to the global allocator.
///
/// This is seldom needed: the amount is bounded, and a thread returns it when it ends.
pub fn trim() {
    pools::trim();
}
