//! Linux, macOS and the BSDs.

pub(crate) use super::hosted::*;

use core::ffi::c_void;
use std::sync::OnceLock;

/// The destructor of a POSIX key, which still runs after those of thread-locals.
pub(crate) struct LateDestructor {
    run: extern "C" fn(*mut c_void),
    key: OnceLock<Option<libc::pthread_key_t>>,
}

impl LateDestructor {
    pub(crate) const fn new(run: extern "C" fn(*mut c_void)) -> Self {
        Self { run, key: OnceLock::new() }
    }

    /// If the system has no key to give, the destructor never runs.
    pub(crate) fn set_armed(&'static self, is_armed: bool) {
        let key = self.key.get_or_init(|| {
            let mut key = 0;
            // SAFETY: the call writes the key and nothing else.
            (unsafe { libc::pthread_key_create(&mut key, Some(self.run)) } == 0).then_some(key)
        });
        if let Some(key) = *key {
            // A key whose value is null runs nothing.
            // SAFETY: the key exists, as it is never deleted, and its destructor is a safe function.
            unsafe {
                libc::pthread_setspecific(key, core::ptr::without_provenance(is_armed.into()))
            };
        }
    }
}

/// Miri has no `madvise`, so it gets the global allocator's.
#[cfg(not(any(miri, abi_system_pages)))]
pub(crate) mod pages {
    use core::ptr::{self, NonNull};

    // LeakSanitizer looks for pointers in what `malloc` gave out, but not in a mapping.
    #[cfg(abi_asan)]
    unsafe extern "C" {
        safe fn __lsan_register_root_region(start: *const u8, size: usize);
        safe fn __lsan_unregister_root_region(start: *const u8, size: usize);
    }

    /// Maps `size` bytes, a power of two, at a multiple of `size`.
    pub(crate) fn map(size: usize) -> Option<NonNull<u8>> {
        let access = libc::PROT_READ | libc::PROT_WRITE;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANON;
        // SAFETY: an anonymous mapping at an address of the kernel's choice disturbs nothing.
        let start = unsafe { libc::mmap(ptr::null_mut(), 2 * size, access, flags, -1, 0) };
        if start == libc::MAP_FAILED {
            return None;
        }
        // The upper of two choices, because mappings grow downwards and neighbours then merge.
        let before = size - start.addr() % size;
        // SAFETY: both trimmed ends lie within the mapping that was just made.
        unsafe {
            libc::munmap(start, before);
            if before < size {
                libc::munmap(start.byte_add(before + size), size - before);
            }
        }
        let start = NonNull::new(start.wrapping_byte_add(before).cast())?;
        #[cfg(abi_asan)]
        __lsan_register_root_region(start.as_ptr(), size);
        Some(start)
    }

    /// # Safety
    ///
    /// The range came from [`map`], and is never used again.
    pub(crate) unsafe fn unmap(start: NonNull<u8>, size: usize) {
        #[cfg(abi_asan)]
        __lsan_unregister_root_region(start.as_ptr(), size);
        // SAFETY: the range is a whole mapping that is never used again, as this function requires.
        unsafe { libc::munmap(start.as_ptr().cast(), size) };
    }

    /// Gives the whole pages within a range back to the system. The addresses stay usable.
    ///
    /// # Safety
    ///
    /// The caller owns the range, and no longer needs what it holds.
    pub(crate) unsafe fn discard(start: NonNull<u8>, size: usize) {
        // SAFETY: `sysconf` only reads.
        let page = unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as usize;
        let skipped = start.addr().get().wrapping_neg() % page;
        let length = size.saturating_sub(skipped) / page * page;
        if length > 0 {
            // SAFETY: rounding inwards kept the pages within the range, whose contents are not needed.
            unsafe {
                libc::madvise(start.add(skipped).as_ptr().cast(), length, libc::MADV_DONTNEED)
            };
        }
    }
}

#[cfg(feature = "load")]
pub(crate) mod loader {
    pub(crate) use crate::system::hosted::loader::*;

    use libloading::os::unix::{Library, RTLD_LOCAL, RTLD_NOW};
    use std::path::Path;

    /// With `RTLD_NOW`, a missing import is an error here, and not the end of the process in the
    /// middle of a call.
    ///
    /// # Safety
    ///
    /// The initialisers of the library at `path` must be sound to run.
    pub(crate) unsafe fn open_library(
        path: &Path,
    ) -> Result<libloading::Library, libloading::Error> {
        // SAFETY: loading runs the initialisers, which this function requires to be sound.
        unsafe { Library::open(Some(path), RTLD_NOW | RTLD_LOCAL) }.map(Into::into)
    }
}
