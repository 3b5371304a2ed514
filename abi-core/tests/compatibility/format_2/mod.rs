//! The files in `format-2` are frozen, as those in `format-1` are.
//!
//! | File | Holds |
//! |---|---|
//! | `meter.abi` | Constants that are no integers, flags and hints, as a library embeds them |
//! | `synth.abi` | The same for objects, optional methods, extensible structs and open enums |
//! | `abi.lock` | Both, as a lock file |

#[cfg(all(target_pointer_width = "64", target_endian = "little"))]
mod declarations;

use crate::definition::Statements;
use abi_core::manifest::{Manifest, write_lock};

const EMBEDDED: [&str; 2] =
    [include_str!("../format-2/meter.abi"), include_str!("../format-2/synth.abi")];
const LOCK: &str = include_str!("../format-2/abi.lock");

fn sorted_lines(text: &str) -> Vec<&str> {
    let mut lines: Vec<_> = text.lines().filter(|line| !line.is_empty()).collect();
    lines.sort_unstable();
    lines
}

#[test]
fn the_files_are_read_whole_and_the_lock_is_written_again_byte_for_byte() {
    let manifests: [Manifest; 2] = EMBEDDED.map(|text| text.parse().unwrap());
    assert_eq!(Manifest::parse_all(LOCK.as_bytes()).unwrap(), manifests);
    assert_eq!(sorted_lines(LOCK), sorted_lines(&EMBEDDED.concat()));
    let folder = tempfile::tempdir().unwrap();
    write_lock(folder.path().join("abi.lock"), &manifests).unwrap();
    assert_eq!(std::fs::read_to_string(folder.path().join("abi.lock")).unwrap(), LOCK);
}

#[test]
fn each_manifest_records_the_hash_that_the_definition_gives() {
    for manifest in EMBEDDED.map(Statements::of) {
        let kinds = ["abi", "version", "target", "const", "fn", "static", "type"];
        let hash = manifest.hash(kinds.iter().flat_map(|kind| manifest.sorted(kind)).collect());
        assert_eq!(manifest.sorted("hash"), [format!("hash {hash:016x}")]);
    }
}

/// The docs of the library's own types may change. Statements and hints may not.
#[test]
#[cfg(all(target_pointer_width = "64", target_endian = "little"))]
fn the_declarations_still_give_the_files() {
    use abi_core::Interface;
    let without_docs = |text: &'static str| -> Vec<_> {
        text.lines().filter(|line| line.split_whitespace().next() != Some("///")).collect()
    };
    let abis = [&declarations::meter::ABI, <dyn declarations::Synth>::ABI];
    assert_eq!(abis.map(|abi| without_docs(abi.manifest_text())), EMBEDDED.map(without_docs));
}
