//! The count word.

use crate::AbiLayout;
use crate::system::abort;
use core::cell::Cell;
use core::fmt::Debug;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release, SeqCst};
#[cfg(target_has_atomic = "ptr")]
use core::sync::atomic::{AtomicUsize, fence};

/// The largest count. C may read the word as signed, and racing increments have room above it.
const MAX: usize = isize::MAX as usize;

/// The operations of [`Count`] and [`AtomicCount`], its only implementors.
///
/// The process aborts with a message if a count would pass `isize::MAX`, go below zero, or rise
/// again from zero.
///
/// ```
/// use abi_core::rc::{Count, Counter};
///
/// let count = Count::new(1);
/// count.retain_n(2);
/// assert!(!count.release());
/// assert!(count.release_n(2));
/// ```
pub trait Counter: Sealed + Debug + 'static {
    /// The number of references.
    fn get(&self) -> usize;

    /// Whether there is just one reference. If so, all use of the others has finished.
    fn is_unique(&self) -> bool;

    /// Adds `n` references.
    fn retain_n(&self, n: usize);

    /// Removes `n` references, and tells whether they were the last.
    #[must_use = "the last release must destroy the object"]
    fn release_n(&self, n: usize) -> bool;

    /// Adds a reference.
    #[inline]
    fn retain(&self) {
        self.retain_n(1);
    }

    /// Removes a reference, and tells whether it was the last.
    #[inline]
    #[must_use = "the last release must destroy the object"]
    fn release(&self) -> bool {
        self.release_n(1)
    }
}

mod sealed {
    pub trait Sealed {
        /// Whether a block with this count may be freed on another thread.
        const CROSSES_THREADS: bool;

        fn one() -> Self;
    }
}
pub(super) use sealed::Sealed;

/// A count for one thread: one word.
#[derive(AbiLayout, Debug)]
#[repr(transparent)]
pub struct Count(Cell<usize>);

impl Count {
    /// A count of this many references.
    pub const fn new(references: usize) -> Self {
        Self(Cell::new(references))
    }
}

impl Sealed for Count {
    const CROSSES_THREADS: bool = false;

    #[inline]
    fn one() -> Self {
        Self::new(1)
    }
}

impl Counter for Count {
    #[inline]
    fn get(&self) -> usize {
        self.0.get()
    }

    #[inline]
    fn is_unique(&self) -> bool {
        self.get() == 1
    }

    #[inline]
    fn retain_n(&self, n: usize) {
        self.0.set(raised(self.get(), n));
    }

    #[inline]
    fn release_n(&self, n: usize) -> bool {
        let left = lowered(self.get(), n);
        self.0.set(left);
        left == 0 && n > 0
    }
}

/// A count for any thread: one atomic word.
#[cfg(target_has_atomic = "ptr")]
#[derive(AbiLayout, Debug)]
#[repr(transparent)]
pub struct AtomicCount(AtomicUsize);

#[cfg(target_has_atomic = "ptr")]
impl AtomicCount {
    /// A count of this many references.
    pub const fn new(references: usize) -> Self {
        Self(AtomicUsize::new(references))
    }

    /// `retain`, in the one order that all threads see.
    #[inline]
    #[cfg_attr(target_os = "unknown", allow(dead_code))]
    pub(super) fn retain_seq_cst(&self) {
        raised(self.0.fetch_add(1, SeqCst), 1);
    }

    /// `release`, in the one order that all threads see.
    #[inline]
    #[cfg_attr(target_os = "unknown", allow(dead_code))]
    pub(super) fn release_seq_cst(&self) -> bool {
        lowered(self.0.fetch_sub(1, SeqCst), 1) == 0
    }
}

#[cfg(target_has_atomic = "ptr")]
impl Sealed for AtomicCount {
    const CROSSES_THREADS: bool = true;

    #[inline]
    fn one() -> Self {
        Self::new(1)
    }
}

#[cfg(target_has_atomic = "ptr")]
impl Counter for AtomicCount {
    #[inline]
    fn get(&self) -> usize {
        self.0.load(Relaxed)
    }

    #[inline]
    fn is_unique(&self) -> bool {
        self.0.load(Acquire) == 1
    }

    #[inline]
    fn retain(&self) {
        raised(self.0.fetch_add(1, Relaxed), 1);
    }

    #[inline]
    fn retain_n(&self, n: usize) {
        // Adding first would let another thread see a large `n` wrap the count before we abort.
        self.0.update(Relaxed, Relaxed, |old| raised(old, n));
    }

    #[inline]
    fn release_n(&self, n: usize) -> bool {
        let last = lowered(self.0.fetch_sub(n, Release), n) == 0 && n > 0;
        if last {
            // Every other thread's use of the object happens before its destruction.
            fence(Acquire);
        }
        last
    }
}

#[inline(always)]
fn raised(old: usize, n: usize) -> usize {
    // Zero wraps around, so one comparison rules out both faults.
    if old.wrapping_sub(1) >= MAX.saturating_sub(n) {
        abort(if old == 0 { "retain of a released object" } else { "reference count overflow" });
    }
    old + n
}

#[inline(always)]
fn lowered(old: usize, n: usize) -> usize {
    old.checked_sub(n).unwrap_or_else(|| abort("release of more references than are held"))
}
