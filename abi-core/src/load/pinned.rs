//! Makes the file that is loaded the file that was checked.
//!
//! A path cannot: it may be given to another file between the two steps, and the loader answers a
//! name that it has seen with the library that it loaded then. So Linux loads the open descriptor,
//! by its name under `/proc`. Windows keeps the open file from being replaced. Elsewhere, the absolute
//! path at least keeps the loader from searching.

use super::error::Cause;
use crate::system::loader::{LoaderName, open_file, open_library};
use core::mem::ManuallyDrop;
use libloading::Library;
use memmap2::Mmap;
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
        let file = open_file(path)?;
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
