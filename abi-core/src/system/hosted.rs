//! Any system that has `std` and a C library.

pub(crate) use super::bare::*;
pub(crate) use std::panic::{catch_unwind, resume_unwind};
pub(crate) use std::thread::panicking;
pub(crate) use std::time::Instant;

use core::ffi::c_void;
use core::hash::{BuildHasherDefault, Hasher};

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

/// A table whose keys are addresses.
pub(crate) type AddressMap<K, V> =
    std::collections::HashMap<K, V, BuildHasherDefault<AddressHasher>>;

/// Hashes one address. The keys come from allocators, so they need no defence against collisions.
#[derive(Default)]
pub(crate) struct AddressHasher(u64);

impl Hasher for AddressHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_usize(byte.into()));
    }

    fn write_usize(&mut self, address: usize) {
        let product = (self.0 ^ address as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.0 = product ^ (product >> 32);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[cfg(all(feature = "load", any(unix, windows)))]
pub(crate) mod loader {
    use libloading::Library;
    use std::fs::{self, File};
    use std::io;
    use std::path::{Path, PathBuf};

    pub(crate) fn open_file(path: &Path) -> io::Result<File> {
        File::open(path)
    }

    /// # Safety
    ///
    /// The initialisers of the library at `path` must be sound to run.
    pub(crate) unsafe fn open_library(path: &Path) -> Result<Library, libloading::Error> {
        // SAFETY: loading runs the initialisers, which this function requires to be sound.
        unsafe { Library::new(path) }
    }

    /// The name by which the loader is to find a file, which stays open meanwhile.
    pub(crate) struct LoaderName(PathBuf, File);

    impl LoaderName {
        pub(crate) fn reserve(file: File, path: &Path) -> io::Result<Self> {
            Ok(Self(fs::canonicalize(path)?, file))
        }

        pub(crate) fn path(&self) -> &Path {
            &self.0
        }

        pub(crate) fn replace_if_gone(&mut self) -> bool {
            false
        }

        pub(crate) fn release(self) {}
    }
}
