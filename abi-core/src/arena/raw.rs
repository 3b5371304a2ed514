//! Untyped blocks: the bump itself, and resizing at the tip.

use super::pages::PAGE_ALIGN;
use super::{AllocError, Arena};
use crate::sanitizer::{poison, unpoison};
use core::alloc::Layout;
use core::num::NonZero;
use core::ptr::NonNull;

impl Arena {
    /// Allocates an uninitialised block, of any alignment.
    ///
    /// The block is valid until the arena is rewound past it or dropped. Moving the arena does not
    /// move it.
    #[inline]
    pub fn try_alloc_layout(&self, layout: Layout) -> Result<NonNull<u8>, AllocError> {
        match self.bump(layout) {
            Some(block) => Ok(block),
            None => self.alloc_in_next_page(layout, 0),
        }
    }

    /// Makes sure that the current page has `bytes` free. An arena with no page gets its first.
    pub fn try_reserve(&self, bytes: usize) -> Result<(), AllocError> {
        if self.free.get() >= bytes && self.pages.borrow().current().is_some() {
            return Ok(());
        }
        self.next_page(bytes, 0)
    }

    /// Returns a block of layout `new` that starts with the `old_size` bytes at `block`, or with as
    /// many as fit.
    ///
    /// That is `block` itself if it is aligned for `new`, and is either large enough or ends at the
    /// tip of a page with room. Otherwise it is a copy, and the old block stays intact. Growing the
    /// same block again and again, with nothing allocated in between, takes linear time.
    ///
    /// A block that grew in place comes back as a pointer of the arena's own. As with any two
    /// pointers, using that one for the old bytes ends a `&mut` to them, and writing them ends a `&`.
    ///
    /// # Safety
    ///
    /// `block` is valid for reads of `old_size` bytes. It need not come from this arena.
    #[inline]
    pub unsafe fn try_grow(
        &self,
        block: NonNull<u8>,
        old_size: usize,
        new: Layout,
    ) -> Result<NonNull<u8>, AllocError> {
        if block.addr().get() & (new.align() - 1) == 0 {
            let Some(added @ 1..) = new.size().checked_sub(old_size) else { return Ok(block) };
            if added <= self.free.get() && self.ends_at_tip(block, old_size) {
                // `block` may be good for reading the old bytes only, so the result is derived from
                // the page alone. LLVM would fold `with_addr(block.addr())` back into `block`.
                // SAFETY: `ends_at_tip` found the `old_size` bytes before the tip in its page.
                let grown = unsafe { self.tip().sub(old_size) };
                unpoison(self.tip().as_ptr(), added);
                self.free.set(self.free.get() - added);
                return Ok(grown);
            }
        }
        let moved = match self.bump(new) {
            Some(moved) => moved,
            // A block that has outgrown a page gets room to double in the next.
            None => self.alloc_in_next_page(new, new.size().saturating_mul(2))?,
        };
        // SAFETY: `block` is readable for `old_size` bytes, as this function requires. `moved` is
        // fresh, so apart from it, and holds `new.size()` bytes.
        unsafe { moved.copy_from_nonoverlapping(block, old_size.min(new.size())) };
        Ok(moved)
    }

    /// Takes back the bytes of `block` after the first `keep`, if it ends at the tip.
    ///
    /// # Safety
    ///
    /// `block` is an allocation of `size >= keep` bytes, and those after `keep` are not used again.
    #[cfg(feature = "allocator-api2")]
    #[inline]
    pub(super) unsafe fn give_back(&self, block: NonNull<u8>, size: usize, keep: usize) {
        let free = self.free.get() + (size - keep);
        if free <= self.free_at_mark.get() && self.ends_at_tip(block, size) {
            self.free.set(free);
        }
        poison(block.as_ptr().wrapping_add(keep), size - keep);
    }

    #[inline]
    fn tip(&self) -> NonNull<u8> {
        // SAFETY: `free` is at most the size of the page that ends at `end`, and 0 with no page.
        unsafe { self.end.get().sub(self.free.get()) }
    }

    #[inline]
    fn ends_at_tip(&self, block: NonNull<u8>, size: usize) -> bool {
        // Another allocation can end exactly where an empty page starts.
        block.addr().get().wrapping_add(size) == self.tip().addr().get()
            && self.pages.borrow().current().is_some_and(|page| page.start <= block)
    }

    #[inline(always)]
    fn bump(&self, layout: Layout) -> Option<NonNull<u8>> {
        let mask = layout.align() - 1;
        let aligned_free = if layout.align() <= PAGE_ALIGN {
            self.free.get() & !mask
        } else {
            self.free.get().checked_sub(self.tip().addr().get().wrapping_neg() & mask)?
        };
        self.free.set(aligned_free.checked_sub(layout.size())?);
        // SAFETY: `aligned_free` is at most what `free` was, so the result is within the page.
        let block = unsafe { self.end.get().sub(aligned_free) };
        unpoison(block.as_ptr(), layout.size());
        Some(block)
    }

    #[cold]
    #[inline(never)]
    fn alloc_in_next_page(&self, layout: Layout, wanted: usize) -> Result<NonNull<u8>, AllocError> {
        if layout.size() == 0 {
            let align = NonZero::new(layout.align()).expect("an alignment is a power of two");
            return Ok(NonNull::without_provenance(align));
        }
        // A `Layout` guarantees that this sum does not wrap.
        self.next_page(layout.size() + layout.align().saturating_sub(PAGE_ALIGN), wanted)?;
        Ok(self.bump(layout).expect("the page has room for the block and its padding"))
    }

    fn next_page(&self, needed: usize, wanted: usize) -> Result<(), AllocError> {
        let used = self.used();
        let mut pages = self.pages.borrow_mut();
        let page = pages.advance(used, needed, wanted)?;
        self.set_tip(page.end(), page.size);
        Ok(())
    }

    /// Moves the tip to `free` bytes before `end`.
    #[inline]
    pub(super) fn set_tip(&self, end: NonNull<u8>, free: usize) {
        self.end.set(end);
        self.free.set(free);
        self.free_at_mark.set(free);
        poison(self.tip().as_ptr(), free);
    }
}
