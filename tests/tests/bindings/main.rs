//! Generated bindings, run by the real interpreters.

// The interpreters are the host's, so they cannot load a library for another target.
#![cfg(all(target_os = "linux", target_arch = "x86_64", target_env = "gnu"))]

mod drift;
mod hostile;
mod niflheim;
mod sampler;

use abi_core::manifest::{Language, Manifest};

fn source(manifest: &Manifest, language: Language) -> String {
    manifest.bindings(language).unwrap().source().to_owned()
}

/// The text of a manifest with these statements.
fn manifest_text(name: &str, body: &str) -> String {
    format!(
        "abi-manifest 2\nabi {name}\nversion 1\ntarget pointer 64 endian little\nhash 0123456789abcdef\n{body}\nend\n"
    )
}

#[test]
fn a_stale_file_fails_the_assertion() {
    abi_core::abi! { CLOCK { name: "clock", version: 2 } }
    // That variable would have the file rewritten.
    if std::env::var_os("ABI_UPDATE").is_some() {
        return;
    }
    let current = source(&CLOCK.manifest(), Language::Cdef);
    let stale = current.replace("version 2", "version 1");
    let folder = abi_tests::Workspace::new(&[("current.h", &current), ("stale.h", &stale)]);
    CLOCK.assert_bindings(Language::Cdef, folder.path("current.h"));
    let path = folder.path("stale.h");
    let panic = std::panic::catch_unwind(|| CLOCK.assert_bindings(Language::Cdef, path));
    let message = *panic.unwrap_err().downcast::<String>().unwrap();
    assert!(message.contains("stale from line 2") && message.contains("ABI_UPDATE=1"), "{message}");
}
