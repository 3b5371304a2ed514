//! What compiled programs call besides the published ABI: printing, checks, characters and futures.

use crate::{run, with_shared_library};
use abi_tests::{Client, Executable, Outcome, Profile, valgrind_is_on};
use std::sync::LazyLock;

static BUILDS: LazyLock<[Executable; 2]> = LazyLock::new(|| {
    let sources = |level| Client::c().arg(level).file("sailfin/main.c").file("sailfin/library.c");
    [with_shared_library(sources("-O2")).build(), sources("-O0").runtime(Profile::Debug).build()]
});

fn case(arguments: &[&str]) -> Outcome {
    run(&BUILDS[0], arguments, &[])
}

/// An emulator adds a line of its own.
#[track_caller]
fn assert_aborts_with(arguments: &[&str], line: &str) {
    assert_eq!(case(arguments).aborted().split_inclusive('\n').next(), Some(line));
}

fn with_both_allocators(cases: &str) {
    for client in BUILDS.iter() {
        for arena in ["1", "0"] {
            run(client, &[cases], &[("SAILFIN_USE_ARENA", arena)]).success();
        }
    }
}

#[test]
fn characters_numbers_and_copies() {
    with_both_allocators("value_");
}

#[test]
fn futures() {
    with_both_allocators("future_");
    assert_aborts_with(&["throws_in_a_future"], "[sailfin] uncaught exception: in a future\n");
    // Valgrind warns of the stack's size.
    if !valgrind_is_on() {
        case(&["spawns_with_no_room"]).success();
    }
}

#[test]
fn each_printer_has_its_stream_and_prefix() {
    let outcome = case(&["prints"]);
    assert_eq!(
        outcome.stderr,
        "100%s\n€\n[warn] 100%s\n[warn] \n[warn] €\n[error] 100%s\n[error] \n[error] €\n"
    );
    assert_eq!(
        outcome.success(),
        "from C, 100%s\n€\n[info] 100%s\n[info] \n[info] €\n\n[info] called\n"
    );
}

#[test]
fn lines_from_threads_do_not_mix() {
    assert_eq!(case(&["prints_from_threads"]).success(), "[info] line\n".repeat(800));
}

#[test]
fn an_index_out_of_bounds_aborts_with_both_numbers() {
    case(&["checks_bounds", "0", "1"]).success();
    for (index, length) in [("3", "3"), ("-1", "3"), ("0", "0"), ("-2", "-1"), ("0", "-1")] {
        assert_aborts_with(
            &["checks_bounds", index, length],
            &format!("[stage2-native] bounds_check failed: index={index} length={length}\n"),
        );
    }
}

#[test]
fn no_try_catches_a_value_error_or_a_failed_assert() {
    assert_aborts_with(&["fails", "value", "100%s"], "[value_error] 100%s\n");
    assert_aborts_with(&["fails", "value"], "[value_error] \n");
    assert_aborts_with(&["fails", "assert", "immediate"], "[value_error] !\n");
    assert_aborts_with(&["fails", "assert"], "[value_error] assertion failed\n");
}

#[test]
fn a_sleep_outlasts_signals() {
    case(&["sleeps"]).success();
}
