//! Builds the fixture with rustc alone, which takes a fraction of the time that cargo does.

use abi_tests::{Outcome, Profile, cargo_build, repository};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

/// A build of abi-core to link with.
struct Core {
    rlib: PathBuf,
    dependencies: PathBuf,
}

/// With machine code, and with bitcode for LTO. Cargo gives both the same name, hence the copies.
static CORES: LazyLock<[Core; 2]> = LazyLock::new(|| {
    [false, true].map(|lto| {
        let setting = format!("profile.dev.lto={lto}");
        let folder = cargo_build(Profile::Debug, &["-p", "abi-core", "--config", &setting]);
        let rlib = scratch().join(format!("libabi_core-{lto}.rlib"));
        fs::copy(folder.join("libabi_core.rlib"), &rlib).unwrap();
        Core { rlib, dependencies: folder.join("deps") }
    })
});

/// The unedited library.
pub(crate) static ORIGINAL: LazyLock<PathBuf> = LazyLock::new(|| library("original"));

fn scratch() -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cli");
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// A stripped shared library with one edit.
pub(crate) fn library(edit: &str) -> PathBuf {
    build(&format!("lib{edit}.so"), &["--crate-type=cdylib", "--cfg", edit])
}

pub(crate) fn build(file: &str, flags: &[&str]) -> PathBuf {
    let core = &CORES[usize::from(flags.contains(&"-Clto"))];
    // Builds run in parallel, and name their intermediate files after the crate.
    let folder = scratch().join(file);
    fs::create_dir_all(&folder).unwrap();
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.arg(repository().join("abi-cli/tests/cli/fixtures/routes.rs"));
    rustc.args(["--edition=2024", "-Cstrip=symbols"]).args(flags).arg("-o").arg(folder.join(file));
    rustc.arg(format!("--extern=abi_core={}", core.rlib.display()));
    Outcome::of(rustc.arg("-L").arg(&core.dependencies)).success();
    folder.join(file)
}
