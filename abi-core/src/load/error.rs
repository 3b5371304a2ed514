//! Why a plugin was not loaded.

use crate::manifest::{Diff, ReadError, ReadErrorKind};
use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::error::Error;
use core::fmt::{self, Display};
use std::io;
use std::path::{Path, PathBuf};

/// A plugin could not be loaded or unloaded. `Display` gives the whole cause, with any diff.
#[derive(Debug)]
pub struct LoadError {
    path: PathBuf,
    abi: &'static str,
    cause: Box<Cause>,
}

/// The class of a [`LoadError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LoadErrorKind {
    /// The file could not be opened or read.
    Io,
    /// The file is no library, is damaged, or has a manifest that this version cannot read.
    Unreadable,
    /// The library holds no manifest.
    NoManifest,
    /// The library has ABIs, but none with the interface's name.
    OtherAbi,
    /// The library was built for another pointer width or byte order.
    OtherTarget,
    /// The ABIs differ in a way that would break the host. [`LoadError::diff`] says how.
    Incompatible,
    /// The ABI fits, but the system's loader failed, or a symbol that the manifest lists is missing.
    Link,
}

#[derive(Debug)]
pub(super) enum Cause {
    Io(io::Error),
    Read(ReadError),
    OtherAbi(Vec<String>),
    OtherTarget,
    Incompatible(Diff),
    Load(libloading::Error),
    Unload(libloading::Error),
    MissingSymbol(&'static str),
}

impl LoadError {
    pub(super) fn new(path: &Path, abi: &'static str, cause: Cause) -> Self {
        Self { path: path.into(), abi, cause: Box::new(cause) }
    }

    /// The class of the fault.
    pub fn kind(&self) -> LoadErrorKind {
        match &*self.cause {
            Cause::Io(_) => LoadErrorKind::Io,
            Cause::Read(error) if error.kind() == ReadErrorKind::Missing => {
                LoadErrorKind::NoManifest
            }
            Cause::Read(_) => LoadErrorKind::Unreadable,
            Cause::OtherAbi(_) => LoadErrorKind::OtherAbi,
            Cause::OtherTarget => LoadErrorKind::OtherTarget,
            Cause::Incompatible(_) => LoadErrorKind::Incompatible,
            Cause::Load(_) | Cause::Unload(_) | Cause::MissingSymbol(_) => LoadErrorKind::Link,
        }
    }

    /// The plugin's path, as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The changes from the host's ABI to the plugin's, if they are the cause.
    pub fn diff(&self) -> Option<&Diff> {
        match &*self.cause {
            Cause::Incompatible(diff) => Some(diff),
            _ => None,
        }
    }
}

impl Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = if matches!(*self.cause, Cause::Unload(_)) { "unload" } else { "load" };
        write!(f, "cannot {verb} {} as `{}`: ", self.path.display(), self.abi)?;
        match &*self.cause {
            Cause::Io(error) => error.fmt(f),
            Cause::Read(error) => error.fmt(f),
            Cause::OtherAbi(names) => write!(f, "it offers only `{}`", names.join("`, `")),
            Cause::OtherTarget => {
                f.write_str("it was built for another pointer width or byte order")
            }
            Cause::Incompatible(diff) => {
                write!(
                    f,
                    "from the host's ABI to the plugin's,\n{}",
                    format!("{diff:#}").trim_end()
                )
            }
            // The system's own message is the source.
            Cause::Load(error) | Cause::Unload(error) => {
                Display::fmt(error.source().unwrap_or(error), f)
            }
            Cause::MissingSymbol(symbol) => {
                write!(f, "its manifest lists `{symbol}`, but it does not export that")
            }
        }
    }
}

impl Error for LoadError {}
