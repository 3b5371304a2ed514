//! Manifests in WebAssembly. `scripts/test-target wasm32` reads one that rustc wrote.

use crate::{Scratch, abi, fails, manifest};

/// A module with a type section, another's custom section, and ours, whose size takes two bytes.
fn module(text: &str) -> Vec<u8> {
    let ours = [b"\x0d.abi_manifest", text.as_bytes()].concat();
    let size = [ours.len() as u8 | 0x80, (ours.len() >> 7) as u8];
    [&b"\0asm\x01\0\0\0\x01\x01\0\0\x03\x01xy\0"[..], &size, &ours].concat()
}

#[test]
fn a_custom_section_holds_the_manifest() {
    let (scratch, text) = (Scratch::new(), manifest(&format!("fn {}()", "long".repeat(40))));
    let (lock, module) = (scratch.file("lock", &text), scratch.file("it.wasm", module(&text)));
    assert_eq!(abi(&[&"diff", &lock, &module]).success(), "no changes\n");
}

#[test]
fn a_damaged_module_is_named_as_such() {
    let (scratch, whole) = (Scratch::new(), module(&manifest("fn f()")));
    for (bytes, cause) in [
        (&whole[..whole.len() - 1], "a section runs past the end"),
        (&whole[..8], "holds no ABI manifest"),
        (b"\0asm\x01\0\0\0\0\xff\xff\xff\xff\xff\x01", "a section runs past the end"),
        (b"\0asm\x01\0\0\0\0\x01\x05", "a name runs past its section"),
        (b"\0asm\x0d\0\x01\0", "a component is not read"),
    ] {
        fails(&[&"show", &scratch.file("it.wasm", bytes)], cause);
    }
}
