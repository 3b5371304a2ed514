//! A lock records all of its ABI, and only ever grows.

use abi_core::Abi;
use abi_core::manifest::Manifest;
use abi_runtime::{niflheim, sailfin, swift, synoema, x07};
use std::fs;
use std::path::Path;

/// `assert_lock` alone would pass over an addition, and `ABI_UPDATE=1` would accept a break.
#[track_caller]
fn check(abi: &Abi, file: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("locks").join(file);
    let changes = || {
        let locked: Manifest = fs::read_to_string(&path).unwrap().parse().unwrap();
        locked.diff(&abi.manifest()).unwrap()
    };
    if path.exists() {
        let changes = changes();
        assert!(
            !changes.is_breaking(),
            "what {file} records is released and must stay:\n{changes}"
        );
    }
    abi.assert_lock(&path);
    let changes = changes();
    assert!(changes.is_empty(), "{file} lacks these, which ABI_UPDATE=1 records:\n{changes}");
}

#[test]
fn niflheim() {
    check(&niflheim::ABI, "niflheim.abi");
}

#[test]
fn sailfin() {
    check(&sailfin::ABI, "sailfin.abi");
}

#[test]
fn swift() {
    check(&swift::ABI, "swift.abi");
}

#[test]
fn synoema() {
    check(&synoema::ABI, "synoema.abi");
}

#[test]
fn x07() {
    check(&x07::ABI, "x07.abi");
    check(&x07::debug::ABI, "x07-debug.abi");
}
