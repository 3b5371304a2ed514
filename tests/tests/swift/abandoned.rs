//! The memory of an object whose initialiser fails is freed once, whatever its caller does next.

use crate::build;
use abi_tests::{Client, Profile};

#[test]
fn a_failed_initialiser_leaks_nothing() {
    let compiler = Client::c().arg("-Wl,--wrap=free");
    let client = build(compiler, "swift/abandoned.c", ("-O0", Profile::Debug));
    for case in ["forgotten", "forgotten_by_a_thread", "finished_by_the_caller", "on_the_stack"] {
        client.run(&[case]).success();
    }
}
