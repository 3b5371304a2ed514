//! The files are read whole, on any target.

use crate::{LOCK, MANIFESTS};
use abi_core::manifest::{Diff, Manifest, write_lock};
use std::fs;

fn embedded() -> [Manifest; 4] {
    MANIFESTS.map(|text| text.parse().unwrap())
}

#[test]
fn the_lock_holds_the_same_as_the_embedded_manifests() {
    let locked = Manifest::parse_all(LOCK.as_bytes()).unwrap();
    assert_eq!(locked, embedded());
    assert!(Diff::of_libraries(&locked, &embedded()).unwrap().is_empty());
}

#[test]
fn a_manifest_loses_no_line_when_it_is_read_and_printed() {
    let sorted_lines = |text: &str| {
        let mut lines: Vec<_> = text.lines().filter(|line| !line.is_empty()).collect();
        lines.sort_unstable();
        lines.join("\n")
    };
    for (text, manifest) in MANIFESTS.into_iter().zip(embedded()) {
        assert_eq!(sorted_lines(&manifest.to_string()), sorted_lines(text));
    }
}

#[test]
fn the_lock_is_written_again_byte_for_byte() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("abi.lock");
    let mut manifests = embedded();
    manifests.reverse();
    write_lock(&path, &manifests).unwrap();
    assert_eq!(fs::read_to_string(path).unwrap(), LOCK);
}
