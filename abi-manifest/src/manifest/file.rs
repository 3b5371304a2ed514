//! Bounded reads and atomic writes.

use super::order::sort_by;
use super::parse::MAX_TEXT_BYTES;
use super::prelude::*;
use super::{Manifest, ReadError, ReadErrorKind};
use core::sync::atomic::{AtomicU32, Ordering};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

/// Reads enough of a file for the parser either to take it or to see that it is too long.
pub(super) fn read_text(file: &File) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(MAX_TEXT_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(super) fn read_lock(path: &Path) -> Result<Vec<Manifest>, ReadError> {
    let bytes = File::open(path).and_then(|file| read_text(&file)).map_err(ReadError::io);
    bytes.and_then(|bytes| Manifest::parse_all(&bytes)).map_err(|error| error.in_file(path))
}

/// Writes manifests to a lock file, sorted by name. A reader sees the old file or the new one, whole.
///
/// # Errors
///
/// Fails, and changes nothing, if the file cannot be written or if it holds something other than
/// manifests, as it does when the arguments of a command are swapped.
pub fn write_lock(path: impl AsRef<Path>, manifests: &[Manifest]) -> io::Result<()> {
    let path = path.as_ref();
    if path.is_file() && !may_replace(&read_text(&File::open(path)?)?) {
        let message = "it is not a lock file; remove it first if it should be replaced";
        return Err(io::Error::new(io::ErrorKind::AlreadyExists, message));
    }
    let mut sorted: Vec<_> = manifests.iter().collect();
    sort_by(&mut sorted, |a, b| (&a.name, a.version).cmp(&(&b.name, b.version)));
    replace(path, &sorted.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n"))
}

fn may_replace(contents: &[u8]) -> bool {
    let kind = Manifest::parse_all(contents).err().map(|error| error.kind());
    contents.trim_ascii().is_empty()
        || matches!(kind, None | Some(ReadErrorKind::Malformed | ReadErrorKind::NewerFormat))
}

/// Replaces a file by renaming, but keeps its permissions and any link that leads to it.
pub(super) fn replace(path: &Path, text: &str) -> io::Result<()> {
    static COUNT: AtomicU32 = AtomicU32::new(0);

    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|file| !file.is_file()) {
        // A pipe or a device must stay one.
        return fs::write(path, text);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let (draft, mut file) = loop {
        let count = COUNT.fetch_add(1, Ordering::Relaxed);
        let draft = path.with_file_name(format!(".abi-{}-{count}.tmp", std::process::id()));
        match File::create_new(&draft) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            file => break (draft, file?),
        }
    };
    let written = file.write_all(text.as_bytes()).and_then(|()| {
        existing.map_or(Ok(()), |old| file.set_permissions(old.permissions()))?;
        file.sync_all()
    });
    drop(file);
    written.and_then(|()| fs::rename(&draft, &path)).inspect_err(|_| drop(fs::remove_file(&draft)))
}
