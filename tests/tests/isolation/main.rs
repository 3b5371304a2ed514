//! A program that defines one ABI's symbols itself can use any other ABI from the static library.

#![cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]

use abi_tests::{Client, Outcome, Profile, repository, runtime_library};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::process::Command;
use std::{env, fs};
use tempfile::TempDir;

/// The symbols of each ABI, from its lock files: `NAME.abi`, and any `NAME-PART.abi`.
fn abis() -> BTreeMap<String, BTreeSet<String>> {
    let mut abis = BTreeMap::<_, BTreeSet<_>>::new();
    for lock in fs::read_dir(repository().join("abi-runtime/locks")).unwrap() {
        let lock = lock.unwrap();
        let name = lock.file_name().to_str().unwrap().split(['-', '.']).next().unwrap().to_owned();
        let text = fs::read_to_string(lock.path()).unwrap();
        let symbols = text.lines().filter_map(|line| {
            let words: Vec<_> = line.split([' ', '(', ':']).collect();
            match words[..] {
                ["static", "mut", name, ..] | ["static" | "fn", name, ..] => Some(name.to_owned()),
                _ => None,
            }
        });
        abis.entry(name).or_default().extend(symbols);
    }
    assert!(abis.len() >= 5 && abis.values().all(|symbols| symbols.len() > 30), "{abis:?}");
    abis
}

/// Links a program that defines all of `own`, and refers to all of `used`.
fn link(own: &BTreeSet<String>, used: &BTreeSet<String>, library: &Path) -> Result<(), String> {
    let definitions = own.iter().map(|name| format!("void {name}(void) {{}}\n"));
    let uses = used.iter().map(|name| format!("extern char {name}; char *use_{name} = &{name};\n"));
    let source = definitions.chain(uses).collect::<String>() + "int main(void) { return 0; }\n";
    let client = Client::c().arg("-Wl,--strip-debug").source("main.c", &source);
    client.rust_library(library).try_build().map(drop)
}

fn every_pair_links(library: &Path) {
    let abis = abis();
    let mut clashes = Vec::new();
    for (defined, own) in &abis {
        for (called, used) in abis.iter().filter(|(called, _)| *called != defined) {
            if let Err(errors) = link(own, used, library) {
                let first = errors.lines().take(2).collect::<String>();
                clashes.push(format!("defining {defined} and calling {called}: {first}"));
            }
        }
    }
    assert!(clashes.is_empty(), "{}", clashes.join("\n"));
}

#[test]
fn in_a_dev_build() {
    every_pair_links(runtime_library(Profile::Debug));
}

#[test]
fn in_a_release_build() {
    every_pair_links(runtime_library(Profile::Release));
}

#[test]
#[ignore = "builds the library once more"]
fn as_installed_where_cargo_is_configured_for_lto() {
    let prefix = TempDir::new().unwrap();
    let mut script = Command::new(repository().join("scripts/install"));
    script.env("CARGO", env!("CARGO")).env("CARGO_TARGET_DIR", env!("CARGO_TARGET_TMPDIR"));
    script.env_remove("DESTDIR").env("CARGO_PROFILE_RELEASE_LTO", "fat");
    script.args(env::var("ABI_TEST_TARGET").map(|triple| format!("--target={triple}")));
    Outcome::of(script.arg("--prefix").arg(prefix.path())).success();
    every_pair_links(&prefix.path().join("lib/libabi_runtime.a"));
}

/// The linker does report what the other tests look for.
#[test]
fn half_of_an_abi_clashes_with_its_other_half() {
    let [own, used] = ["ev_bytes_alloc", "ev_bytes_drop"].map(|name| [name.to_owned()].into());
    let errors = link(&own, &used, runtime_library(Profile::Release)).unwrap_err();
    assert!(errors.contains("ev_bytes_alloc"), "{errors}");
}
