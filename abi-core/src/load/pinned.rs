//! Makes the file that is loaded the file that was checked.
//!
//! A path cannot: it may be given to another file between the two steps, and the loader answers a
//! name that it has seen with the library that it loaded then. So Linux loads the open descriptor,
//! by its name under `/proc`. Elsewhere, the absolute path at least keeps the loader from searching.

use super::error::Cause;
use alloc::vec::Vec;
use libloading::Library;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// An open file, and the name by which the loader finds it.
pub(super) struct PinnedFile {
    file: File,
    name: PathBuf,
}

/// A library. Dropping it would unload it, so its owner keeps it in a `ManuallyDrop`.
pub(super) struct Loaded {
    library: Library,
    name: PathBuf,
}

impl PinnedFile {
    /// Opens the file, and returns its contents too.
    pub(super) fn read(path: &Path) -> io::Result<(Self, Vec<u8>)> {
        // Opening a pipe would block, and a device may have no end.
        if !fs::metadata(path)?.is_file() {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, "it is not a regular file"));
        }
        let (mut file, mut contents) = (File::open(path)?, Vec::new());
        file.read_to_end(&mut contents)?;
        let name = names::of(&file, path)?;
        Ok((Self { file, name }, contents))
    }

    /// # Safety
    ///
    /// The library's initialisers must be sound to run.
    pub(super) unsafe fn load(self) -> Result<Loaded, Cause> {
        let name = names::hold(self.file, self.name).map_err(Cause::Io)?;
        #[cfg(unix)]
        let library = {
            use libloading::os::unix::{Library, RTLD_LOCAL, RTLD_NOW};
            // SAFETY: the caller's promise. With `RTLD_NOW`, a missing import is an error here, and
            // not the end of the process in the middle of a call.
            unsafe { Library::open(Some(&name), RTLD_NOW | RTLD_LOCAL) }.map(Into::into)
        };
        #[cfg(not(unix))]
        // SAFETY: the caller's promise.
        let library = unsafe { Library::new(&name) };
        match library {
            Ok(library) => Ok(Loaded { library, name }),
            Err(error) => {
                names::release(&name);
                Err(Cause::Load(error))
            }
        }
    }
}

impl Loaded {
    pub(super) fn address(&self, symbol: &str) -> Option<*const ()> {
        // SAFETY: any symbol may be read as its address.
        let address = *unsafe { self.library.get::<*const ()>(symbol) }.ok()?;
        (!address.is_null()).then_some(address)
    }

    pub(super) fn close(self) -> Result<(), Cause> {
        self.library.close().map_err(Cause::Unload)?;
        names::release(&self.name);
        Ok(())
    }
}

/// A descriptor stays open for as long as the loader knows its name. Were its number free, the next
/// file to get it would be taken for the library that is loaded already.
#[cfg(target_os = "linux")]
mod names {
    use super::{File, Path, PathBuf, Vec, fs, io};
    use alloc::{format, string::ToString};
    use libloading::os::unix::{Library, RTLD_LAZY};
    use std::os::{fd::AsRawFd, unix::fs::MetadataExt};
    use std::sync::{Mutex, MutexGuard, PoisonError};

    struct Held {
        _file: File,
        device_and_inode: (u64, u64),
        name: PathBuf,
        /// Calls of `hold` that no `release` has matched.
        users: usize,
    }

    /// Never locked across a call of the loader, whose initialisers may open plugins themselves.
    fn held() -> MutexGuard<'static, Vec<Held>> {
        static HELD: Mutex<Vec<Held>> = Mutex::new(Vec::new());
        HELD.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn of(file: &File, _: &Path) -> io::Result<PathBuf> {
        // With `self` left in the name, a debugger would read one of its own descriptors.
        let folder = fs::canonicalize("/proc/self/fd").map_err(|error| {
            io::Error::new(error.kind(), format!("checked loading needs /proc: {error}"))
        })?;
        Ok(folder.join(file.as_raw_fd().to_string()))
    }

    /// Keeps one descriptor for each file, however often it is opened, and returns its name.
    pub(super) fn hold(file: File, name: PathBuf) -> io::Result<PathBuf> {
        let metadata = file.metadata()?;
        let device_and_inode = (metadata.dev(), metadata.ino());
        let mut held = held();
        // After a fork, the older names lead to the parent's descriptors.
        let is_same = |entry: &&mut Held| {
            entry.device_and_inode == device_and_inode && entry.name.parent() == name.parent()
        };
        if let Some(entry) = held.iter_mut().find(is_same) {
            entry.users += 1;
            return Ok(entry.name.clone());
        }
        held.push(Held { _file: file, device_and_inode, name: name.clone(), users: 1 });
        Ok(name)
    }

    pub(super) fn release(name: &Path) {
        let entry = {
            let mut held = held();
            let Some(position) = held.iter().position(|entry| entry.name == name) else { return };
            held[position].users -= 1;
            if held[position].users > 0 {
                return;
            }
            held.swap_remove(position)
        };
        // A library outlives its last handle if it has thread-local destructors, or is opened elsewhere.
        // SAFETY: with `RTLD_NOLOAD` nothing is loaded, so no initialiser runs.
        if unsafe { Library::open(Some(name), RTLD_LAZY | libc::RTLD_NOLOAD) }.is_ok() {
            held().push(entry);
        }
    }
}

#[cfg(not(target_os = "linux"))]
mod names {
    use super::{File, Path, PathBuf, fs, io};

    pub(super) fn of(_: &File, path: &Path) -> io::Result<PathBuf> {
        fs::canonicalize(path)
    }

    pub(super) fn hold(_: File, name: PathBuf) -> io::Result<PathBuf> {
        Ok(name)
    }

    pub(super) fn release(_: &Path) {}
}
