//! The pools for atomic counts, whose blocks any thread may free.
//!
//! A page stays in the pool that it was cut for, behind that pool's lock. The pools are statics, so
//! it does not matter whether the thread that made a block still runs. A thread takes and returns
//! many blocks of a page at once, and so seldom locks.

use super::free_list::FreeList;
use super::memory::{CLASSES, Class, FreeFn};
use super::page::{EmptyPage, Page, PageList, owner_of, page_start};
use super::thread_pools::may_keep;
use core::ptr::{self, NonNull};
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Threads take the pools in turn, so later ones fill the holes that earlier ones left.
const POOL_COUNT: usize = 64;

/// For each class, exactly the pages that have both free and taken blocks.
struct Pool([PageList; CLASSES]);

// SAFETY: the cells of a pool and of its pages are used only under the pool's lock, or before any
// other thread knows of the page.
unsafe impl Send for Pool {}

/// No lock is held across a call of the global allocator, which may itself use counts.
fn lock(pool: usize) -> MutexGuard<'static, Pool> {
    static POOLS: [Mutex<Pool>; POOL_COUNT] =
        [const { Mutex::new(Pool([const { PageList::new() }; CLASSES])) }; POOL_COUNT];
    POOLS[pool].lock().unwrap_or_else(PoisonError::into_inner)
}

/// The blocks of one class that a thread has at hand. Each list is within one page, of this copy
/// of the library, and its blocks count as taken.
struct AtHand {
    freed: FreeList,
    ready: FreeList,
}

crate::system::lasting_locals! {
    static AT_HAND: [AtHand; CLASSES] =
        const { [const { AtHand { freed: FreeList::new(), ready: FreeList::new() } }; CLASSES] };
    static OWN_POOL: usize = {
        static THREADS: AtomicUsize = AtomicUsize::new(0);
        THREADS.fetch_add(1, Relaxed) % POOL_COUNT
    };
}

#[inline]
pub(super) fn allocate(class: Class) -> Option<NonNull<u8>> {
    let at_hand = AT_HAND.with(|lists| {
        let AtHand { freed, ready } = &lists[class.index()];
        freed.pop(class.size()).or_else(|| ready.pop(class.size()))
    });
    at_hand.or_else(|| refill(class))
}

#[cold]
#[inline(never)]
fn refill(class: Class) -> Option<NonNull<u8>> {
    let (own_pool, blocks) = (OWN_POOL.with(|pool| *pool), FreeList::new());
    let pool = lock(own_pool);
    if let Some(page) = pool.0[class.index()].pop() {
        page.take_free_blocks(class, &blocks);
        drop(pool);
    } else {
        drop(pool);
        let page = EmptyPage::allocate()?.cut(class, free_for_another_copy, own_pool);
        page.take_free_blocks(class, &blocks);
    }
    let block = blocks.pop(class.size());
    if may_keep() {
        AT_HAND.with(|lists| lists[class.index()].ready.swap(&blocks));
    }
    // SAFETY: either way the blocks are taken from one of our pages of this class.
    unsafe { return_to_page(&blocks, class) };
    block
}

/// # Safety
///
/// `block` came from `allocate(class)`, on any thread and in any copy of this library, and is not
/// used again.
#[inline]
pub(super) unsafe fn free(block: NonNull<u8>, class: Class) {
    AT_HAND.with(|lists| {
        let freed = &lists[class.index()].freed;
        // A list that holds something has asked `may_keep`, and exit would have emptied it.
        if freed.first().is_some_and(|first| page_start(first) == page_start(block)) {
            // SAFETY: the block has the size of its class, and its user has given it up.
            unsafe { freed.push(block, class.size()) }
        } else {
            // SAFETY: a block in use is taken from its page, whose owner frees it on any thread.
            unsafe {
                let owner = owner_of(block);
                if ptr::fn_addr_eq(owner, free_for_another_copy as FreeFn) {
                    free_own(block, class);
                } else {
                    owner(block, class.size(), 0);
                }
            }
        }
    });
}

/// The [`FreeFn`] in each of our pages. It keeps nothing at hand, since clean-up for the calling
/// thread would keep this library loaded.
#[inline(never)]
unsafe extern "C" fn free_for_another_copy(block: NonNull<u8>, size: usize, _: usize) {
    let blocks = FreeList::new();
    // SAFETY: the caller gives up the block, which has this size. It found this function in the
    // block's page, so the page is ours.
    unsafe {
        blocks.push(block, size);
        return_to_page(&blocks, Class::with_size(size));
    }
}

/// Starts a new list of freed blocks with `block`, and returns the old one to its page.
///
/// # Safety
///
/// `block` is taken from one of our pages of `class`, and is not used again.
#[inline(never)]
unsafe fn free_own(block: NonNull<u8>, class: Class) {
    let blocks = FreeList::new();
    // SAFETY: the block has the size of its class, and its user has given it up.
    unsafe { blocks.push(block, class.size()) };
    if may_keep() {
        AT_HAND.with(|lists| lists[class.index()].freed.swap(&blocks));
    }
    // SAFETY: the list is `block` alone or was at hand, so it is within one of our pages.
    unsafe { return_to_page(&blocks, class) };
}

/// Empties `blocks`, and frees their page if they were its last.
///
/// # Safety
///
/// The blocks are all taken from the same page, which is ours and of `class`.
unsafe fn return_to_page(blocks: &FreeList, class: Class) {
    let Some(first) = blocks.first() else { return };
    // SAFETY: the block is taken from one of our pages, as this function requires.
    let page = unsafe { Page::of(first) };
    let header = page.header();
    let pool = lock(header.pool);
    let was_partial = !header.free.is_empty();
    while let Some(block) = blocks.pop(class.size()) {
        // SAFETY: the block has the size of its class, and has left the other list.
        unsafe { header.free.push(block, class.size()) };
        header.taken.set(header.taken.get() - 1);
    }
    let is_empty = header.taken.get() == 0;
    match (was_partial, is_empty) {
        (true, true) => pool.0[class.index()].remove(page),
        (false, false) => pool.0[class.index()].push(page),
        _ => {}
    }
    drop(pool);
    if is_empty {
        // SAFETY: no block is taken and the page is on no list, so no thread can find it.
        drop(unsafe { page.into_empty() });
    }
}

pub(super) fn trim() {
    AT_HAND.with(|lists| {
        for (class, AtHand { freed, ready }) in Class::all().zip(lists) {
            // SAFETY: each list at hand is within one of our pages of its class.
            unsafe {
                return_to_page(freed, class);
                return_to_page(ready, class);
            }
        }
    });
}
