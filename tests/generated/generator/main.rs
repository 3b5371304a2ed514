//! Writes the types that the tests compile.

mod declarations;
mod fields;
mod places;
#[path = "../src/random.rs"]
mod random;

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

const RANDOM_TYPES: usize = 600;
const GRAPH_TYPES: usize = 1000;

fn main() {
    println!("cargo::rerun-if-changed=generator");
    println!("cargo::rerun-if-changed=src/random.rs");
    let folder = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    let has_int128 = env::var("CARGO_CFG_TARGET_POINTER_WIDTH").unwrap() == "64";
    let (rust, c, places) = declarations::generate(RANDOM_TYPES, has_int128);
    fs::write(folder.join("random.rs"), rust).unwrap();
    fs::write(folder.join("random.c"), c).unwrap();
    fs::write(folder.join("places.rs"), places.source()).unwrap();
    fs::write(folder.join("graph.rs"), graph()).unwrap();
}

/// A ring of eight-field structs. Its chords lead backwards, so a walk must go the whole way round.
fn graph() -> String {
    let mut out = format!("const GRAPH_TYPES: usize = {GRAPH_TYPES};\n");
    for index in 0..GRAPH_TYPES {
        let (next, far) = ((index + 1) % GRAPH_TYPES, index / 2);
        writeln!(
            out,
            "#[derive(AbiLayout)] #[repr(C)] struct Node{index} {{ identifier: u64, weight: f32, flags: u16, \
             label: [u8; 6], count: usize, following: *const Node{next}, parent: Option<&'static Node{far}>, \
             visit: Option<extern \"C\" fn(&Node{index}) -> bool> }}"
        )
        .unwrap();
    }
    out
}
