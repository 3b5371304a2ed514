//! The one pool of a build without `std`, which cannot tell threads apart.
//!
//! It has pages like the others', so that its blocks can be traded with a copy that has `std`.

use super::memory::{CLASSES, Class};
use super::page::{EmptyPage, Page, PageList, owner_of};
use core::ptr::NonNull;

/// For each class, the pages that have free blocks. At most one of them has no taken block.
#[cfg(target_has_atomic = "ptr")]
struct Pool([PageList; CLASSES]);

// SAFETY: the cells of the pool and of its pages are used only within `locked`, or while no other
// thread knows of the page.
#[cfg(target_has_atomic = "ptr")]
unsafe impl Sync for Pool {}

/// `action` must not call the global allocator, which may itself use counts.
#[cfg(target_has_atomic = "ptr")]
fn locked<R>(class: Class, action: impl FnOnce(&PageList) -> R) -> R {
    use core::sync::atomic::{AtomicUsize, Ordering};

    static POOL: Pool = Pool([const { PageList::new() }; CLASSES]);
    static IS_HELD: AtomicUsize = AtomicUsize::new(0);
    while IS_HELD.swap(1, Ordering::Acquire) == 1 {
        core::hint::spin_loop();
    }
    let outcome = action(&POOL.0[class.index()]);
    IS_HELD.store(0, Ordering::Release);
    outcome
}

/// Such a target is bare metal, where no block is pooled and so every list is empty.
#[cfg(not(target_has_atomic = "ptr"))]
fn locked<R>(_: Class, action: impl FnOnce(&PageList) -> R) -> R {
    action(&PageList::new())
}

pub(super) fn allocate(class: Class, _crosses_threads: bool) -> Option<NonNull<u8>> {
    let take_from = |page: Page, pages: &PageList| {
        let header = page.header();
        let block = header.free.pop(class.size());
        header.taken.update(|taken| taken + 1);
        if !header.free.is_empty() {
            pages.push(page);
        }
        block
    };
    locked(class, |pages| take_from(pages.pop()?, pages)).or_else(|| {
        let page = EmptyPage::allocate()?.cut(class, free_own, 0);
        locked(class, |pages| take_from(page, pages))
    })
}

/// # Safety
///
/// `block` came from `allocate` with the same arguments, in any copy of this library, and is not used
/// again. Unless it crosses threads, this is the thread that made it.
pub(super) unsafe fn free(block: NonNull<u8>, class: Class, _crosses_threads: bool) {
    // SAFETY: the block is still taken, and its page names the function that takes it back.
    unsafe { owner_of(block)(block, class.size(), 0) }
}

unsafe extern "C" fn free_own(block: NonNull<u8>, size: usize, _: usize) {
    // SAFETY: the caller found this function in the block's page, so the page is ours.
    let page = unsafe { Page::of(block) };
    let is_spare = locked(Class::with_size(size), |pages| {
        let header = page.header();
        if !header.free.is_empty() {
            pages.remove(page);
        }
        // SAFETY: the block has this size, and its user has given it up.
        unsafe { header.free.push(block, size) };
        header.taken.update(|taken| taken - 1);
        // The only page stays, or a block that comes and goes would cut one each time.
        let is_spare = header.taken.get() == 0 && pages.iter().next().is_some();
        if !is_spare {
            pages.push(page);
        }
        is_spare
    });
    if is_spare {
        // SAFETY: no block is taken and the page is on no list, so no thread can find it.
        drop(unsafe { page.into_empty() });
    }
}

pub(super) fn trim() {
    for class in Class::all() {
        let unused = locked(class, |pages| {
            let page = pages.iter().find(|page| page.header().taken.get() == 0)?;
            pages.remove(page);
            Some(page)
        });
        // SAFETY: no block is taken and the page is on no list, so no thread can find it.
        drop(unused.map(|page| unsafe { page.into_empty() }));
    }
}
