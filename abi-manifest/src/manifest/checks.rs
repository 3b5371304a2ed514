//! One-line tests that a committed file agrees with the code.

use super::prelude::*;
use super::{CHeader, Manifest, file, parse};
use std::fs::File;
use std::path::Path;
use std::sync::{Mutex, PoisonError};
use std::{env, eprintln};

const ADVICE: &str = "To accept the change, run this test again with ABI_UPDATE=1.";

fn is_updating() -> bool {
    env::var_os("ABI_UPDATE").is_some_and(|value| value == "1")
}

impl Manifest {
    /// Checks, in a test, that this ABI breaks nothing that the lock file at `path` records.
    ///
    /// With `ABI_UPDATE=1` in the environment, it writes the file instead, and keeps any other
    /// ABIs in it.
    ///
    /// # Panics
    ///
    /// With the diff, on a breaking change; with the cause, if the file cannot be used.
    #[track_caller]
    pub fn assert_lock(&self, path: impl AsRef<Path>) {
        let path = path.as_ref();
        let outcome = if is_updating() { self.update_lock(path) } else { self.check_lock(path) };
        if let Err(message) = outcome {
            panic!("{message}");
        }
    }

    fn check_lock(&self, path: &Path) -> Result<(), String> {
        let (name, shown) = (&self.name, path.display());
        let all = file::read_lock(path).map_err(|error| format!("{error}\n{ADVICE}"))?;
        let named = all.iter().filter(|locked| locked.name == *name);
        let locked = named.max_by_key(|locked| locked.version == self.version);
        let locked = locked.ok_or_else(|| format!("{shown} has no ABI `{name}`\n{ADVICE}"))?;
        let diff = locked.diff(self).map_err(|error| format!("{shown}: {error}"))?;
        if diff.is_breaking() {
            return Err(format!("the ABI `{name}` breaks what {shown} records:\n{diff:#}{ADVICE}"));
        }
        if !diff.is_empty() {
            eprintln!("the ABI `{name}` has changes that {shown} lacks:\n{diff}{ADVICE}");
        }
        Ok(())
    }

    fn update_lock(&self, path: &Path) -> Result<(), String> {
        // Tests run in parallel, and several may share a file.
        static WRITER: Mutex<()> = Mutex::new(());
        let _turn = WRITER.lock().unwrap_or_else(PoisonError::into_inner);

        let mut all = file::read_lock(path).unwrap_or_default();
        if all.contains(self) {
            return Ok(());
        }
        all.retain(|locked| locked.name != self.name);
        all.push(self.clone());
        file::write_lock(path, &all)
            .map_err(|error| format!("cannot write {}: {error}", path.display()))
    }
}

impl CHeader<'_> {
    /// Checks, in a test, that the file at `path` holds this header.
    ///
    /// Line ends, blank lines and trailing spaces do not count. With `ABI_UPDATE=1` in the
    /// environment, it writes the file instead.
    ///
    /// # Panics
    ///
    /// With the first line that differs, or with the reason why there is no header.
    #[track_caller]
    pub fn assert_file(&self, path: impl AsRef<Path>) {
        match self.render() {
            Ok(header) => assert_generated(path.as_ref(), "header", &header),
            Err(error) => panic!("{error}"),
        }
    }
}

/// `noun` is what messages call the text.
#[track_caller]
pub(super) fn assert_generated(path: &Path, noun: &str, text: &str) {
    let Err(problem) = compare(path, noun, text) else { return };
    assert!(is_updating(), "{}: {problem}\n{ADVICE}", path.display());
    if let Err(error) = file::replace(path, text) {
        panic!("cannot write {}: {error}", path.display());
    }
}

fn compare(path: &Path, noun: &str, text: &str) -> Result<(), String> {
    let bytes = File::open(path).and_then(|file| file::read_text(&file));
    let bytes = bytes.map_err(|error| error.to_string())?;
    let saved = parse::decode(&bytes).map_err(|_| "the file is not text")?;
    let (mut saved, mut fresh) = (content(&saved), content(text));
    loop {
        return Err(match (saved.next(), fresh.next()) {
            (None, None) => return Ok(()),
            (Some((old, _)), Some((new, _))) if old == new => continue,
            (Some((old, line)), new) => format!(
                "the {noun} is stale from line {line} on\n  file: {}\n  code: {}",
                parse::printable(old),
                new.map_or("", |(new, _)| new),
            ),
            (None, Some((new, _))) => format!("the {noun} ends before `{new}`"),
        });
    }
}

/// The lines that are not blank, and their numbers.
fn content(text: &str) -> impl Iterator<Item = (&str, usize)> {
    let lines = text.trim_start_matches('\u{feff}').lines().map(str::trim_end);
    lines.zip(1..).filter(|(line, _)| !line.is_empty())
}
