//! Tells AddressSanitizer which parts of our own pages are free.
//!
//! The sanitizer sees only whole pages being allocated, so without this it would miss a use after
//! free inside one. `--cfg abi_asan` turns the calls on; otherwise they compile to nothing.

#[cfg(abi_asan)]
unsafe extern "C" {
    safe fn __asan_poison_memory_region(start: *const u8, len: usize);
    safe fn __asan_unpoison_memory_region(start: *const u8, len: usize);
}

/// Makes any access to these bytes a reported error.
#[inline(always)]
pub(crate) fn poison(_start: *const u8, _len: usize) {
    #[cfg(abi_asan)]
    __asan_poison_memory_region(_start, _len);
}

/// Allows access to these bytes again.
#[inline(always)]
pub(crate) fn unpoison(_start: *const u8, _len: usize) {
    #[cfg(abi_asan)]
    __asan_unpoison_memory_region(_start, _len);
}
