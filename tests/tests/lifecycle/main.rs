//! What the end of a thread, the end of the process and `rt_shutdown` do to the shared heap.

#![cfg(all(target_os = "linux", target_pointer_width = "64"))]

use abi_tests::{Client, Executable, Outcome, Profile, runtime_library};
use std::process::Command;
use std::sync::LazyLock;

fn source() -> Client {
    Client::c().file("lifecycle/main.c")
}

static CLIENT: LazyLock<Executable> = LazyLock::new(|| source().runtime(Profile::Release).build());

#[test]
fn exit_handlers_find_the_heap_of_whichever_thread_exits() {
    let shared = source().rust_library(&runtime_library(Profile::Release).with_extension("so"));
    let fixed = source().arg("-fno-pie").arg("-no-pie").runtime(Profile::Release);
    for client in [&*CLIENT, &shared.build(), &fixed.build()] {
        for case in ["exit_on_main", "exit_on_a_worker"] {
            // Valgrind takes the stack of a thread that still runs for a leak.
            let outcome = Outcome::of(abi_tests::target_command(client.path()).arg(case));
            assert_eq!(outcome.success(), "7 of 2\n", "{case}");
        }
    }
}

#[test]
#[ignore = "needs valgrind"]
fn no_block_is_left_after_a_shutdown_or_the_end_of_a_thread() {
    for case in ["shutdown_at_once", "shutdown_twice", "shutdown_in_atexit", "worker_returns"] {
        let mut valgrind = Command::new("valgrind");
        valgrind.args(["--quiet", "--vgdb=no", "--leak-check=full", "--error-exitcode=1"]);
        valgrind.args(["--show-leak-kinds=all", "--errors-for-leak-kinds=all"]);
        Outcome::of(valgrind.arg(CLIENT.path()).arg(case)).success();
    }
}
