//! Runs a scenario once for each request that it makes of the system.

use crate::system;
use std::fmt::Debug;
use std::io::{self, Write};
use std::panic::{self, UnwindSafe};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

/// How a trial ended, as the exit status of its process.
const NOTHING_REFUSED: i32 = 10;
const MADE_DO: i32 = 11;
const RETURNED_AN_ERROR: i32 = 12;

static HAS_RETURNED_AN_ERROR: AtomicBool = AtomicBool::new(false);

/// Makes a call that the system may refuse. If it fails, it must be with `expected`, and the same
/// call must then succeed. So a scenario has the same results whatever was refused.
#[track_caller]
pub(crate) fn attempt<T, E: Debug + PartialEq>(
    expected: &[E],
    mut call: impl FnMut() -> Result<T, E>,
) -> T {
    let before = system::refusals();
    match system::watched(&mut call) {
        Ok(value) => return value,
        Err(error) => assert!(expected.contains(&error), "it failed with {error:?}"),
    }
    assert!(system::refusals() > before, "it failed although nothing was refused");
    HAS_RETURNED_AN_ERROR.store(true, Relaxed);
    call().expect("it works again once there is memory")
}

/// Refuses each request of the scenario's [`attempt`]s in turn: alone, and with all that follow.
#[track_caller]
pub(crate) fn in_turn(scenario: impl Fn() + UnwindSafe + Copy) {
    let mut errors = 0;
    for request in 0.. {
        for end in [request + 1, usize::MAX] {
            let trial = move || {
                system::refuse(request..end);
                scenario();
            };
            match in_a_child(trial) {
                Ok(NOTHING_REFUSED) => {
                    assert!(errors > 0, "no call failed, in {request} requests");
                    return;
                }
                Ok(MADE_DO) => {}
                Ok(RETURNED_AN_ERROR) => errors += 1,
                ending => panic!("with requests {request}..{end} refused: {ending:?}"),
            }
        }
    }
}

/// The exit status, or else the signal. In a process of its own, each trial finds the pools and
/// tables empty, so it makes the same requests as the last.
fn in_a_child(trial: impl FnOnce() + UnwindSafe) -> Result<i32, i32> {
    let run = || match panic::catch_unwind(trial) {
        Ok(()) if HAS_RETURNED_AN_ERROR.load(Relaxed) => RETURNED_AN_ERROR,
        Ok(()) if system::refusals() > 0 => MADE_DO,
        Ok(()) => NOTHING_REFUSED,
        Err(panic) => {
            // The harness has captured the panic's own message, in this process's memory.
            let text = panic.downcast_ref::<String>().map(String::as_str);
            _ = writeln!(io::stderr(), "{:?}", text.or(panic.downcast_ref::<&str>().copied()));
            1
        }
    };
    let mut status = 0;
    // SAFETY: only children use the library, so no other thread holds a lock of its. The child never
    // returns.
    unsafe {
        let child = libc::fork();
        assert!(child >= 0);
        if child == 0 {
            libc::_exit(run());
        }
        assert_eq!(libc::waitpid(child, &mut status, 0), child);
    }
    if libc::WIFEXITED(status) {
        Ok(libc::WEXITSTATUS(status))
    } else {
        Err(libc::WTERMSIG(status))
    }
}
