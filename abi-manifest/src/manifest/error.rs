//! Why a manifest could not be read, or written in another language.

use super::model::Target;
use super::prelude::*;
use core::error::Error;
use core::fmt::{self, Display};
use std::io;
use std::path::{Path, PathBuf};

/// A manifest could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    kind: ReadErrorKind,
    path: Option<PathBuf>,
    line: Option<usize>,
    message: String,
}

/// The class of a [`ReadError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// The file could not be opened or read.
    Io,
    /// The input holds no manifest.
    Missing,
    /// The input is damaged, or contradicts itself.
    Malformed,
    /// The manifest is in a later format than this version of the crate reads.
    NewerFormat,
    /// The input is past a limit on size or nesting.
    TooLarge,
}

impl ReadError {
    pub(super) fn new(kind: ReadErrorKind, message: impl Into<String>) -> Self {
        Self { kind, path: None, line: None, message: message.into() }
    }

    pub(super) fn malformed(message: impl Into<String>) -> Self {
        Self::new(ReadErrorKind::Malformed, message)
    }

    pub(super) fn io(error: io::Error) -> Self {
        Self::new(ReadErrorKind::Io, error.to_string())
    }

    pub(super) fn in_file(self, path: &Path) -> Self {
        Self { path: Some(path.into()), ..self }
    }

    pub(super) fn at(mut self, line: usize) -> Self {
        self.line.get_or_insert(line);
        self
    }

    /// The class of the fault.
    pub fn kind(&self) -> ReadErrorKind {
        self.kind
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(path) = &self.path {
            write!(f, "{}: ", path.display())?;
        }
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl Error for ReadError {}

/// Two manifests are for different targets, so their layouts cannot be compared.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TargetMismatch {
    pub(super) abi: String,
    pub(super) old: Target,
    pub(super) new: Target,
}

impl Display for TargetMismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { abi, old, new } = self;
        write!(
            f,
            "cannot compare `{abi}` across targets: line {} of the old manifest has `{old}`, and \
             the new one has `{new}`; keep a lock file for each target",
            old.line.0
        )
    }
}

impl Error for TargetMismatch {}

/// An ABI holds something that the language of a header cannot express.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HeaderError {
    item: String,
    reason: String,
}

impl HeaderError {
    pub(super) fn new(item: impl Display, reason: impl Into<String>) -> Self {
        Self { item: item.to_string(), reason: reason.into() }
    }

    /// The type or export at fault, as the manifest names it.
    pub fn item(&self) -> &str {
        &self.item
    }
}

impl Display for HeaderError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot declare `{}`: {}", self.item, self.reason)
    }
}

impl Error for HeaderError {}
