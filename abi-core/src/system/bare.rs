//! No system at all: memory comes from the global allocator, and a panic cannot be caught.

#[cfg(all(feature = "alloc", not(feature = "std")))]
pub(crate) use super::sorted_map::SortedMap as AddressMap;

use core::fmt;
use core::time::Duration;
#[cfg(feature = "alloc")]
use {alloc::boxed::Box, core::any::Any};

/// Whether this is a microcontroller or a kernel, where memory is taken in small pieces, and where a
/// lock would stop an interrupt handler for ever.
pub(crate) const IS_BARE_METAL: bool =
    cfg!(any(target_os = "none", not(target_has_atomic = "ptr")));

/// The collector's memory.
#[cfg(feature = "alloc")]
pub(crate) mod pages {
    use alloc::alloc::{Layout, alloc, dealloc};
    use core::ptr::NonNull;

    /// Takes `size` bytes, a power of two, at a multiple of `size`.
    pub(crate) fn map(size: usize) -> Option<NonNull<u8>> {
        // SAFETY: a power of two is not zero.
        NonNull::new(unsafe { alloc(Layout::from_size_align(size, size).ok()?) })
    }

    /// # Safety
    ///
    /// The range came from [`map`], and is never used again.
    pub(crate) unsafe fn unmap(start: NonNull<u8>, size: usize) {
        // SAFETY: `map` allocated the range with this layout.
        unsafe { dealloc(start.as_ptr(), Layout::from_size_align_unchecked(size, size)) }
    }

    /// Lets the system have the whole pages within a range. The addresses stay usable.
    ///
    /// # Safety
    ///
    /// The caller owns the range, and no longer needs what it holds.
    pub(crate) unsafe fn discard(_start: NonNull<u8>, _size: usize) {}
}

/// A hint: huge pages save faults and TLB misses, but make a sparse range fully resident.
pub(crate) fn prefer_huge_pages(_start: core::ptr::NonNull<u8>, _size: usize, _huge: bool) {}

/// A clock that stands still.
#[derive(Clone, Copy)]
pub(crate) struct Instant;

impl Instant {
    pub(crate) fn now() -> Self {
        Self
    }

    pub(crate) fn elapsed(&self) -> Duration {
        Duration::ZERO
    }
}

/// Ends the program, where a panic would not do because it can be caught.
#[cold]
pub(crate) fn abort(cause: &str) -> ! {
    stop(format_args!("fatal: {cause}"))
}

/// Ends the program without running its destructors, as it cannot be trusted.
#[cold]
pub(crate) fn stop(message: fmt::Arguments<'_>) -> ! {
    // The handler hears the message, and no panic unwinds out of an `extern "C"` function.
    extern "C" fn panic(message: &fmt::Arguments<'_>) -> ! {
        panic!("{message}")
    }
    panic(&message)
}

/// Catches nothing. The rest of the program may have `std` and so unwind, which the caller is not
/// ready for, so that ends the program.
#[cfg(feature = "alloc")]
pub(crate) fn catch_unwind<R>(work: impl FnOnce() -> R) -> Result<R, Box<dyn Any + Send>> {
    struct Unwinding;
    impl Drop for Unwinding {
        fn drop(&mut self) {
            abort("a collected object's destructor panicked, and abi-core lacks its `std` feature");
        }
    }
    let unwinding = Unwinding;
    let outcome = work();
    core::mem::forget(unwinding);
    Ok(outcome)
}

#[cfg(feature = "alloc")]
pub(crate) fn resume_unwind(_: Box<dyn Any + Send>) -> ! {
    unreachable!("no panic is ever caught")
}

pub(crate) fn panicking() -> bool {
    false
}
