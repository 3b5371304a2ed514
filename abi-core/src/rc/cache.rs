//! The pool for atomic counts: a few freed blocks of each class, kept by the thread that freed them.
//!
//! Each block is an allocation of its own, so it does not matter which thread made it, or whether
//! that thread still runs.

use super::free_list::FreeList;
use super::memory::{CLASSES, Class, MAX_ALIGN, may_keep};
use alloc::alloc::{Layout, alloc, dealloc};
use core::cell::Cell;
use core::ptr::NonNull;

const BYTES_PER_CLASS: usize = 16 << 10;

struct Bin {
    blocks: FreeList,
    bytes: Cell<usize>,
}

std::thread_local! {
    static BINS: [Bin; CLASSES] =
        const { [const { Bin { blocks: FreeList::new(), bytes: Cell::new(0) } }; CLASSES] };
}

#[inline]
fn layout(class: Class) -> Layout {
    let align = MAX_ALIGN.min(1 << class.size().trailing_zeros());
    Layout::from_size_align(class.size(), align).expect("a class is small")
}

#[inline]
fn take(class: Class) -> Option<NonNull<u8>> {
    BINS.with(|bins| {
        let bin = &bins[class.index()];
        let block = bin.blocks.pop(class.size())?;
        bin.bytes.set(bin.bytes.get() - class.size());
        Some(block)
    })
}

#[inline]
pub(super) fn allocate(class: Class) -> Option<NonNull<u8>> {
    // SAFETY: no class has size zero.
    take(class).or_else(|| NonNull::new(unsafe { alloc(layout(class)) }))
}

/// # Safety
///
/// `block` came from `allocate(class)`, on any thread, and is not used again.
#[inline]
pub(super) unsafe fn free(block: NonNull<u8>, class: Class) {
    BINS.with(|bins| {
        let bin = &bins[class.index()];
        // A bin that holds something has asked before, and exit would have emptied it.
        if bin.bytes.get() < BYTES_PER_CLASS && (!bin.blocks.is_empty() || may_keep()) {
            bin.bytes.set(bin.bytes.get() + class.size());
            // SAFETY: the caller's promise.
            unsafe { bin.blocks.push(block, class.size()) }
        } else {
            // SAFETY: the caller's promise.
            unsafe { dealloc(block.as_ptr(), layout(class)) }
        }
    });
}

pub(super) fn trim() {
    for class in Class::all() {
        while let Some(block) = take(class) {
            // SAFETY: the block came from `allocate(class)`, and has left its bin.
            unsafe { dealloc(block.as_ptr(), layout(class)) }
        }
    }
}
