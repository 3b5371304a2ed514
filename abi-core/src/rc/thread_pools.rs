//! Which pool serves a block where there are threads, and what the end of a thread does to them.

use super::memory::Class;
use super::{atomic_pool, local_pool};
use crate::system::{LateDestructor, other_threads_were_killed};
use core::cell::Cell;
use core::ptr::NonNull;

#[inline(always)]
pub(super) fn allocate(class: Class, crosses_threads: bool) -> Option<NonNull<u8>> {
    if crosses_threads { atomic_pool::allocate(class) } else { local_pool::allocate(class) }
}

/// # Safety
///
/// `block` came from `allocate` with the same arguments, in any copy of this library, and is not used
/// again. Unless it crosses threads, this is the thread that made it.
#[inline(always)]
pub(super) unsafe fn free(block: NonNull<u8>, class: Class, crosses_threads: bool) {
    // SAFETY: `allocate` chose the pool by the same test, and the local one gets its own thread's.
    unsafe {
        if crosses_threads {
            atomic_pool::free(block, class)
        } else {
            local_pool::free(block, class)
        }
    }
}

pub(super) fn trim() {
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
