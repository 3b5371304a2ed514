//! A stack of free blocks, linked through their first words.

use crate::sanitizer::{poison, unpoison};
use core::cell::Cell;
use core::ptr::NonNull;

type Link = Option<NonNull<u8>>;

/// Every block on one list has the same size, which the list's owner knows.
pub(super) struct FreeList(Cell<Link>);

impl FreeList {
    pub(super) const fn new() -> Self {
        Self(Cell::new(None))
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.0.get().is_none()
    }

    #[inline(always)]
    pub(super) fn first(&self) -> Link {
        self.0.get()
    }

    /// # Safety
    ///
    /// `block` is `size` writable bytes, at least a word and aligned to one, that now belong to
    /// the list.
    #[inline(always)]
    pub(super) unsafe fn push(&self, block: NonNull<u8>, size: usize) {
        // SAFETY: a link is one word, and this function requires an aligned, writable one.
        unsafe { block.cast::<Link>().write(self.0.replace(Some(block))) };
        poison(block.as_ptr(), size);
    }

    #[inline(always)]
    pub(super) fn pop(&self, size: usize) -> Option<NonNull<u8>> {
        let block = self.0.get()?;
        unpoison(block.as_ptr(), size);
        // SAFETY: `push` wrote the link, and the block has been the list's since.
        self.0.set(unsafe { block.cast::<Link>().read() });
        Some(block)
    }

    pub(super) fn swap(&self, other: &Self) {
        self.0.swap(&other.0);
    }
}
