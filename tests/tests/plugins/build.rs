//! Builds the fixtures, each into a folder of its own.

use abi_core::load::{LoadError, Plugin};
use abi_tests::{Outcome, repository, rustc};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use crate::shapes::Shapes;

/// An empty folder. No two tests use one name.
pub(crate) fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("plugins").join(name);
    if let Err(error) = fs::remove_dir_all(&folder) {
        assert_eq!(error.kind(), io::ErrorKind::NotFound, "{error}");
    }
    fs::create_dir_all(&folder).unwrap();
    folder
}

pub(crate) fn compiler(fixture: &str, folder: &Path, flags: &[&str]) -> Command {
    let mut rustc = rustc(flags.contains(&"-Clto"));
    rustc.arg(repository().join(format!("tests/tests/plugins/fixtures/{fixture}.rs")));
    rustc.args(flags).arg("--out-dir").arg(folder);
    rustc
}

/// A stripped plugin, built on a release of the shared crate that has the `cfg` `edit`.
pub(crate) fn plugin(edit: &str) -> PathBuf {
    let folder = folder(edit);
    Outcome::of(&mut compiler("shapes", &folder, &["--crate-type=rlib", "--cfg", edit])).success();
    let flags = ["--crate-type=cdylib", "-Cstrip=symbols", "--cfg", edit, "--extern=shapes"];
    let mut rustc = compiler("plugin", &folder, &flags);
    rustc.arg("-L").arg(&folder).env("EDIT", edit).env("MARKER", folder.join("constructed"));
    Outcome::of(&mut rustc).success();
    folder.join("libplugin.so")
}

pub(crate) fn constructor_has_run(plugin: &Path) -> bool {
    plugin.with_file_name("constructed").exists()
}

pub(crate) fn open(path: impl AsRef<Path>) -> Result<Plugin<dyn Shapes>, LoadError> {
    // SAFETY: the files are the fixtures, and no test writes into one.
    unsafe { Plugin::open(path) }
}
