//! The pool for single-threaded counts: pages cut into blocks of one class, with no word of
//! overhead for a block.
//!
//! A block is freed to its own page, which its address gives, so a page that empties can serve
//! another class or go back to the global allocator. Only the thread that made a page touches it.

use super::free_list::FreeList;
use super::memory::{CLASSES, Class, MAX_ALIGN, may_keep};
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
/// A thread keeps as many empty pages as it has in use, or this many if that is more.
const MIN_SPARES: usize = 64;

struct Header {
    free: FreeList,
    /// The blocks not in `free`: those in use, and those in the pool's `ready` list.
    taken: Cell<usize>,
    previous: Cell<Option<Page>>,
    next: Cell<Option<Page>>,
}

/// A pointer to a page that has not been released.
#[derive(Clone, Copy)]
struct Page(NonNull<Header>);

impl Page {
    #[inline(always)]
    fn header(&self) -> &Header {
        // SAFETY: a page is released only when it is on no list and none of its blocks is taken,
        // and a `Page` comes from one or the other.
        unsafe { self.0.as_ref() }
    }
}

struct PageList(Cell<Option<Page>>);

impl PageList {
    fn push(&self, page: Page) {
        let next = self.0.replace(Some(page));
        page.header().previous.set(None);
        page.header().next.set(next);
        if let Some(next) = next {
            next.header().previous.set(Some(page));
        }
    }

    fn remove(&self, page: Page) {
        let (previous, next) = (page.header().previous.get(), page.header().next.get());
        match previous {
            Some(previous) => previous.header().next.set(next),
            None => self.0.set(next),
        }
        if let Some(next) = next {
            next.header().previous.set(previous);
        }
    }

    fn pop(&self) -> Option<Page> {
        self.0.get().inspect(|&page| self.remove(page))
    }
}

struct Pool {
    /// The blocks to hand out next, all from one page.
    ready: [FreeList; CLASSES],
    /// Exactly the pages that have both free and taken blocks.
    partial: [PageList; CLASSES],
    spares: PageList,
    spare_count: Cell<usize>,
    used_count: Cell<usize>,
}

std::thread_local! {
    static POOL: Pool = const {
        Pool {
            ready: [const { FreeList::new() }; CLASSES],
            partial: [const { PageList(Cell::new(None)) }; CLASSES],
            spares: PageList(Cell::new(None)),
            spare_count: Cell::new(0),
            used_count: Cell::new(0),
        }
    };
}

#[inline(always)]
pub(super) fn allocate(class: Class) -> Option<NonNull<u8>> {
    POOL.with(|pool| pool.ready[class.index()].pop(class.size())).or_else(|| refill(class))
}

/// # Safety
///
/// `block` came from `allocate(class)` on this thread, and is not used again.
#[inline(always)]
pub(super) unsafe fn free(block: NonNull<u8>, class: Class) {
    // SAFETY: pages are aligned, so this is the start of the block's page.
    let page = Page(unsafe { block.sub(block.addr().get() % PAGE_ALIGN) }.cast());
    let header = page.header();
    let was_full = header.free.is_empty();
    // SAFETY: the caller's promise.
    unsafe { header.free.push(block, class.size()) };
    header.taken.set(header.taken.get() - 1);
    // A page has many blocks, so one free never takes it from full to empty.
    if header.taken.get() == 0 {
        retire(page, class);
    } else if was_full {
        reopen(page, class);
    }
}

pub(super) fn trim() {
    POOL.with(|pool| {
        Class::all().for_each(|class| pool.return_ready(class));
        pool.release_spares(0);
    });
}

#[cold]
#[inline(never)]
fn refill(class: Class) -> Option<NonNull<u8>> {
    POOL.with(|pool| {
        let page = pool.partial[class.index()].pop().or_else(|| pool.cut_page(class))?;
        let ready = &pool.ready[class.index()];
        // The global allocator may itself have used counts, and so refilled the list.
        pool.return_ready(class);
        ready.swap(&page.header().free);
        page.header().taken.set(blocks_per_page(class));
        let block = ready.pop(class.size());
        if !may_keep() {
            pool.return_ready(class);
        }
        block
    })
}

#[cold]
#[inline(never)]
fn reopen(page: Page, class: Class) {
    POOL.with(|pool| pool.partial[class.index()].push(page));
}

#[cold]
#[inline(never)]
fn retire(page: Page, class: Class) {
    POOL.with(|pool| {
        pool.partial[class.index()].remove(page);
        pool.spares.push(page);
        pool.spare_count.update(|count| count + 1);
        pool.used_count.update(|count| count - 1);
        pool.release_spares(if may_keep() { pool.used_count.get().max(MIN_SPARES) } else { 0 });
    });
}

fn blocks_per_page(class: Class) -> usize {
    (PAGE_SIZE - FIRST_BLOCK) / class.size()
}

impl Pool {
    /// An empty page on no list, whose blocks come off its free list in address order.
    fn cut_page(&self, class: Class) -> Option<Page> {
        let start = match self.take_spare() {
            Some(start) => start,
            // SAFETY: the size is not zero.
            None => NonNull::new(unsafe { alloc(PAGE_LAYOUT) })?,
        };
        self.used_count.update(|count| count + 1);
        let free = FreeList::new();
        for index in (0..blocks_per_page(class)).rev() {
            // SAFETY: the page is ours, and the block lies within it, at a multiple of 8.
            unsafe { free.push(start.add(FIRST_BLOCK + index * class.size()), class.size()) };
        }
        let (previous, next) = (Cell::new(None), Cell::new(None));
        // SAFETY: the bytes before `FIRST_BLOCK` are the header's.
        unsafe { start.cast().write(Header { free, taken: Cell::new(0), previous, next }) };
        Some(Page(start.cast()))
    }

    fn take_spare(&self) -> Option<NonNull<u8>> {
        let start = self.spares.pop()?.0.cast();
        self.spare_count.update(|count| count - 1);
        unpoison(start.as_ptr(), PAGE_SIZE);
        Some(start)
    }

    fn release_spares(&self, keep: usize) {
        while self.spare_count.get() > keep
            && let Some(start) = self.take_spare()
        {
            // SAFETY: the page has this layout, is on no list, and has no block taken.
            unsafe { dealloc(start.as_ptr(), PAGE_LAYOUT) };
        }
    }

    fn return_ready(&self, class: Class) {
        while let Some(block) = self.ready[class.index()].pop(class.size()) {
            // SAFETY: the block counts as taken, and has left the list.
            unsafe { free(block, class) };
        }
    }
}
