//! Builds the fixture library in its variants.

use abi_tests::{Outcome, repository, rustc};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, OnceLock};

/// The unedited library.
pub(crate) static ORIGINAL: LazyLock<PathBuf> = LazyLock::new(|| library("original"));

/// A stripped shared library with one edit.
pub(crate) fn library(edit: &str) -> PathBuf {
    // Each is built once, or one test could overwrite the file while another reads it.
    static BUILT: Mutex<BTreeMap<String, Arc<OnceLock<PathBuf>>>> = Mutex::new(BTreeMap::new());
    let built = BUILT.lock().unwrap().entry(edit.to_owned()).or_default().clone();
    let flags = ["--crate-type=cdylib", "--cfg", edit];
    built.get_or_init(|| build(&format!("lib{edit}.so"), &flags)).clone()
}

pub(crate) fn build(file: &str, flags: &[&str]) -> PathBuf {
    // Builds run in parallel, and name their intermediate files after the crate.
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cli").join(file);
    fs::create_dir_all(&folder).unwrap();
    let mut rustc = rustc(flags.contains(&"-Clto"));
    rustc.arg(repository().join("abi-cli/tests/cli/fixtures/routes.rs"));
    Outcome::of(rustc.arg("-Cstrip=symbols").args(flags).arg("-o").arg(folder.join(file)))
        .success();
    folder.join(file)
}
