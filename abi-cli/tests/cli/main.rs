//! The `abi` command, run on real binaries.

#![cfg(all(target_os = "linux", target_pointer_width = "64"))]

mod binaries;
mod commands;
mod drift;
mod fixture;
mod help;
mod llvm;
mod unlisted;
mod wasm;

use abi_tests::{Outcome, target_command};
use std::ffi::OsStr;
use std::fs;
use std::path::PathBuf;
use std::process::Command;
use tempfile::TempDir;

fn command(arguments: &[&dyn AsRef<OsStr>]) -> Command {
    let mut command = target_command(env!("CARGO_BIN_EXE_abi"));
    command.args(arguments);
    command
}

fn abi(arguments: &[&dyn AsRef<OsStr>]) -> Outcome {
    Outcome::of(&mut command(arguments))
}

/// Asserts that the command cannot do its work, and says `cause`.
#[track_caller]
fn fails(arguments: &[&dyn AsRef<OsStr>], cause: &str) {
    let Outcome { status, stdout, stderr } = abi(arguments);
    assert_eq!((status.code(), stdout.as_str()), (Some(2), ""), "{stderr}");
    assert!(stderr.contains(cause), "{stderr}");
}

fn manifest(body: &str) -> String {
    let target = "target pointer 64 endian little";
    format!("abi-manifest 1\nabi test\nversion 1\n{target}\nhash fedcba9876543210\n{body}\nend\n")
}

/// A folder that is removed on drop.
struct Scratch(TempDir);

impl Scratch {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn file(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }
}
