//! The runtime exports what its lock files record, so no symbol is released unprotected.

#![cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]

use abi_tests::{Outcome, Profile, repository, runtime_library};
use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

/// The name in a `fn` or `static` statement.
fn symbol(statement: &str) -> Option<&str> {
    let rest = statement.strip_prefix("fn ").or(statement.strip_prefix("static "))?;
    rest.split(['(', ':']).next()?.rsplit(' ').next()
}

#[test]
fn the_shared_library_exports_exactly_the_locked_symbols() {
    let locks = fs::read_dir(repository().join("abi-runtime/locks")).unwrap();
    let locks: String =
        locks.map(|lock| fs::read_to_string(lock.unwrap().path()).unwrap()).collect();
    let locked: BTreeSet<_> = locks.lines().filter_map(symbol).collect();

    let library = runtime_library(Profile::Debug).with_extension("so");
    let listing = Outcome::of(Command::new("nm").args(["-DP", "--defined-only"]).arg(library));
    let listing = listing.success();
    let exported = listing.lines().filter_map(|line| line.split(' ').next()).collect();

    assert!(locked.contains("rt_alloc_obj"));
    let on_one_side: Vec<_> = locked.symmetric_difference(&exported).collect();
    assert!(on_one_side.is_empty(), "exported or locked, but not both: {on_one_side:?}");
}
