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

/// A descriptor stays open for as long as the loader knows its name. Were its number free, the next
/// file to get it would be taken for the library that is loaded already.
#[cfg(feature = "load")]
pub(crate) mod loader {
    pub(crate) use crate::system::unix::loader::*;

    use alloc::{format, string::ToString, vec::Vec};
    use libloading::os::unix::{Library, RTLD_LAZY};
    use std::fs::{self, File};
    use std::io;
    use std::os::fd::{AsRawFd, RawFd};
    use std::os::unix::fs::MetadataExt;
    use std::path::{Path, PathBuf};
    use std::process;
    use std::sync::{Mutex, MutexGuard, PoisonError};

    struct OpenDescriptor {
        file: File,
        device_and_inode: (u64, u64),
        /// The child of a fork may have closed what it inherited, so it opens its own.
        process: u32,
        /// Calls of `reserve` that no `release` has matched.
        users: usize,
    }

    /// Never locked across a call of the loader, whose initialisers may open plugins themselves.
    fn open_descriptors() -> MutexGuard<'static, Vec<OpenDescriptor>> {
        static OPEN: Mutex<Vec<OpenDescriptor>> = Mutex::new(Vec::new());
        OPEN.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The path of a descriptor under `/proc`.
    fn path_of(descriptor: RawFd) -> io::Result<PathBuf> {
        let within = |folder| {
            // With `self` left in the name, a debugger would read one of its own descriptors.
            let path = fs::canonicalize(folder)?.join(descriptor.to_string());
            fs::metadata(&path).map(|_| path)
        };
        // The process's folder serves a debugger for longer, but empties when the main thread ends.
        within("/proc/self/fd").or_else(|_| within("/proc/thread-self/fd")).map_err(|error| {
            io::Error::new(error.kind(), format!("checked loading needs /proc: {error}"))
        })
    }

    pub(crate) struct LoaderName {
        descriptor: RawFd,
        path: PathBuf,
    }

    impl LoaderName {
        /// Keeps one descriptor for each file, however often it is opened.
        pub(crate) fn reserve(file: File, _: &Path) -> io::Result<Self> {
            let metadata = file.metadata()?;
            let (device_and_inode, process) = ((metadata.dev(), metadata.ino()), process::id());
            let mut open = open_descriptors();
            let known = open.iter_mut().find(|entry| {
                entry.device_and_inode == device_and_inode && entry.process == process
            });
            let descriptor = known.as_ref().map_or(&file, |entry| &entry.file).as_raw_fd();
            let path = path_of(descriptor)?;
            match known {
                Some(entry) => entry.users += 1,
                None => open.push(OpenDescriptor { file, device_and_inode, process, users: 1 }),
            }
            Ok(Self { descriptor, path })
        }

        pub(crate) fn path(&self) -> &Path {
            &self.path
        }

        /// Takes another path if the main thread has ended since this one was chosen.
        pub(crate) fn replace_if_gone(&mut self) -> bool {
            let other = path_of(self.descriptor).ok().filter(|path| *path != self.path);
            other.map(|path| self.path = path).is_some()
        }

        pub(crate) fn release(self) {
            let entry = {
                let mut open = open_descriptors();
                let is_ours = |entry: &OpenDescriptor| entry.file.as_raw_fd() == self.descriptor;
                let Some(position) = open.iter().rposition(is_ours) else { return };
                open[position].users -= 1;
                if open[position].users > 0 {
                    return;
                }
                open.swap_remove(position)
            };
            // A library outlives its last handle if it has thread-local destructors, or is opened
            // elsewhere.
            // SAFETY: with `RTLD_NOLOAD` nothing is loaded, so no initialiser runs.
            if unsafe { Library::open(Some(&self.path), RTLD_LAZY | libc::RTLD_NOLOAD) }.is_ok() {
                open_descriptors().push(entry);
            }
        }
    }
}
