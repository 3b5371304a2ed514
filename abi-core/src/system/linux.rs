//! Linux, with glibc or musl.

pub(crate) use super::unix::*;

use core::ffi::c_void;
use core::ptr::NonNull;

#[cfg(not(any(miri, abi_system_pages)))]
pub(crate) fn prefer_huge_pages(start: NonNull<u8>, size: usize, huge: bool) {
    let advice = if huge { libc::MADV_HUGEPAGE } else { libc::MADV_NOHUGEPAGE };
    // SAFETY: neither advice changes what memory holds.
    unsafe { libc::madvise(start.as_ptr().cast(), size, advice) };
}

#[cfg(not(miri))]
pub(crate) fn process_is_ending() -> bool {
    #[cfg(not(target_env = "gnu"))]
    let exit_is_a_caller = || false;
    // SAFETY: both calls only read an id.
    let is_main_thread = unsafe { libc::syscall(libc::SYS_gettid) == libc::getpid().into() };
    // The main thread's destructors run at no other time.
    is_main_thread || exit_is_a_caller()
}

/// glibc's `exit` first drops the thread-locals of whichever thread calls it, and records that
/// nowhere but on the stack. It never returns, so no tail call hides its frame.
#[cfg(all(target_env = "gnu", not(miri)))]
fn exit_is_a_caller() -> bool {
    use core::ffi::c_int;

    const CONTINUE: c_int = 0;
    const STOP: c_int = 5;
    type Visit = unsafe extern "C" fn(frame: *mut c_void, search: *mut c_void) -> c_int;
    unsafe extern "C" {
        fn _Unwind_Backtrace(visit: Visit, argument: *mut c_void) -> c_int;
        fn _Unwind_GetRegionStart(frame: *mut c_void) -> usize;
    }

    struct Search {
        exit: usize,
        found: bool,
    }

    unsafe extern "C" fn visit(frame: *mut c_void, search: *mut c_void) -> c_int {
        // SAFETY: the unwinder passes the frame that it is at, and the `Search` from below, which
        // nothing else uses during the walk.
        let (function, search) =
            unsafe { (_Unwind_GetRegionStart(frame), &mut *search.cast::<Search>()) };
        search.found = function == search.exit;
        if search.found { STOP } else { CONTINUE }
    }

    let mut search = Search { exit: (libc::exit as *const ()).addr(), found: false };
    // SAFETY: the walk only reads the stack, and `visit` takes a `Search` as its argument.
    unsafe { _Unwind_Backtrace(visit, (&raw mut search).cast()) };
    search.found
}
