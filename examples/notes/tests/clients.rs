//! The committed header and lock are current, and each language can use the library.

#![cfg(unix)]

use abi_tests::{Client, Profile, cargo_build};

#[test]
#[cfg(target_pointer_width = "64")] // Each target needs files of its own.
fn the_abi_is_as_committed() {
    notes::api::ABI.assert_lock("abi.lock");
    notes::api::ABI.assert_header("notes.h");
}

/// What `client.c` prints.
fn expected() -> String {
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
    expected.replace("NULL", &null).replace("UTF8", &not_utf8)
}

fn run(compiler: Client) {
    let library = cargo_build(Profile::Debug, &["-p", "abi-notes"]).join("libnotes.a");
    let client = compiler.header("notes.h", &notes::api::ABI.c_header().unwrap());
    let client = client.source("client.c", include_str!("../client.c")).rust_library(&library);
    assert_eq!(client.build().run(&[]).success(), expected());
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

// The interpreters are the host's, so they cannot load a library for another target.
#[cfg(all(target_os = "linux", target_arch = "x86_64", target_env = "gnu"))]
mod through_bindings {
    use super::{Profile, cargo_build, expected};
    use abi_core::manifest::Language;
    use abi_tests::Workspace;
    use std::path::PathBuf;

    fn library() -> PathBuf {
        cargo_build(Profile::Debug, &["-p", "abi-notes"]).join("libnotes.so")
    }

    fn workspace(language: Language, file: &str, client: (&str, &str)) -> Workspace {
        let bindings = notes::api::ABI.manifest().bindings(language).unwrap();
        Workspace::new(&[(file, bindings.source()), client])
    }

    fn expected_without(word: &str) -> String {
        expected().split_inclusive('\n').filter(|line| !line.contains(word)).collect()
    }

    #[test]
    #[ignore = "needs Python, mypy and ruff"]
    fn from_python() {
        let client = ("client.py", include_str!("../client.py"));
        let workspace = workspace(Language::Python, "notes.py", client);
        assert_eq!(workspace.python("client.py", &library()), expected());
        workspace.lint_python("notes.py");
        workspace.lint_python("client.py");
    }

    #[test]
    #[ignore = "needs Mono"]
    fn from_csharp() {
        let client = ("Client.cs", include_str!("../Client.cs"));
        let printed = workspace(Language::CSharp, "Notes.cs", client).csharp(&library());
        // A `string` always arrives as UTF-8.
        assert_eq!(printed, expected_without("utf-8"));
    }

    #[test]
    #[ignore = "needs LuaJIT"]
    fn from_luajit() {
        let client = ("client.lua", include_str!("../client.lua"));
        let workspace = workspace(Language::Cdef, "notes.cdef", client);
        let outcome = workspace.run("luajit", &[&"client.lua", &library(), &"notes.cdef"]);
        // Its callbacks cannot take a struct by value.
        assert_eq!(outcome.success(), expected_without("left to do"));
    }
}
