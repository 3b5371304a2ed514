//! Where a block comes from: a pool if it is small, and otherwise the global allocator.
//!
//! A host and its plugins each have a copy of this library, with its own pools and allocator, so
//! every block leads to the [`FreeFn`] of the copy that made it. Copies from different releases
//! meet in this way. These can therefore never change: which layouts are pooled and at what size,
//! the alignment of a page, and where the function is.

use super::{AllocError, Counter, atomic_pool, local_pool, unpooled};
use crate::system::{LateDestructor, other_threads_were_killed};
use core::alloc::Layout;
use core::cell::Cell;
use core::ptr::NonNull;

/// Frees a block that nothing uses any more. A pooled block has this function at the start of its
/// page, and passes the size of its class and 0. Any other has it at its end, and passes its layout.
pub(super) type FreeFn = unsafe extern "C" fn(block: NonNull<u8>, size: usize, align: usize);

const STEP: usize = 8;
pub(super) const CLASSES: usize = 32;
/// The strictest alignment that is pooled.
pub(super) const MAX_ALIGN: usize = 16;

/// A pooled size: a multiple of 8, up to 256.
#[derive(Clone, Copy)]
pub(super) struct Class(usize);

impl Class {
    #[inline(always)]
    fn of(layout: Layout) -> Option<Self> {
        // Padding makes the size of a 16-aligned block a multiple of 16, so neighbours are aligned.
        let index = (layout.pad_to_align().size() - 1) / STEP;
        (index < CLASSES && layout.align() <= MAX_ALIGN).then_some(Self(index))
    }

    /// The class that has this [`size`](Self::size).
    pub(super) fn with_size(size: usize) -> Self {
        Self(size / STEP - 1)
    }

    pub(super) fn all() -> impl Iterator<Item = Self> {
        (0..CLASSES).map(Self)
    }

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.0
    }

    #[inline(always)]
    pub(super) fn size(self) -> usize {
        (self.0 + 1) * STEP
    }
}

/// A block that starts with a count, so its size is never zero. Dropping this frees it.
pub(super) struct Block<C: Counter> {
    start: NonNull<C>,
    layout: Layout,
}

impl<C: Counter> Block<C> {
    /// Allocates a block, and writes a count of 1 at its start.
    #[inline(always)]
    pub(super) fn new(layout: Layout) -> Result<Self, AllocError> {
        assert!(layout.size() >= size_of::<C>() && layout.align() >= align_of::<C>());
        let start = match Class::of(layout) {
            Some(class) if C::CROSSES_THREADS => atomic_pool::allocate(class),
            Some(class) => local_pool::allocate(class),
            None => Some(unpooled::allocate(layout)?),
        };
        let start = start.ok_or(AllocError::OutOfMemory)?.cast::<C>();
        // SAFETY: the block is fresh and fits a count.
        unsafe { start.write(C::one()) };
        Ok(Self { start, layout })
    }

    /// # Safety
    ///
    /// `start` came from `into_raw` of a block with this layout, in any copy of this library, and on
    /// this thread unless the count is atomic. The caller is its only owner.
    #[inline(always)]
    pub(super) unsafe fn from_raw<T>(start: NonNull<T>, layout: Layout) -> Self {
        Self { start: start.cast(), layout }
    }

    #[inline(always)]
    pub(super) fn start<T>(&self) -> NonNull<T> {
        self.start.cast()
    }

    #[inline(always)]
    pub(super) fn into_raw<T>(self) -> NonNull<T> {
        core::mem::ManuallyDrop::new(self).start()
    }
}

impl<C: Counter> Drop for Block<C> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: we own the block, and `new` chose its source by the same test, in whichever copy
        // it ran. Without an atomic count, `from_raw` requires the thread that made the block.
        unsafe {
            match Class::of(self.layout) {
                Some(class) if C::CROSSES_THREADS => atomic_pool::free(self.start(), class),
                Some(class) => local_pool::free(self.start(), class),
                None => unpooled::free(self.start(), self.layout),
            }
        }
    }
}

/// Returns the memory that this thread keeps for later counted blocks to the global allocator.
///
/// This is seldom needed: the amount is bounded, and a thread returns it when it ends.
pub fn trim() {
    local_pool::trim();
    atomic_pool::trim();
}

/// What the end of a thread has done, or will do, about the memory that the thread keeps.
#[derive(Clone, Copy, PartialEq)]
enum ExitTrim {
    NotArranged,
    Arranged,
    Done,
}

struct TrimAtExit;

impl Drop for TrimAtExit {
    fn drop(&mut self) {
        // Once this returns the library may be unloaded, and must not be called again.
        set_late_trim(false);
        EXIT_TRIM.set(ExitTrim::Done);
        if !other_threads_were_killed() {
            trim();
        }
    }
}

// The pools themselves have no destructors, so other thread-locals and `atexit` handlers may use them.
crate::system::lasting_locals! {
    static EXIT_TRIM: Cell<ExitTrim> = const { Cell::new(ExitTrim::NotArranged) };
}
std::thread_local!(static TRIM_AT_EXIT: TrimAtExit = const { TrimAtExit });

/// Whether a pool may keep free memory: only if the end of the thread is still to return it.
pub(super) fn may_keep() -> bool {
    if EXIT_TRIM.get() == ExitTrim::NotArranged && TRIM_AT_EXIT.try_with(|_| ()).is_ok() {
        EXIT_TRIM.set(ExitTrim::Arranged);
        set_late_trim(true);
    }
    EXIT_TRIM.get() == ExitTrim::Arranged
}

/// A thread may make its first count in the destructor of a POSIX key. glibc then accepts the
/// destructor of `TRIM_AT_EXIT` and never runs it, so a key of our own stands by.
fn set_late_trim(is_wanted: bool) {
    extern "C" fn trim_late(_: *mut core::ffi::c_void) {
        drop(TrimAtExit);
    }
    static LATE: LateDestructor = LateDestructor::new(trim_late);
    LATE.set_armed(is_wanted);
}
