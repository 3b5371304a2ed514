//! Builds one-file Rust fixtures with rustc alone, in a fraction of the time that cargo takes.

use crate::cargo::target_folder;
use crate::{Profile, cargo_build};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{LazyLock, Mutex, OnceLock};
use std::{env, fs};

/// abi-core with machine code, and with bitcode.
static CORES: LazyLock<[PathBuf; 2]> = LazyLock::new(|| {
    [false, true].map(|lto| {
        let setting = format!("--config=profile.dev.lto={lto}");
        build_core(Profile::Debug, &setting, &format!("lto-{lto}"))
    })
});

/// Cargo gives every build of abi-core one name, hence the copy and the lock.
fn build_core(profile: Profile, option: &str, variant: &str) -> PathBuf {
    static NAME: Mutex<()> = Mutex::new(());
    let _turn = NAME.lock();
    let folder = cargo_build(profile, &["-p", "abi-core", option]);
    let copy = folder.join(format!("libabi_core-{variant}.rlib"));
    fs::copy(folder.join("libabi_core.rlib"), &copy).unwrap();
    copy
}

/// A rustc command for a crate that depends on abi-core with its `load` feature.
pub fn rustc_for_hosts(profile: Profile) -> Command {
    static BUILT: [OnceLock<PathBuf>; 2] = [const { OnceLock::new() }; 2];
    let core =
        BUILT[profile as usize].get_or_init(|| build_core(profile, "--features=load", "load"));
    let mut rustc = rustc_with("abi_core", core);
    if let Profile::Release = profile {
        rustc.args(["-O", "-L"]).arg(target_folder().join("release/deps"));
    }
    rustc
}

/// A rustc command for a crate that depends on abi-core. With `lto`, it may be given `-Clto`.
pub fn rustc(lto: bool) -> Command {
    rustc_with("abi_core", &CORES[usize::from(lto)])
}

/// A rustc command for a crate that depends on `rlib`, from [`cargo_build`], as `name`.
pub fn rustc_with(name: &str, rlib: &Path) -> Command {
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.arg("--edition=2024").arg(format!("--extern={name}={}", rlib.display()));
    rustc.arg("-L").arg(rlib.with_file_name("deps"));
    rustc.args(env::var("RUSTFLAGS").unwrap_or_default().split_whitespace());
    if let Ok(triple) = env::var("ABI_TEST_TARGET") {
        // The macros are built for the host.
        rustc.args(["--target", &triple, "-L"]).arg(target_folder().join("debug/deps"));
        let linker = format!("CARGO_TARGET_{}_LINKER", triple.replace('-', "_").to_uppercase());
        rustc.args(env::var(linker).map(|linker| format!("-Clinker={linker}")));
    }
    rustc
}
