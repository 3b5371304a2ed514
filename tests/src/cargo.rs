//! Builds Rust libraries for clients to link with.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

/// A Cargo profile.
#[derive(Clone, Copy, Debug)]
pub enum Profile {
    /// Unoptimised, with debug assertions.
    Debug,
    /// Optimised.
    Release,
}

/// The root of the checkout.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Where [`cargo_build`] builds: within `CARGO_TARGET_DIR`, so that runs with other flags stay apart.
pub(crate) fn target_folder() -> PathBuf {
    repository().join(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into())).join("clients")
}

/// Runs `cargo build` with these arguments, and returns the folder that holds what it built.
///
/// The target folder is apart from the one that the tests run from, where a build with other
/// features would replace libraries in use.
pub fn cargo_build(profile: Profile, arguments: &[&str]) -> PathBuf {
    let mut folder = target_folder();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(repository()).args(["build", "--quiet"]);
    cargo.args(arguments).arg("--target-dir").arg(&folder);
    if let Ok(triple) = env::var("ABI_TEST_TARGET") {
        cargo.args(["--target", &triple]);
        folder.push(triple);
    }
    match profile {
        Profile::Debug => folder.push("debug"),
        Profile::Release => {
            cargo.arg("--release");
            folder.push("release");
        }
    }
    crate::Outcome::of(&mut cargo).success();
    folder
}

/// The path of a fresh `libabi_runtime.a`. The shared library is beside it.
pub fn runtime_library(profile: Profile) -> &'static Path {
    static BUILT: [OnceLock<PathBuf>; 2] = [const { OnceLock::new() }; 2];
    BUILT[profile as usize]
        .get_or_init(|| cargo_build(profile, &["-p", "abi-runtime"]).join("libabi_runtime.a"))
}
