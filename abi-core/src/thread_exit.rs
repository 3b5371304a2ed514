//! The end of a thread: how to tell it from the end of the process, and how to clean up state that
//! a thread makes after its thread-locals have been dropped.

use core::ffi::c_void;
use std::sync::OnceLock;

/// The destructor of a POSIX key, which still runs then.
pub(crate) struct LateDestructor {
    run: unsafe extern "C" fn(*mut c_void),
    key: OnceLock<Option<libc::pthread_key_t>>,
}

impl LateDestructor {
    pub(crate) const fn new(run: unsafe extern "C" fn(*mut c_void)) -> Self {
        Self { run, key: OnceLock::new() }
    }

    /// Passes `value`, in place of any earlier one, to the destructor when this thread ends. If the
    /// system has no key to give, the destructor never runs.
    ///
    /// # Safety
    ///
    /// The destructor may be called with `value`, once, as this thread ends.
    pub(crate) unsafe fn arm(&self, value: *mut c_void) {
        let key = self.key.get_or_init(|| {
            let mut key = 0;
            // SAFETY: the call writes the key and nothing else.
            (unsafe { libc::pthread_key_create(&mut key, Some(self.run)) } == 0).then_some(key)
        });
        if let Some(key) = *key {
            // SAFETY: the key exists, as it is never deleted. Its destructor accepts `value`, as this
            // function requires.
            unsafe { libc::pthread_setspecific(key, value) };
        }
    }
}

/// In the destructor of a thread-local: whether `exit` runs it, so that `atexit` handlers follow.
pub(crate) fn process_is_ending() -> bool {
    // The main thread's destructors run at no other time.
    #[cfg(all(target_os = "linux", not(miri)))]
    // SAFETY: both calls only read an id.
    if unsafe { libc::syscall(libc::SYS_gettid) == libc::getpid().into() } {
        return true;
    }
    #[cfg(all(target_os = "linux", target_env = "gnu", not(miri)))]
    if exit_is_a_caller() {
        return true;
    }
    false
}

/// glibc's `exit` first drops the thread-locals of whichever thread calls it, and records that
/// nowhere but on the stack. It never returns, so no tail call hides its frame.
#[cfg(all(target_os = "linux", target_env = "gnu", not(miri)))]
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
