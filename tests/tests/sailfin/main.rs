//! Sailfin's runtime and the exceptions under it, as C and LLVM IR clients see them.

#![cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]

mod c_client;
mod landings;
mod library;
mod llvm;
mod programs;
mod rust_host;
mod startup;

use abi_tests::{Client, Executable, Outcome, Profile, runtime_library};

/// The hash that Sailfin's specification publishes.
const PUBLISHED_HASH: u64 = 13458649150685806382;

/// Runs a client with these variables, and none of Sailfin's from outside.
fn run(client: &Executable, arguments: &[&str], variables: &[(&str, &str)]) -> Outcome {
    let mut command = client.command();
    for (name, _) in std::env::vars_os() {
        if name.as_encoded_bytes().starts_with(b"SAILFIN_") {
            command.env_remove(name);
        }
    }
    Outcome::of(command.args(arguments).envs(variables.iter().copied()))
}

fn with_shared_library(client: Client) -> Client {
    client.rust_library(&runtime_library(Profile::Release).with_extension("so"))
}

#[track_caller]
fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in {text:?}");
}
