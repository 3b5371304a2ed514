//! The names under which Sailfin's own runtime exports five of the arena's functions a second time.

use super::SfnArena;
use abi_core::export;
use std::ffi::c_void;

link_constructors!();

/// Another name for `sfn_arena_create`.
#[export]
pub extern "C" fn sfn_arena_sfn_create(page_size: usize) -> *mut SfnArena {
    super::sfn_arena_create(page_size)
}

/// Another name for `sfn_arena_destroy`.
///
/// # Safety
///
/// Neither the arena nor its blocks are used again.
#[export]
pub unsafe extern "C" fn sfn_arena_sfn_destroy(arena: *mut SfnArena) {
    // SAFETY: the arena and its blocks are not used again, which both functions require.
    unsafe { super::sfn_arena_destroy(arena) }
}

/// Another name for `sfn_arena_alloc`.
///
/// # Safety
///
/// `arena` is null or live.
#[export]
pub unsafe extern "C" fn sfn_arena_sfn_alloc(
    arena: *mut SfnArena,
    size: usize,
    align: usize,
) -> *mut c_void {
    // SAFETY: `arena` is null or live, which both functions require.
    unsafe { super::sfn_arena_alloc(arena, size, align) }
}

/// Another name for `sfn_arena_realloc`.
///
/// # Safety
///
/// `arena` is null or live, and `block` is null or holds `old_size` bytes.
#[export]
pub unsafe extern "C" fn sfn_arena_sfn_realloc(
    arena: *mut SfnArena,
    block: *mut c_void,
    old_size: usize,
    new_size: usize,
    align: usize,
) -> *mut c_void {
    // SAFETY: `arena` is null or live, and `block` null or of `old_size`, which both functions require.
    unsafe { super::sfn_arena_realloc(arena, block, old_size, new_size, align) }
}

/// Another name for `sfn_arena_reset`.
///
/// # Safety
///
/// `arena` is null or live, and its blocks are not used again.
#[export]
pub unsafe extern "C" fn sfn_arena_sfn_reset(arena: *mut SfnArena) {
    // SAFETY: `arena` is null or live, and its blocks are done with, which both functions require.
    unsafe { super::sfn_arena_reset(arena) }
}
