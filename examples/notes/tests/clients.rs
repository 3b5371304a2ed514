//! The committed header and lock are current, and C and C++ can use the library.

#![cfg(unix)]

use abi_tests::{Client, Profile, cargo_build};

#[test]
fn the_abi_is_as_committed() {
    notes::api::ABI.assert_lock("abi.lock");
    notes::api::ABI.assert_header("notes.h");
}

fn run(compiler: Client) {
    let library = cargo_build(Profile::Debug, &["-p", "abi-notes"]).join("libnotes.a");
    let client = compiler.header("notes.h", &notes::api::ABI.c_header().unwrap());
    let client = client.source("client.c", include_str!("../client.c")).rust_library(&library);
    let expected = "\
notes holds 1000
added page 0
added page 1
added page 2
error: NULL
error: UTF8
urgent: buy bread
urgent: mend the gate
13 bytes left to do
page 2: read
error: index out of bounds: the len is 3 but the index is 3
";
    let not_utf8 = String::from_utf8(b"caf\xe9!".to_vec()).unwrap_err().to_string();
    let null = abi_core::ffi::InputError::Null.to_string();
    let expected = expected.replace("NULL", &null).replace("UTF8", &not_utf8);
    assert_eq!(client.build().run(&[]).success(), expected);
}

#[test]
fn from_c() {
    run(Client::c());
}

#[test]
#[ignore = "needs g++"]
fn from_cxx() {
    run(Client::cxx());
}
