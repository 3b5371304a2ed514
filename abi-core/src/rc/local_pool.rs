//! The pool for single-threaded counts. Only the thread that made a page touches it.

use super::free_list::FreeList;
use super::memory::{CLASSES, Class, FreeFn};
use super::page::{EmptyPage, Page, PageList, owner_of};
use super::thread_pools::may_keep;
use core::cell::Cell;
use core::ptr::{self, NonNull};

/// A thread keeps as many empty pages as it has in use, or this many if that is more.
const MIN_SPARES: usize = 64;

struct Pool {
    /// The blocks to hand out next, all from one page.
    ready: [FreeList; CLASSES],
    /// Exactly the pages that have both free and taken blocks.
    partial: [PageList; CLASSES],
    spares: PageList,
    spare_count: Cell<usize>,
    used_count: Cell<usize>,
}

crate::system::lasting_locals! {
    static POOL: Pool = const {
        Pool {
            ready: [const { FreeList::new() }; CLASSES],
            partial: [const { PageList::new() }; CLASSES],
            spares: PageList::new(),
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
/// `block` came from `allocate(class)` on this thread, in any copy of this library, and is not used
/// again.
#[inline(always)]
pub(super) unsafe fn free(block: NonNull<u8>, class: Class) {
    // SAFETY: the block is still taken, as `owner_of` needs. Both calls take a block of this thread
    // from the copy that made it, and the comparison has found that copy.
    unsafe {
        let owner = owner_of(block);
        if ptr::fn_addr_eq(owner, free_for_another_copy as FreeFn) {
            free_own(block, class);
        } else {
            owner(block, class.size(), 0);
        }
    }
}

/// The [`FreeFn`] in each of our pages.
#[inline(never)]
unsafe extern "C" fn free_for_another_copy(block: NonNull<u8>, size: usize, _: usize) {
    // SAFETY: the caller found this function in the block's page, so the page is ours. A block with
    // this count never leaves its thread.
    unsafe { free_own(block, Class::with_size(size)) }
}

/// # Safety
///
/// `block` is taken from a page of `class` in this thread's `POOL`, and is not used again.
#[inline(always)]
unsafe fn free_own(block: NonNull<u8>, class: Class) {
    // SAFETY: the pages of `POOL` are this copy's.
    let page = unsafe { Page::of(block) };
    let header = page.header();
    let was_full = header.free.is_empty();
    // SAFETY: the block has the size of its class, and its user has given it up.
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
        page.take_free_blocks(class, ready);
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

impl Pool {
    /// A page on no list, with every block free.
    fn cut_page(&self, class: Class) -> Option<Page> {
        let empty = self.take_spare().or_else(EmptyPage::allocate)?;
        self.used_count.update(|count| count + 1);
        Some(empty.cut(class, free_for_another_copy, 0))
    }

    fn take_spare(&self) -> Option<EmptyPage> {
        let page = self.spares.pop()?;
        self.spare_count.update(|count| count - 1);
        // SAFETY: a spare has no block taken, and this one has left its only list.
        Some(unsafe { page.into_empty() })
    }

    fn release_spares(&self, keep: usize) {
        while self.spare_count.get() > keep {
            drop(self.take_spare());
        }
    }

    fn return_ready(&self, class: Class) {
        while let Some(block) = self.ready[class.index()].pop(class.size()) {
            // SAFETY: a ready block counts as taken from a page of this pool, and has left the list.
            unsafe { free_own(block, class) };
        }
    }
}
