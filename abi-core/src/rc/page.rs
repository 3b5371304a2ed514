//! Pages cut into blocks of one class, with no word of overhead for a block.
//!
//! A block is freed to its own page, which its address gives, so a page that empties can serve
//! another class or go back to the global allocator.

use super::free_list::FreeList;
use super::memory::{Class, FreeFn, MAX_ALIGN};
use crate::sanitizer::unpoison;
use alloc::alloc::{Layout, alloc, dealloc};
use core::cell::Cell;
use core::ptr::NonNull;

const PAGE_ALIGN: usize = 16 << 10;
/// Leaving room for `malloc`'s own header lets aligned pages follow one another with no gap.
const PAGE_SIZE: usize = PAGE_ALIGN - 16;
const PAGE_LAYOUT: Layout = match Layout::from_size_align(PAGE_SIZE, PAGE_ALIGN) {
    Ok(layout) => layout,
    Err(_) => unreachable!(),
};
const FIRST_BLOCK: usize = size_of::<Header>().next_multiple_of(MAX_ALIGN);

/// Only the page's pool uses the cells: on its own thread, or under its lock.
#[repr(C)]
pub(super) struct Header {
    /// The one field that another copy of this library reads.
    owner: FreeFn,
    /// Which of the atomic pools has the page. It is 0 in a thread's own pool.
    pub(super) pool: usize,
    pub(super) free: FreeList,
    /// The blocks not in `free`: those in use, and those that a thread has at hand.
    pub(super) taken: Cell<usize>,
    previous: Cell<Option<Page>>,
    next: Cell<Option<Page>>,
}

/// The start of the page that holds `block`.
#[inline(always)]
pub(super) fn page_start(block: NonNull<u8>) -> *mut u8 {
    block.as_ptr().map_addr(|address| address & !(PAGE_ALIGN - 1))
}

/// The function that frees `block`.
///
/// # Safety
///
/// `block` is taken from a page of any copy of this library.
#[inline(always)]
pub(super) unsafe fn owner_of(block: NonNull<u8>) -> FreeFn {
    // SAFETY: the taken block keeps its page allocated. Every copy starts a page with this word,
    // and does not change it while a block is taken.
    unsafe { page_start(block).cast::<FreeFn>().read() }
}

/// A page's memory, on no list and with no block taken. Dropping it frees it.
pub(super) struct EmptyPage(NonNull<u8>);

impl EmptyPage {
    pub(super) fn allocate() -> Option<Self> {
        // SAFETY: the size is not zero.
        NonNull::new(unsafe { alloc(PAGE_LAYOUT) }).map(Self)
    }

    /// Makes a page whose blocks come off its free list in address order.
    pub(super) fn cut(self, class: Class, owner: FreeFn, pool: usize) -> Page {
        let start = core::mem::ManuallyDrop::new(self).0;
        let free = FreeList::new();
        for index in (0..blocks_per_page(class)).rev() {
            // SAFETY: the page is ours, and the block lies within it, at a multiple of 8.
            unsafe { free.push(start.add(FIRST_BLOCK + index * class.size()), class.size()) };
        }
        let (taken, previous, next) = (Cell::new(0), Cell::new(None), Cell::new(None));
        // SAFETY: the bytes before `FIRST_BLOCK` are the header's, and the page is aligned.
        unsafe { start.cast().write(Header { owner, pool, free, taken, previous, next }) };
        Page(start.cast())
    }
}

impl Drop for EmptyPage {
    fn drop(&mut self) {
        // SAFETY: `allocate` made the page with this layout, and no block or list refers to it.
        unsafe { dealloc(self.0.as_ptr(), PAGE_LAYOUT) };
    }
}

fn blocks_per_page(class: Class) -> usize {
    (PAGE_SIZE - FIRST_BLOCK) / class.size()
}

/// A pointer to a page that this copy of the library has cut, and not yet emptied.
#[derive(Clone, Copy)]
pub(super) struct Page(NonNull<Header>);

impl Page {
    /// # Safety
    ///
    /// `block` is taken from a page of this copy of the library.
    #[inline(always)]
    pub(super) unsafe fn of(block: NonNull<u8>) -> Self {
        // SAFETY: pages are aligned, so this is the start of an allocation, which is not null.
        Self(unsafe { NonNull::new_unchecked(page_start(block)) }.cast())
    }

    #[inline(always)]
    pub(super) fn header(&self) -> &Header {
        // SAFETY: `cut` wrote the header, and `into_empty` requires that no `Page` outlasts it.
        unsafe { self.0.as_ref() }
    }

    /// Takes every free block, of `class`, into `list`, which is empty.
    pub(super) fn take_free_blocks(self, class: Class, list: &FreeList) {
        debug_assert!(list.is_empty());
        list.swap(&self.header().free);
        self.header().taken.set(blocks_per_page(class));
    }

    /// # Safety
    ///
    /// The page is on no list and has no block taken, and no copy of `self` is used again.
    pub(super) unsafe fn into_empty(self) -> EmptyPage {
        unpoison(self.0.as_ptr().cast(), PAGE_SIZE);
        EmptyPage(self.0.cast())
    }
}

pub(super) struct PageList(Cell<Option<Page>>);

impl PageList {
    pub(super) const fn new() -> Self {
        Self(Cell::new(None))
    }

    pub(super) fn push(&self, page: Page) {
        let next = self.0.replace(Some(page));
        page.header().previous.set(None);
        page.header().next.set(next);
        if let Some(next) = next {
            next.header().previous.set(Some(page));
        }
    }

    pub(super) fn remove(&self, page: Page) {
        let (previous, next) = (page.header().previous.get(), page.header().next.get());
        match previous {
            Some(previous) => previous.header().next.set(next),
            None => self.0.set(next),
        }
        if let Some(next) = next {
            next.header().previous.set(previous);
        }
    }

    #[cfg(not(feature = "std"))]
    pub(super) fn iter(&self) -> impl Iterator<Item = Page> {
        core::iter::successors(self.0.get(), |page| page.header().next.get())
    }

    pub(super) fn pop(&self) -> Option<Page> {
        self.0.get().inspect(|&page| self.remove(page))
    }
}
