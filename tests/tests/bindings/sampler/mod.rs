//! A library that has one of everything, called from each language.

use crate::source;
use abi_core::manifest::{Language, Manifest};
use abi_tests::{Outcome, Workspace, repository, rustc};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

static LIBRARY: LazyLock<(PathBuf, Manifest)> = LazyLock::new(|| {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("libsampler.so");
    let mut rustc = rustc(false);
    rustc.args(["--crate-type=cdylib", "--crate-name=sampler", "-Cstrip=symbols", "-o"]).arg(&path);
    Outcome::of(rustc.arg(repository().join("tests/tests/bindings/sampler/library.rs"))).success();
    let manifest = Manifest::read(&path).unwrap().remove(0);
    (path, manifest)
});

fn workspace(language: Language, bindings: &str, client: (&str, &str)) -> Workspace {
    Workspace::new(&[(bindings, &source(&LIBRARY.1, language)), client])
}

#[test]
#[ignore = "needs Python"]
fn python_calls_it() {
    workspace(Language::Python, "sampler.py", ("client.py", include_str!("client.py")))
        .python("client.py", &LIBRARY.0);
}

#[test]
#[ignore = "needs mypy and ruff"]
fn the_module_and_its_client_are_well_typed() {
    let workspace =
        workspace(Language::Python, "sampler.py", ("client.py", include_str!("client.py")));
    workspace.lint_python("sampler.py");
    workspace.lint_python("client.py");
}

#[test]
#[ignore = "needs Mono"]
fn csharp_calls_it() {
    workspace(Language::CSharp, "Sampler.cs", ("Client.cs", include_str!("Client.cs")))
        .csharp(&LIBRARY.0);
}

#[test]
#[ignore = "needs LuaJIT"]
fn luajit_calls_it() {
    workspace(Language::Cdef, "sampler.h", ("client.lua", include_str!("client.lua")))
        .luajit("client.lua", &LIBRARY.0);
}

#[test]
#[ignore = "needs cffi"]
fn cffi_calls_it() {
    workspace(Language::Cdef, "sampler.h", ("client.py", include_str!("with_cffi.py")))
        .python("client.py", &LIBRARY.0);
}

#[test]
fn what_is_left_out_has_a_warning_and_a_comment() {
    let functions = |language| {
        let bindings = LIBRARY.1.bindings(language).unwrap();
        assert!(bindings.warnings().iter().all(|warning| bindings.source().contains(warning)));
        let passed = bindings.warnings().iter().filter(|it| it.ends_with("; pass a pointer"));
        passed.map(|warning| warning.split('`').nth(1).unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(functions(Language::Python), ["low_byte", "widen"]);
    assert_eq!(functions(Language::CSharp), ["widen"]);
    assert_eq!(functions(Language::Cdef), ["grow", "low_byte", "named", "widen"]);
}
