//! The shared heap at a shutdown and at the end of the process.

#![cfg(target_os = "linux")]

use abi_core::gc::{Checks, raw};
use abi_core::{Heap, Root};
use std::cell::RefCell;
use std::mem::ManuallyDrop;
use std::process::{Command, exit};
use std::{env, thread};

thread_local! {
    static KEPT: RefCell<Option<ManuallyDrop<Root<String>>>> = const { RefCell::new(None) };
}

extern "C" fn print_what_was_kept() {
    KEPT.with_borrow(|kept| {
        Heap::shared().enter(|cx| eprintln!("{}", kept.as_ref().unwrap().get(cx)));
    });
}

/// Under AddressSanitizer this also shows that what a rooted object owns is not taken for a leak.
#[test]
fn a_root_outlasts_exit_on_a_worker() {
    if env::var_os("ABI_TEST_CHILD").is_some() {
        let work = || {
            let root = Heap::shared().enter(|cx| cx.root(cx.alloc(String::from("still here"))));
            KEPT.set(Some(ManuallyDrop::new(root)));
            // SAFETY: the handler is a function of this program.
            unsafe { libc::atexit(print_what_was_kept) };
            exit(0)
        };
        thread::spawn(work).join().unwrap();
    }
    let runner = env::var("ABI_TEST_RUNNER").unwrap_or_default();
    let mut child = Command::new("env");
    child.args(runner.split_whitespace()).arg(env::current_exe().unwrap());
    child.args(["a_root_outlasts_exit_on_a_worker", "--nocapture"]).env("ABI_TEST_CHILD", "1");
    let output = child.output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && stderr.contains("still here"), "{stderr}");
}

#[test]
fn settings_outlast_a_shutdown_that_frees_the_heaps_own_state() {
    let work = || {
        let old = Heap::shared().enter(|cx| cx.root(cx.alloc(1_u8)));
        Heap::shared().set_limit(Some(1 << 30));
        Heap::shared().set_pacing(123_456, 2.0);
        Heap::shared().set_checks(Checks::Stress);
        // SAFETY: no object is used afterwards.
        unsafe { raw::shutdown() }.unwrap();
        let mut heap = Heap::shared();
        assert_eq!((heap.limit(), heap.checks()), (Some(1 << 30), Checks::Stress));
        assert_eq!(heap.stats().threshold_bytes, 123_456);
        assert!(heap.enter(|cx| old.try_get(cx).is_none()));
    };
    thread::spawn(work).join().unwrap();
}
