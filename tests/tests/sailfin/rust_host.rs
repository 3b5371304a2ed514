use crate::startup::assert_refused;
use crate::{assert_contains, run};
use abi_tests::{Client, Profile, cargo_build};
use std::path::PathBuf;

/// The library with whole-program LTO, in a profile of its own.
fn with_lto(panic: &str) -> PathBuf {
    let profile = format!("lto-{panic}");
    let settings = ["inherits='release'", "lto='fat'", &format!("panic='{panic}'")]
        .map(|setting| format!("--config=profile.{profile}.{setting}"));
    let mut arguments = vec!["-p", "sailfin-host", "--profile", &profile];
    arguments.extend(settings.iter().map(String::as_str));
    cargo_build(Profile::Debug, &arguments).with_file_name(&profile)
}

fn check_both_directions(folder: PathBuf, unwinds: bool) {
    let client =
        Client::c().arg("-O2").arg("-fno-asynchronous-unwind-tables").arg("-fno-unwind-tables");
    let client = client.file("sailfin/main.c").file("sailfin/host.c");
    let client = client.rust_library(&folder.join("libsailfin_host.a")).build();
    let case = |arguments: &[&str]| run(&client, arguments, &[]);
    let output = |arguments: &[&str]| case(arguments).success().replace('\n', "; ");

    assert_eq!(output(&["rust_throws", "8"]), "dropped; 4; dropped; 54; ");
    assert_eq!(
        output(&["rust_throws", "7"]),
        "dropped; dropped; caught 7 is odd; caught 107 is odd; "
    );
    assert_eq!(output(&["rust_catches", "8"]), "dropped; Ok(5); dropped; ".repeat(2));
    assert_eq!(output(&["rust_catches", "7"]), "dropped; Err(\"7 is odd\"); dropped; ".repeat(2));
    assert_eq!(
        output(&["rust_catches_both_kinds"]),
        "Err(\"bad \u{fffd} byte\"); dropped; Err(\"€\"); dropped; "
    );
    if unwinds {
        assert_eq!(output(&["rust_throws", "-2"]), "dropped; dropped; 49; caught -2 is negative; ");
        assert_eq!(
            output(&["rust_catches", "-2"]),
            "dropped; Err(\"-2 is negative\"); dropped; ".repeat(2)
        );
    } else {
        assert_contains(&case(&["rust_throws", "-2"]).aborted(), "-2 is negative");
    }

    assert_contains(&case(&["rust_throws_uncaught"]).aborted(), "uncaught exception: 3 is odd");
    assert_contains(&case(&["throw_over", "catch"]).aborted(), "other kind of exception: x");
    for (obstacle, message) in
        [("callback", "a Rust callback"), ("scope", "an open collector scope")]
    {
        let outcome = case(&["throw_over", obstacle]);
        assert_contains(&outcome.stdout, "caught inside");
        assert_contains(&outcome.aborted(), &format!("a throw cannot leave {message}"));
    }

    let stale = "__attribute__((weak)) const unsigned long sfn_abi_hash = 1;";
    let stale = Client::c()
        .file("sailfin/startup.c")
        .rust_library(&folder.join("libsailfin_host.a"))
        .source("stale.c", stale);
    assert_refused(run(&stale.build(), &[], &[]), "ABI hash mismatch");
}

#[test]
fn in_a_debug_build() {
    check_both_directions(cargo_build(Profile::Debug, &["-p", "sailfin-host"]), true);
}

#[test]
fn with_lto_and_unwinding_panics() {
    check_both_directions(with_lto("unwind"), true);
}

#[test]
fn with_lto_and_aborting_panics() {
    check_both_directions(with_lto("abort"), false);
}
