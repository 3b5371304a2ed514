//! Where a block comes from: a pool if it is small, and otherwise the global allocator.

use super::{AllocError, Counter, cache, slab};
use alloc::alloc::{Layout, alloc, dealloc};
use core::cell::Cell;
use core::ptr::NonNull;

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
        (index < CLASSES && layout.align() <= MAX_ALIGN).then_some(Self(index))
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
            Some(class) if C::CROSSES_THREADS => cache::allocate(class),
            Some(class) => slab::allocate(class),
            // SAFETY: the size is not zero.
            None => NonNull::new(unsafe { alloc(layout) }),
        };
        let start = start.ok_or(AllocError::OutOfMemory)?.cast::<C>();
        // SAFETY: the block is fresh and fits a count.
        unsafe { start.write(C::one()) };
        Ok(Self { start, layout })
    }

    /// # Safety
    ///
    /// `start` came from `into_raw` of a block with this layout, on this thread unless the count is
    /// atomic, and the caller is its only owner.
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
        // SAFETY: we own the block, and `new` chose its source by the same test.
        unsafe {
            match Class::of(self.layout) {
                Some(class) if C::CROSSES_THREADS => cache::free(self.start(), class),
                Some(class) => slab::free(self.start(), class),
                None => dealloc(self.start().as_ptr(), self.layout),
            }
        }
    }
}

/// Returns the memory that this thread keeps for later counted blocks to the global allocator.
///
/// This is seldom needed: the amount is bounded, and a thread returns it when it ends.
pub fn trim() {
    slab::trim();
    cache::trim();
}

struct TrimAtExit;

impl Drop for TrimAtExit {
    fn drop(&mut self) {
        EXITING.set(true);
        trim();
    }
}

// The pools themselves have no destructors, so other thread-locals may use them during exit.
std::thread_local! {
    static TRIM_AT_EXIT: TrimAtExit = const { TrimAtExit };
    static EXITING: Cell<bool> = const { Cell::new(false) };
}

/// Whether a pool may keep free memory: only if the end of the thread is still to return it.
pub(super) fn may_keep() -> bool {
    !EXITING.get() && TRIM_AT_EXIT.try_with(|_| ()).is_ok()
}
