//! Large inputs stay within the compiler's default limits on const evaluation.

#![allow(dead_code)]

use abi_core::layout::fnv1a;
use abi_core::{AbiLayout, abi, layout_hash};

include!(concat!(env!("OUT_DIR"), "/graph.rs"));

const HASH: u64 = layout_hash::<Node0>();

abi! { GRAPH { name: "graph", version: 1, types: [Node0] } }

#[test]
fn the_hash_covers_a_connected_graph_of_a_thousand_types() {
    let lines = GRAPH.manifest_text().lines().map(str::trim);
    let definitions: Vec<&str> =
        lines.filter(|line| line.starts_with("struct ") || line.starts_with("field ")).collect();
    assert_eq!(definitions.len(), GRAPH_TYPES * 9);

    let root = format!("type Node0 size {} align {}", size_of::<Node0>(), align_of::<Node0>());
    assert_eq!(HASH, fnv1a(format!("{root}\n{}\n", definitions.join("\n")).as_bytes()));
}

#[test]
fn an_array_is_never_walked() {
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Huge([[u8; 1 << 15]; 1 << 15]);

    let text = "type Huge size 1073741824 align 1\n\
                struct Huge size 1073741824 align 1\n\
                field 0 at 0: [[u8; 32768]; 32768]\n";
    assert_eq!(layout_hash::<Huge>(), fnv1a(text.as_bytes()));
}
