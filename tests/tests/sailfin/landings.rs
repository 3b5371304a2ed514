//! A throw lands in the right handler, however the compiler lays out the functions.

use crate::{run, with_shared_library};
use abi_tests::Client;

const LEVELS: [&str; 5] = ["-O0", "-O1", "-O2", "-O3", "-Os"];

fn check(compiler: Client, flags: &[&str], cases: &str) {
    let sources = flags.iter().fold(compiler, Client::arg).file("sailfin/main.c");
    let client = with_shared_library(sources.file("sailfin/landings.c")).build();
    let outcome = run(&client, &[cases], &[]);
    assert!(outcome.status.success(), "{flags:?}: {}\n{}", outcome.status, outcome.stderr);
}

fn check_every_layout(compiler: fn() -> Client) {
    for level in LEVELS {
        check(compiler(), &[level, "-fomit-frame-pointer"], "lands_");
    }
    check(compiler(), &["-O2", "-fomit-frame-pointer", "-flto"], "lands_");
    check(compiler(), &["-O2", "-fno-omit-frame-pointer", "-DFRAME_POINTERS"], "lands_");
    // Without tables nothing proves a covered handler dead, and the live ones must still catch.
    let no_tables = ["-O2", "-fno-asynchronous-unwind-tables", "-fno-unwind-tables"];
    check(compiler(), &no_tables, "lands_in_live_");
}

#[test]
fn with_gcc() {
    check_every_layout(Client::c);
}

#[test]
#[ignore = "needs clang"]
fn with_clang() {
    check_every_layout(Client::clang);
}

/// Each basic block gets a table of its own, as a cold part does.
#[test]
#[ignore = "needs clang"]
#[cfg(target_arch = "x86_64")]
fn with_every_block_split_off() {
    check(Client::clang(), &["-O2", "-fbasic-block-sections=all"], "lands_");
}
