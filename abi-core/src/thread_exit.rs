//! Clean-up for state that a thread makes after its thread-locals have been dropped.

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
            // SAFETY: the key is never deleted, and the caller vouches for the value.
            unsafe { libc::pthread_setspecific(key, value) };
        }
    }
}
