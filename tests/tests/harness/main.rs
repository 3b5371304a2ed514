//! The harness fails a test whose client is faulty.

use abi_tests::{Client, Outcome, valgrind_is_on};
use std::panic::catch_unwind;

#[test]
#[ignore = "needs valgrind"]
fn an_error_under_valgrind_fails_the_test_however_the_client_ends() {
    let client = Client::c().file("harness/faulty.c").build();
    // Where the switch is on, this takes the path of every other client.
    let command = || if valgrind_is_on() { client.command() } else { client.under_valgrind() };
    let run = |mistake: &str, end: &str| Outcome::of(command().args([mistake, end]));

    run("none", "0").success();
    assert_eq!(run("none", "70").status.code(), Some(70));
    assert_eq!(run("none", "abort").aborted(), "last words");
    assert_eq!(run("leak", "abort").aborted(), "last words");

    for (mistake, end, report) in [
        ("use after free", "0", "inside a block of size 8 free'd"),
        ("use after free", "70", "inside a block of size 8 free'd"),
        ("use after free", "abort", "inside a block of size 8 free'd"),
        ("overrun", "abort", "0 bytes after a block of size 8"),
        ("uninitialised", "abort", "depends on uninitialised value"),
        ("leak", "70", "definitely lost"),
        ("leak", "0", "definitely lost"),
        ("leak and overrun", "abort", "0 bytes after a block of size 8"),
    ] {
        let failure = catch_unwind(|| run(mistake, end)).expect_err(mistake);
        let message = failure.downcast::<String>().unwrap();
        assert!(message.contains(report), "{mistake}, {end}: {message}");
    }
}
