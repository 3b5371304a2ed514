//! Python drives the Niflheim heap.

use crate::source;
use abi_core::manifest::{Language, Manifest};
use abi_tests::{Profile, Workspace, runtime_library};

#[test]
#[ignore = "needs Python, mypy and ruff"]
fn a_rooted_object_survives_a_collection() {
    let library = runtime_library(Profile::Debug).with_extension("so");
    let all = Manifest::read(&library).unwrap();
    let manifest = all.iter().find(|manifest| manifest.name() == "niflheim").unwrap();
    let module = source(manifest, Language::Python);
    let files = [("niflheim.py", &*module), ("client.py", include_str!("niflheim_client.py"))];
    let workspace = Workspace::new(&files);
    workspace.lint_python("niflheim.py");
    assert_eq!(workspace.python("client.py", &library), "3 objects, holding 42\n0 objects\n");
}
