//! A library's ABI as data, and what is computed from it.
//!
//! A [`Manifest`] is parsed from the text that `abi!` embeds in a binary, or from a lock file. The
//! parser checks everything that the writers rely on, so a manifest from anywhere is safe to use.

#[cfg(feature = "bindings")]
#[doc(inline)]
pub use abi_manifest::manifest::{Bindings, Language};
#[doc(inline)]
pub use abi_manifest::manifest::{
    CHeader, CallLowering, Change, Diff, HeaderError, LayoutTable, Manifest, ReadError,
    ReadErrorKind, TargetMismatch, write_lock,
};

use crate::Abi;
use alloc::string::String;
use std::path::Path;

impl Abi {
    /// Parses the embedded manifest.
    ///
    /// # Panics
    ///
    /// If the ABI is past a limit of the format, such as a type nested over 64 deep.
    #[must_use]
    #[track_caller]
    pub fn manifest(&self) -> Manifest {
        match self.manifest_text().parse() {
            Ok(manifest) => manifest,
            Err(error) => panic!("the manifest of `{}` cannot be read: {error}", self.name()),
        }
    }

    /// Writes the header for C11 and C++. [`CHeader`] has options.
    ///
    /// # Errors
    ///
    /// Names a type or a function that C cannot express.
    pub fn c_header(&self) -> Result<String, HeaderError> {
        self.manifest().c_header()
    }

    /// Checks, in a test, that the header at `path` is current. `ABI_UPDATE=1` writes it instead.
    ///
    /// # Panics
    ///
    /// As [`CHeader::assert_file`] does.
    #[track_caller]
    pub fn assert_header(&self, path: impl AsRef<Path>) {
        CHeader::new(&self.manifest()).assert_file(path);
    }

    /// Checks, in a test, that the bindings at `path` are current. `ABI_UPDATE=1` writes them
    /// instead.
    ///
    /// # Panics
    ///
    /// As [`Bindings::assert_file`] does, or with the reason why there are no bindings.
    #[cfg(feature = "bindings")]
    #[track_caller]
    pub fn assert_bindings(&self, language: Language, path: impl AsRef<Path>) {
        match self.manifest().bindings(language) {
            Ok(bindings) => bindings.assert_file(path),
            Err(error) => panic!("{error}"),
        }
    }

    /// Checks, in a test, that nothing in the lock file at `path` is broken. `ABI_UPDATE=1` writes
    /// it instead.
    ///
    /// ```no_run
    /// abi_core::abi! { pub CLOCK { name: "clock", version: 1 } }
    ///
    /// CLOCK.assert_lock("clock.abi");
    /// CLOCK.assert_header("include/clock.h");
    /// ```
    ///
    /// # Panics
    ///
    /// As [`Manifest::assert_lock`] does.
    #[track_caller]
    pub fn assert_lock(&self, path: impl AsRef<Path>) {
        self.manifest().assert_lock(path);
    }
}
