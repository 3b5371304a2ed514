//! Nothing is exported unseen.

use crate::fixture::ORIGINAL;
use crate::{Scratch, abi};
use abi_tests::{Outcome, repository, rustc};

#[test]
fn a_symbol_that_no_manifest_lists() {
    let scratch = Scratch::new();
    for (file, kind) in [("libdoor.so", "cdylib"), ("libdoor.a", "staticlib")] {
        let (library, lock) = (scratch.path(file), scratch.path(&format!("{kind}.lock")));
        let mut rustc = rustc(false);
        rustc.arg(repository().join("abi-cli/tests/cli/fixtures/door.rs"));
        Outcome::of(rustc.args(["-Cstrip=symbols", "--crate-type", kind, "-o"]).arg(&library))
            .success();
        let said = |level: &str| {
            ["DOOR_WIDTH", "door_close"]
                .map(|name| format!("{level}: `{name}` is exported, but no manifest lists it\n"))
                .concat()
        };
        let ends = |outcome: Outcome| (outcome.status.code().unwrap(), outcome.stderr);

        assert_eq!(ends(abi(&[&"lock", &library, &lock, &"--deny-unlisted"])), (1, said("error")));
        assert!(!lock.exists());
        assert_eq!(ends(abi(&[&"lock", &library, &lock])), (0, said("warning")));
        assert_eq!(ends(abi(&[&"check", &library, &lock])), (0, said("warning")));
        assert_eq!(ends(abi(&[&"check", &library, &lock, &"--deny-unlisted"])), (1, said("error")));
    }
}

#[test]
fn a_library_that_lists_everything() {
    let scratch = Scratch::new();
    for command in ["lock", "check"] {
        let outcome = abi(&[&command, &*ORIGINAL, &scratch.path("abi.lock"), &"--deny-unlisted"]);
        assert_eq!((outcome.status.code(), outcome.stderr.as_str()), (Some(0), ""));
    }
}
