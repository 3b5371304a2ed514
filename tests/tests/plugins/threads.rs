//! Loading at the end of threads.

use crate::build::{open, plugin};
use abi_core::load::Plugin;
use abi_tests::{Outcome, target_command};
use std::time::Duration;
use std::{env, fs, process, thread};

#[test]
fn a_plugin_loads_after_the_main_thread_has_ended() {
    let Some(path) = env::var_os("ABI_TEST_LATE_PLUGIN") else {
        let mut child = target_command(env::current_exe().unwrap());
        child.args(["--test-threads=2", "--nocapture", "after_the_main_thread_has_ended"]);
        let output = Outcome::of(child.env("ABI_TEST_LATE_PLUGIN", plugin("late"))).success();
        return assert!(output.ends_with("counts: [1, 2, 1]\n"), "{output}");
    };
    let early = open(&path).unwrap();
    end_the_main_thread();
    let count_and_close = |plugin: Plugin<dyn crate::shapes::Shapes>| {
        let count = plugin.count();
        // SAFETY: the fixture starts no thread, and hands out nothing that is not borrowed.
        unsafe { Plugin::close(plugin) }.unwrap();
        count
    };
    // The same file by a thread that then ends, and anew once it has been unloaded.
    let again = thread::scope(|scope| scope.spawn(|| open(&path)).join().unwrap().unwrap());
    let counts = [count_and_close(early), count_and_close(again), open(&path).unwrap().count()];
    println!("counts: {counts:?}");
    process::exit(0)
}

/// The harness has that thread, and sleeps on it until the test ends.
fn end_the_main_thread() {
    extern "C" fn end_this_thread(_: libc::c_int) {
        // SAFETY: this ends one thread, which is asleep and holds no lock. Its stack stays mapped.
        unsafe { libc::syscall(libc::SYS_exit, 0) };
    }
    let wait_until = |is_done: fn() -> bool| {
        while !is_done() {
            thread::sleep(Duration::from_millis(1));
        }
    };
    // Nothing would be left to report a failure.
    std::panic::set_hook(Box::new(|panic| {
        eprintln!("{panic}");
        process::abort()
    }));
    wait_until(|| fs::read_to_string("/proc/self/stat").unwrap().contains(") S "));
    // SAFETY: the handler has the signature that `signal` needs, and only our main thread gets it.
    unsafe {
        libc::signal(libc::SIGUSR1, end_this_thread as *const () as libc::sighandler_t);
        libc::syscall(libc::SYS_tgkill, libc::getpid(), libc::getpid(), libc::SIGUSR1);
    }
    wait_until(|| fs::metadata("/proc/self/fd/1").is_err());
}
