//! The pools at the start and the end of threads and processes.

use crate::system::Ledger;
use abi_core::rc::{Arc, ArcStr, Rc};
use std::cell::Cell;
use std::ffi::c_void;
use std::mem::ManuallyDrop;
use std::process::{self, Command};
use std::sync::{Mutex, mpsc};
use std::{env, thread};

fn is_page(layout: std::alloc::Layout) -> bool {
    layout.align() > 4096
}

fn pairs() -> Vec<(Rc<u64>, Arc<u64>)> {
    (0..3000).map(|n| (Rc::new(n), Arc::new(n))).collect()
}

fn are_intact(pairs: &[(Rc<u64>, Arc<u64>)]) -> bool {
    (0..3000).map(|n| (n, n)).eq(pairs.iter().map(|pair| (*pair.0, *pair.1)))
}

/// Runs the calling test again in a process of its own, where this returns `None`. There,
/// LeakSanitizer makes a leak a failure.
fn output_of_a_child(test: &str) -> Option<String> {
    if env::var_os("ABI_TEST_CHILD").is_some() {
        return None;
    }
    let runner = env::var("ABI_TEST_RUNNER").unwrap_or_default();
    let mut child = Command::new("env");
    child.arg("ABI_TEST_CHILD=1").args(runner.split_whitespace()).arg(env::current_exe().unwrap());
    let output = child.args(["--nocapture", test]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Some(String::from_utf8(output.stdout).unwrap())
}

#[test]
fn an_atexit_handler_uses_counts_after_a_worker_calls_exit() {
    type Pairs = ManuallyDrop<Vec<(Rc<u64>, Arc<u64>)>>;
    thread_local!(static KEPT: Cell<Option<Pairs>> = const { Cell::new(None) });

    extern "C" fn report() {
        let (old, new) = (ManuallyDrop::into_inner(KEPT.take().unwrap()), pairs());
        let verdict = are_intact(&old) && are_intact(&new);
        drop((old, new));
        println!("intact: {verdict}");
    }

    if let Some(output) = output_of_a_child("after_a_worker_calls_exit") {
        return assert!(output.ends_with("intact: true\n"), "{output}");
    }
    let worker = thread::spawn(|| {
        KEPT.set(Some(ManuallyDrop::new(pairs())));
        // SAFETY: `report` lasts as long as the process.
        unsafe { libc::atexit(report) };
        process::exit(0)
    });
    worker.join().unwrap()
}

#[test]
fn what_a_running_thread_holds_at_exit_is_no_leak() {
    static OUTLIVES_ITS_THREAD: Mutex<Option<ArcStr>> = Mutex::new(None);

    if let Some(output) = output_of_a_child("holds_at_exit_is_no_leak") {
        return assert!(output.contains("1 passed"), "{output}");
    }
    thread::spawn(|| *OUTLIVES_ITS_THREAD.lock().unwrap() = Some("kept".into())).join().unwrap();
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut kept = pairs();
        kept.retain(|pair| *pair.0 % 2500 == 0);
        sender.send(()).unwrap();
        loop {
            thread::park();
            std::hint::black_box(&kept);
        }
    });
    receiver.recv().unwrap();
}

#[test]
fn a_thread_may_make_its_first_count_in_the_destructor_of_a_key() {
    extern "C" fn count(_: *mut c_void) {
        assert!(are_intact(&pairs()) && PAGES.bytes() > 0);
    }
    static PAGES: Ledger = Ledger::new(is_page);
    // glibc itself loses the record of a destructor that is registered so late.
    #[cfg(abi_asan)]
    unsafe extern "C" {
        safe fn __lsan_disable();
        safe fn __lsan_enable();
    }
    extern "C" fn count_unchecked(value: *mut c_void) {
        #[cfg(abi_asan)]
        __lsan_disable();
        count(value);
        #[cfg(abi_asan)]
        __lsan_enable();
    }
    PAGES.run(|| {
        let mut key = 0;
        // SAFETY: the key is written before it is used, and its destructor ignores the value.
        unsafe {
            assert_eq!(libc::pthread_key_create(&mut key, Some(count_unchecked)), 0);
            libc::pthread_setspecific(key, std::ptr::dangling());
        }
    });
    assert_eq!(PAGES.bytes(), 0);
}

#[test]
fn later_threads_fill_the_pages_that_earlier_ones_left() {
    static PAGES: Ledger = Ledger::new(is_page);
    // These threads take every pool, and so would share pages with those of other tests.
    if let Some(output) = output_of_a_child("that_earlier_ones_left") {
        return assert!(output.contains("1 passed"), "{output}");
    }
    let values = Vec::from_iter((0..500_u64).map(|n| PAGES.run(move || Arc::new(n))));
    assert!(PAGES.bytes() <= 1 << 20, "{}", PAGES.bytes());
    PAGES.run(|| assert!(values.into_iter().map(|value| *value).eq(0..500)));
    assert_eq!(PAGES.bytes(), 0);
}

#[test]
fn threads_free_into_a_pool_while_its_own_thread_allocates() {
    static PAGES: Ledger = Ledger::new(is_page);
    let (senders, receivers): (Vec<_>, Vec<_>) = (0..3).map(|_| mpsc::sync_channel(500)).unzip();
    let consume = |values: mpsc::Receiver<(u64, Arc<u64>)>| {
        thread::spawn(|| PAGES.run(|| values.into_iter().all(|(n, value)| *value == n)))
    };
    let consumers = Vec::from_iter(receivers.into_iter().map(consume));
    PAGES.run(move || {
        for (n, sender) in (0..200_000).zip(senders.iter().cycle()) {
            sender.send((n, Arc::new(n))).unwrap();
            assert!(PAGES.bytes() < 1 << 20, "{}", PAGES.bytes());
        }
    });
    assert!(consumers.into_iter().all(|consumer| consumer.join().unwrap()));
    assert_eq!(PAGES.bytes(), 0);
}
