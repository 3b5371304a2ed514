//! Copies the example's interpreter, with plain calls in place of its inner scopes.

use std::path::Path;
use std::{env, fs};

fn main() {
    let original = "../../../examples/lox/interpreter.rs";
    println!("cargo::rerun-if-changed={original}");
    let source = fs::read_to_string(original).unwrap();
    assert!(source.contains("cx.inner("), "the example has changed");
    let source = source.replace("cx.inner(", "crate::Outer::new(cx, ");
    let copy = Path::new(&env::var_os("OUT_DIR").unwrap()).join("interpreter.rs");
    fs::write(copy, format!("mod interpreter {{\n{source}}}")).unwrap();
}
