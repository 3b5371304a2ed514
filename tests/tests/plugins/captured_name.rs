//! A macro's definition is not in a derive's input, so it can spell a name with its digest.

use crate::build::folder;
use abi_tests::{Outcome, client_command, rustc};
use std::fs;

/// Where the derive repeats the field's type, `NAME::Box` is the real one.
const PROGRAM: &str = r#"
#![forbid(unsafe_code)]
use abi_core::ffi::Ext;

mod NAME { pub type Box<T> = [T; 1]; }
macro_rules! number { () => { NAME::Box<usize> }; }

#[derive(abi_core::AbiLayout, Default)]
#[repr(C)]
#[abi(extensible)]
struct Options(number!());

fn main() {
    print!("{:?}", Ext::new(&Options([1])).get().0);
}
"#;

#[test]
fn a_field_is_cloned_as_the_type_that_it_has() {
    let folder = folder("captured name");
    let (source, program) = (folder.join("main.rs"), folder.join("main"));
    fs::write(&source, PROGRAM).unwrap();
    let mut expand = rustc(false);
    expand.arg(&source).arg("-Zunpretty=expanded").env("RUSTC_BOOTSTRAP", "1");
    let expanded = Outcome::of(&mut expand).success();
    let (_, rest) = expanded.split_once("::__private::layout as").unwrap();
    let (name, _) = rest.split_once(';').unwrap();

    fs::write(&source, PROGRAM.replace("NAME", name.trim())).unwrap();
    Outcome::of(rustc(false).arg(&source).arg("-o").arg(&program)).success();
    assert_eq!(Outcome::of(&mut client_command(program)).success(), "[1]");
}
