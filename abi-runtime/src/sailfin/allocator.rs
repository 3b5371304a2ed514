//! The current allocator: the global arena, or with `SAILFIN_USE_ARENA` off the C library's.

use super::arena::{GLOBAL, or_null};
use super::sfn_arena_enabled;
use super::types::length;
use abi_core::export;
use std::ffi::c_void;
use std::ptr::{self, NonNull};

link_constructors!();

const ALIGN: usize = 8;

/// A block that is not zeroed. `None` for a size of 0, or no memory.
#[inline]
pub(super) fn alloc(size: usize) -> Option<NonNull<u8>> {
    // SAFETY: there is no old block.
    unsafe { grow(ptr::null_mut(), 0, size) }
}

/// Enlarges a block. On failure the old one is intact.
///
/// # Safety
///
/// `block` is null, or holds `old_size` bytes and came from the current allocator.
#[inline]
pub(super) unsafe fn grow(block: *mut u8, old_size: usize, new_size: usize) -> Option<NonNull<u8>> {
    if sfn_arena_enabled() {
        // SAFETY: `block` is null or holds `old_size` bytes, as this function requires.
        GLOBAL.with(|state| unsafe { state.realloc(block, old_size, new_size, ALIGN) })
    } else if (1..=isize::MAX as usize).contains(&new_size) {
        // SAFETY: with the arena off, `block` is null or from `malloc`, as this function requires.
        NonNull::new(unsafe { libc::realloc(block.cast(), new_size) }.cast())
    } else {
        None
    }
}

/// Moves `value` to the current allocator, where it is never dropped.
pub(super) fn boxed<T: Copy>(value: T) -> Option<NonNull<T>> {
    const { assert!(align_of::<T>() <= ALIGN, "Sailfin's blocks are aligned to 8 bytes") };
    // SAFETY: the block is fresh, large enough and aligned.
    alloc(size_of::<T>()).map(NonNull::cast).inspect(|block| unsafe { block.write(value) })
}

/// Allocates zeroed bytes, aligned to 8. Null if `size` is not positive, or memory runs out.
#[export]
pub extern "C" fn sailfin_runtime_alloc_struct(size: i64) -> *mut c_void {
    let size = length(size);
    if size > 0 && !sfn_arena_enabled() {
        // SAFETY: `calloc` has no preconditions.
        return unsafe { libc::calloc(1, size) };
    }
    // SAFETY: the block is fresh and holds `size` bytes.
    or_null(alloc(size).inspect(|block| unsafe { block.write_bytes(0, size) }))
}

/// Does nothing, and does not read `pointer`: the runtime never frees a value on its own.
#[export]
pub extern "C" fn sailfin_runtime_mark_persistent(pointer: *mut c_void) {
    _ = pointer;
}

/// Frees a block with the arena off, and does nothing with it on.
///
/// # Safety
///
/// `block` is null or came from the current allocator, and is not used again.
#[export]
pub unsafe extern "C" fn sailfin_runtime_free(block: *mut c_void) {
    if !sfn_arena_enabled() {
        // SAFETY: with the arena off, `block` is null or from `malloc`, and is not used again, as
        // this function requires.
        unsafe { libc::free(block) }
    }
}
