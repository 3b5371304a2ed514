//! Makes the file that is loaded the file that was checked.
//!
//! A path cannot: it may be given to another file between the two steps, and the loader answers a
//! name that it has seen with the library that it loaded then. So Linux loads the open descriptor,
//! by its name under `/proc`. Elsewhere, the absolute path at least keeps the loader from searching.

use super::error::Cause;
use core::mem::ManuallyDrop;
use libloading::Library;
use memmap2::Mmap;
use names::LoaderName;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

/// An open file, and the path that led to it.
pub(super) struct PinnedFile {
    file: File,
    path: PathBuf,
}

/// A library. Only `close` unloads it.
pub(super) struct Loaded {
    library: ManuallyDrop<Library>,
    name: LoaderName,
}

impl PinnedFile {
    /// Opens the file, and maps it: the check reads a few pages of what may be many megabytes.
    ///
    /// # Safety
    ///
    /// Nobody may write into the file while the mapping lives.
    pub(super) unsafe fn map(path: &Path) -> io::Result<(Self, Mmap)> {
        // Opening a pipe would block, and a device may have no end.
        if !fs::metadata(path)?.is_file() {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, "it is not a regular file"));
        }
        let file = File::open(path)?;
        // SAFETY: the bytes must not change under the mapping, which this function requires.
        let contents = unsafe { Mmap::map(&file) }?;
        Ok((Self { file, path: path.into() }, contents))
    }

    /// # Safety
    ///
    /// The library's initialisers must be sound to run.
    pub(super) unsafe fn load(self) -> Result<Loaded, Cause> {
        let mut name = LoaderName::reserve(self.file, &self.path).map_err(Cause::Io)?;
        loop {
            // SAFETY: the name leads to this file, whose initialisers are required to be sound.
            match unsafe { open_library(name.path()) } {
                Ok(library) => return Ok(Loaded { library: ManuallyDrop::new(library), name }),
                Err(_) if name.replace_if_gone() => {}
                Err(error) => {
                    name.release();
                    return Err(Cause::Load(error));
                }
            }
        }
    }
}

/// # Safety
///
/// The initialisers of the library at `path` must be sound to run.
unsafe fn open_library(path: &Path) -> Result<Library, libloading::Error> {
    #[cfg(unix)]
    {
        use libloading::os::unix::{Library, RTLD_LOCAL, RTLD_NOW};
        // With `RTLD_NOW`, a missing import is an error here, and not the end of the process in the
        // middle of a call.
        // SAFETY: loading runs the initialisers, which this function requires to be sound.
        unsafe { Library::open(Some(path), RTLD_NOW | RTLD_LOCAL) }.map(Into::into)
    }
    #[cfg(not(unix))]
    // SAFETY: loading runs the initialisers, which this function requires to be sound.
    unsafe {
        Library::new(path)
    }
}

impl Loaded {
    pub(super) fn address(&self, symbol: &str) -> Option<*const ()> {
        // SAFETY: any symbol may be read as its address.
        let address = *unsafe { self.library.get::<*const ()>(symbol) }.ok()?;
        (!address.is_null()).then_some(address)
    }

    pub(super) fn close(self) -> Result<(), Cause> {
        ManuallyDrop::into_inner(self.library).close().map_err(Cause::Unload)?;
        self.name.release();
        Ok(())
    }
}

/// A descriptor stays open for as long as the loader knows its name. Were its number free, the next
/// file to get it would be taken for the library that is loaded already.
#[cfg(target_os = "linux")]
mod names {
    use super::{File, Path, PathBuf, fs, io};
    use alloc::{format, string::ToString, vec::Vec};
    use libloading::os::unix::{Library, RTLD_LAZY};
    use std::os::fd::{AsRawFd, RawFd};
    use std::os::unix::fs::MetadataExt;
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

    pub(super) struct LoaderName {
        descriptor: RawFd,
        path: PathBuf,
    }

    impl LoaderName {
        /// Keeps one descriptor for each file, however often it is opened.
        pub(super) fn reserve(file: File, _: &Path) -> io::Result<Self> {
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

        pub(super) fn path(&self) -> &Path {
            &self.path
        }

        /// Takes another path if the main thread has ended since this one was chosen.
        pub(super) fn replace_if_gone(&mut self) -> bool {
            let other = path_of(self.descriptor).ok().filter(|path| *path != self.path);
            other.map(|path| self.path = path).is_some()
        }

        pub(super) fn release(self) {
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

#[cfg(not(target_os = "linux"))]
mod names {
    use super::{File, Path, PathBuf, fs, io};

    pub(super) struct LoaderName(PathBuf);

    impl LoaderName {
        pub(super) fn reserve(_: File, path: &Path) -> io::Result<Self> {
            fs::canonicalize(path).map(Self)
        }

        pub(super) fn path(&self) -> &Path {
            &self.0
        }

        pub(super) fn replace_if_gone(&mut self) -> bool {
            false
        }

        pub(super) fn release(self) {}
    }
}
