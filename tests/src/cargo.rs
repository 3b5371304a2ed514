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

/// Runs `cargo build` with these arguments, and returns the folder that holds what it built.
///
/// The target folder is apart from the one that the tests run from, where a build with other
/// features would replace libraries in use.
pub fn cargo_build(profile: Profile, arguments: &[&str]) -> PathBuf {
    let mut folder = repository().join("target/clients");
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
