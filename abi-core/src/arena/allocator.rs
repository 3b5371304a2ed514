//! `&Arena` as the allocator of collections.

use super::Arena;
use allocator_api2::alloc::{AllocError, Allocator};
use core::alloc::Layout;
use core::ptr::NonNull;

// SAFETY: a block stays valid until a rewind, which safe code cannot ask for while the arena is
// borrowed. A scope takes back only what was allocated through its own, shorter borrow.
unsafe impl Allocator for &Arena {
    #[inline]
    fn allocate(&self, layout: Layout) -> Result<NonNull<[u8]>, AllocError> {
        let block = self.try_alloc_layout(layout).map_err(|_| AllocError)?;
        Ok(NonNull::slice_from_raw_parts(block, layout.size()))
    }

    #[inline]
    unsafe fn deallocate(&self, block: NonNull<u8>, layout: Layout) {
        // SAFETY: `deallocate` requires a block of this layout that is not used again.
        unsafe { self.give_back(block, layout.size(), 0) }
    }

    #[inline]
    unsafe fn grow(
        &self,
        block: NonNull<u8>,
        old: Layout,
        new: Layout,
    ) -> Result<NonNull<[u8]>, AllocError> {
        // SAFETY: `grow` requires a live block of layout `old`, so that many bytes are readable.
        let grown = unsafe { self.try_grow(block, old.size(), new) }.map_err(|_| AllocError)?;
        Ok(NonNull::slice_from_raw_parts(grown, new.size()))
    }

    #[inline]
    unsafe fn shrink(
        &self,
        block: NonNull<u8>,
        old: Layout,
        new: Layout,
    ) -> Result<NonNull<[u8]>, AllocError> {
        // SAFETY: `shrink` requires a live block of layout `old`, so that many bytes are readable.
        // It moves only to gain alignment.
        let kept = unsafe { self.try_grow(block, old.size(), new) }.map_err(|_| AllocError)?;
        // SAFETY: `shrink` requires `new` to be no larger, and ends the use of the bytes after it.
        unsafe { self.give_back(block, old.size(), new.size()) };
        Ok(NonNull::slice_from_raw_parts(kept, new.size()))
    }
}
