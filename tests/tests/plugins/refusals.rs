//! Files that do not load, and what the error says.

use crate::build::{constructor_has_run, folder, open, plugin};
use crate::shapes::Shapes;
use abi_core::Interface;
use abi_core::load::{LoadError, LoadErrorKind};
use abi_tests::Client;
use std::ffi::CString;
use std::fs;
use std::path::Path;

#[track_caller]
fn refusal(path: &Path, kind: LoadErrorKind, cause: &str) -> LoadError {
    let error = open(path).unwrap_err();
    let text = error.to_string();
    assert_eq!((error.kind(), error.path()), (kind, path), "{text}");
    assert!(text.starts_with(&format!("cannot load {} as `shapes`: ", path.display())), "{text}");
    assert!(text.contains(cause), "{text}");
    assert!(!constructor_has_run(path));
    error
}

/// A C library that holds this manifest and no function.
fn only_manifest(manifest: &str) -> Client {
    let source = format!(
        "__attribute__((used, section(\".abi_manifest\"))) const char text[] = {manifest:?};"
    );
    Client::c().arg("-shared").arg("-fPIC").source("only.c", &source)
}

#[track_caller]
fn refuse_manifest(manifest: &str, kind: LoadErrorKind, cause: &str) {
    refusal(only_manifest(manifest).build().path(), kind, cause);
}

#[test]
fn a_stale_plugin_is_refused_with_the_diff_before_its_constructor_runs() {
    let path = plugin("stale");
    let change = "Shapes_visit -> Size.height: u32 became f32";
    let error = refusal(&path, LoadErrorKind::Incompatible, change);
    let changes: Vec<_> = error.diff().unwrap().changes().iter().map(|c| c.aspect()).collect();
    assert_eq!(changes, ["type"]);

    // The constructor is there, for a loader that does not check.
    let name = CString::new(path.to_str().unwrap()).unwrap();
    // SAFETY: the fixture's constructor only writes a file.
    assert!(!unsafe { libc::dlopen(name.as_ptr(), libc::RTLD_NOW) }.is_null());
    assert!(constructor_has_run(&path));
}

#[test]
fn a_plugin_that_lacks_a_method_or_has_another_version_is_refused() {
    refusal(&plugin("older"), LoadErrorKind::Incompatible, "removed `fn Shapes_count() -> u32`");
    refusal(&plugin("next_version"), LoadErrorKind::Incompatible, "version 1 became 2");
}

#[test]
fn linking_the_shared_crate_does_not_make_a_plugin() {
    refusal(&plugin("unexported"), LoadErrorKind::NoManifest, "holds no ABI manifest");
}

#[test]
fn a_missing_import_is_an_error_when_the_plugin_is_opened() {
    refusal(&plugin("unresolved"), LoadErrorKind::Link, "defined_nowhere");
}

#[test]
fn a_bare_name_is_not_searched_for() {
    refusal(Path::new("libc.so.6"), LoadErrorKind::Io, "No such file");
}

#[test]
fn what_is_no_library_is_refused() {
    let folder = folder("no library");
    refusal(&folder, LoadErrorKind::Io, "not a regular file");
    let whole = Client::c().arg("-shared").source("empty.c", "int unused;").build();
    let whole = fs::read(whole.path()).unwrap();
    let lock_file = <dyn Shapes>::ABI.manifest_text().as_bytes();
    for contents in [&[], lock_file, &whole[..whole.len() / 2]] {
        fs::write(folder.join("file"), contents).unwrap();
        refusal(&folder.join("file"), LoadErrorKind::Unreadable, "damaged or truncated");
    }
}

#[test]
fn a_manifest_that_cannot_be_used_is_refused() {
    let own = <dyn Shapes>::ABI.manifest_text();
    refuse_manifest(own, LoadErrorKind::Link, "lists `Shapes_name`, but it does not export that");
    let future = own.replace("abi-manifest 1", "abi-manifest 3");
    refuse_manifest(&future, LoadErrorKind::Unreadable, "format 3 is newer");
    let foreign = "abi-manifest 1\nabi shapes\nversion 1\ntarget pointer 32 endian big\n\
                   hash 0123456789abcdef\nend\n";
    refuse_manifest(foreign, LoadErrorKind::OtherTarget, "another pointer width or byte order");
}

#[test]
fn the_symbols_of_a_dependency_do_not_stand_in_for_the_plugins() {
    let others = ["name", "area", "widen", "wider", "visit", "read", "count"]
        .map(|method| format!("void Shapes_{method}(void) {{}}\n"));
    let other = Client::c().arg("-shared").arg("-fPIC").source("other.c", &others.concat()).build();
    let library = only_manifest(<dyn Shapes>::ABI.manifest_text());
    let library = library.arg("-Wl,--no-as-needed").arg(other.path()).build();
    refusal(library.path(), LoadErrorKind::Link, "lists `Shapes_name`, but it does not export");
}
