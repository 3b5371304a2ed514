//! Builds the plugins, since Cargo builds only the example that it runs.

use abi_core::{Interface, manifest::CHeader};
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::error::Error;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

/// The files that the arguments name, or else all three plugins.
pub(crate) fn paths() -> Result<Vec<PathBuf>, Box<dyn Error>> {
    let named = env::args_os().skip(1).filter(|argument| argument != "--built");
    let named: Vec<_> = named.map(PathBuf::from).collect();
    Ok(if named.is_empty() { build()?.into() } else { named })
}

/// With the argument `--built`, those in Rust are beside the host already.
fn build() -> Result<[PathBuf; 3], Box<dyn Error>> {
    // It is `TARGET/PROFILE/examples/plugins`.
    let host = env::current_exe()?;
    let library = |name| host.with_file_name(format!("{DLL_PREFIX}{name}{DLL_SUFFIX}"));

    if env::args().all(|argument| argument != "--built") {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--quiet", "--workspace", "--example=waves", "--example=drums"]);
        cargo.args((!cfg!(debug_assertions)).then_some("--release"));
        run(cargo.arg("--target-dir").args(host.ancestors().nth(3)))?;
    }

    let header = CHeader::new(&<dyn synth::Synth>::ABI.manifest()).for_plugins().render()?;
    fs::write(host.with_file_name("synth.h"), header)?;
    let compiler = env::var("CC").unwrap_or("cc".into());
    let mut words = compiler.split_whitespace();
    let mut cc = Command::new(words.next().ok_or("CC is empty")?);
    cc.args(words).args(["-Wall", "-Werror", "-shared", "-fPIC", "clicks.c", "-I"]);
    run(cc.args(host.parent()).arg("-o").arg(library("clicks")))?;

    Ok(["waves", "drums", "clicks"].map(library))
}

fn run(command: &mut Command) -> Result<(), String> {
    match command.current_dir(env!("CARGO_MANIFEST_DIR")).status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!("{command:?} ended with {status}")),
        Err(error) => Err(format!("cannot run {command:?}: {error}")),
    }
}
