//! Any system that has `std` and a C library.

pub(crate) use super::bare::*;
pub(crate) use std::time::Instant;

use core::ffi::c_void;

/// Declares thread-locals that have no destructor, and keep their values while other ones' run.
pub(crate) use std::thread_local as lasting_locals;

#[cfg(not(target_os = "unknown"))]
#[cold]
pub(crate) fn abort(cause: &str) -> ! {
    // Writing directly needs no lock, which another thread might never release.
    for part in ["fatal: ", cause, "\n"] {
        // SAFETY: the part is readable for its length.
        unsafe { libc::write(2, part.as_ptr().cast(), part.len() as _) };
    }
    std::process::abort()
}

#[cfg(not(target_os = "unknown"))]
#[cold]
pub(crate) fn stop(message: core::fmt::Arguments<'_>) -> ! {
    use std::io::Write;

    const EX_SOFTWARE: i32 = 70;
    // There is nowhere to report a closed standard error.
    let _ = writeln!(std::io::stderr(), "{message}");
    // SAFETY: `_exit` has no preconditions. `exit` would run destructors.
    unsafe { libc::_exit(EX_SOFTWARE) }
}

/// In the destructor of a thread-local: whether the whole process ends, so that `atexit` handlers
/// may follow.
pub(crate) fn process_is_ending() -> bool {
    false
}

/// In the destructor of a thread-local: whether other threads have been killed, with whatever locks
/// they held.
pub(crate) fn other_threads_were_killed() -> bool {
    false
}

/// Cleans up what a thread makes after its thread-locals have been dropped. Here it never runs,
/// and that state leaks.
pub(crate) struct LateDestructor;

impl LateDestructor {
    pub(crate) const fn new(_run: extern "C" fn(*mut c_void)) -> Self {
        Self
    }

    /// Says whether to run it when this thread ends. Its argument means nothing.
    pub(crate) fn set_armed(&'static self, _is_armed: bool) {}
}
