//! Misuse that ends the process.

use abi_core::rc::raw::Header;
use abi_core::rc::{AtomicCount, Count, Counter, Rc};
use std::ffi::c_void;
use std::io;
use std::os::fd::AsRawFd;
use std::ptr::NonNull;

const MAX: usize = isize::MAX as usize;

/// Runs `misuse` in a child process, and returns its wait status and standard error.
fn in_a_child(misuse: impl FnOnce()) -> (i32, String) {
    let (reader, writer) = io::pipe().unwrap();
    let mut status = 0;
    // SAFETY: the child takes no lock that another thread could hold, and never returns.
    unsafe {
        let child = libc::fork();
        assert!(child >= 0);
        if child == 0 {
            libc::setrlimit(libc::RLIMIT_CORE, &libc::rlimit { rlim_cur: 0, rlim_max: 0 });
            libc::dup2(writer.as_raw_fd(), 2);
            misuse();
            libc::_exit(0);
        }
        drop(writer);
        let message = io::read_to_string(reader).unwrap();
        libc::waitpid(child, &mut status, 0);
        (status, message)
    }
}

#[track_caller]
fn assert_aborts(cause: &str, misuse: impl FnOnce()) {
    let (status, message) = in_a_child(misuse);
    assert!(libc::WIFSIGNALED(status) && libc::WTERMSIG(status) == libc::SIGABRT, "{message}");
    assert!(message.contains(cause), "{message}");
}

fn check<C: Counter>(count: fn(usize) -> C) {
    assert_aborts("reference count overflow", || count(MAX).retain());
    for n in [MAX, MAX + 1, usize::MAX] {
        assert_aborts("reference count overflow", || count(1).retain_n(n));
    }
    assert_aborts("retain of a released object", || count(0).retain());
    assert_aborts("more references than are held", || _ = count(0).release());
    assert_aborts("more references than are held", || _ = count(2).release_n(3));
}

#[test]
fn a_count_never_wraps() {
    check(Count::new);
    check(AtomicCount::new);
}

#[test]
fn a_clone_too_many_aborts() {
    let value = Rc::new(0_u8);
    assert_aborts("reference count overflow", || {
        // SAFETY: the block starts with its count.
        unsafe { Rc::as_raw(&value).cast::<Count>().as_ref() }.retain_n(MAX - 1);
        std::mem::forget(value.clone());
    });
}

#[test]
fn a_drop_function_cannot_keep_its_payload() {
    unsafe extern "C" fn keep(payload: *mut c_void) {
        // SAFETY: the block lives until this function returns.
        unsafe { Header::of(NonNull::new_unchecked(payload)) }.count().retain();
    }
    let payload = Header::try_alloc(0, None).unwrap();
    // SAFETY: the header's second word is the drop function, and we hold the only reference.
    unsafe {
        assert_aborts("kept a reference", || {
            payload.cast::<unsafe extern "C" fn(*mut c_void)>().sub(1).write(keep);
            Header::release(payload);
        });
        Header::release(payload);
    }
}

#[cfg(abi_asan)]
#[test]
fn the_sanitizer_sees_a_use_after_free_inside_a_page() {
    use abi_core::rc::Arc;
    let arena = abi_core::arena::Arena::new();
    let rewound = arena.scope(|arena| &raw const *arena.alloc(1_u64));
    let released = Rc::as_raw(&Rc::new(1_u64)).as_ptr().cast_const().cast();
    let cached = Arc::as_raw(&Arc::new(1_u64)).as_ptr().cast_const().cast();
    for dangling in [rewound, released, cached] {
        // SAFETY: it is not; the sanitizer stops the child before the read.
        let (status, report) = in_a_child(|| _ = unsafe { dangling.read_volatile() });
        assert!(status != 0 && report.contains("use-after-poison"), "{report}");
    }
}

#[cfg(abi_asan)]
#[test]
fn the_sanitizer_sees_a_use_of_a_collected_object() {
    use abi_core::gc::Checks;
    for checks in [Checks::Off, Checks::Stress] {
        // A small object beside a survivor, one whose block falls empty, and a large one.
        for words in [1, 100, 10_000] {
            let mut heap = abi_core::Heap::new();
            heap.set_checks(checks);
            let (_survivor, dangling) = heap.enter(|cx| {
                let garbage = cx.alloc_slice(&vec![1_u64; words]);
                (cx.root(cx.alloc_slice(&[1_u64])), &raw const garbage[words - 1])
            });
            heap.collect();
            // SAFETY: it is not; the sanitizer stops the child before the read.
            let (status, report) = in_a_child(|| _ = unsafe { dangling.read_volatile() });
            let caught = report.contains("use-after-poison") || report.contains("use-after-free");
            assert!(status != 0 && caught, "{checks:?}, {words} words: {report}");
        }
    }
}
