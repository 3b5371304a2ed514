//! A library that has `alloc` and no `std`, on a system that has threads and other copies of abi-core.

use abi_core::rc::{Arc, Rc};
use abi_tests::{Outcome, Profile, cargo_build, rustc_with};
use std::ffi::{CStr, CString, c_void};
use std::sync::LazyLock;
use std::{fs, mem, thread};

const ROOT: &str = r#"#![no_std]
use core::alloc::{GlobalAlloc, Layout};
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use abi_portable_tests::{CHECKS, abi_core::rc::{Arc, Rc, trim}};
#[link(name = "c")] unsafe extern "C" {
    safe fn abort() -> !;
    safe fn memalign(align: usize, size: usize) -> *mut u8;
    fn free(block: *mut u8);
}
#[panic_handler] fn panic(_: &core::panic::PanicInfo) -> ! { abort() }
#[unsafe(no_mangle)] extern "C" fn rust_eh_personality() {}
#[global_allocator] static BLOCKS: Counting = Counting(AtomicUsize::new(0));
struct Counting(AtomicUsize);
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 { self.0.fetch_add(1, Relaxed); memalign(layout.align(), layout.size()) }
    unsafe fn dealloc(&self, block: *mut u8, _: Layout) { self.0.fetch_sub(1, Relaxed); unsafe { free(block) } }
}
#[unsafe(no_mangle)] extern "C" fn run_checks(_: ()) { CHECKS.iter().for_each(|(_, check)| check()) }
#[unsafe(no_mangle)] extern "C" fn blocks_held(_: ()) -> usize { trim(); BLOCKS.0.load(Relaxed) }
#[unsafe(no_mangle)] extern "C" fn next_rc(old: Rc<u64>) -> Rc<u64> { Rc::new(*old + 1) }
#[unsafe(no_mangle)] extern "C" fn next_arc(old: Arc<u64>) -> Arc<u64> { Arc::new(*old + 1) }"#;

static LIBRARY: LazyLock<CString> = LazyLock::new(|| {
    let built = cargo_build(Profile::Debug, &["-p", "abi-portable-tests"]);
    let (root, library) = (built.join("without_std.rs"), built.join("libwithout_std.so"));
    fs::write(&root, ROOT).unwrap();
    let mut rustc = rustc_with("abi_portable_tests", &built.join("libabi_portable_tests.rlib"));
    rustc.args(["--crate-type=cdylib", "-Cpanic=abort", "-o"]).arg(&library).arg(&root);
    Outcome::of(&mut rustc).success();
    CString::new(library.to_str().unwrap()).unwrap()
});

/// # Safety
///
/// `ROOT` defines the function with this signature.
unsafe fn function<A, R>(name: &CStr) -> extern "C" fn(A) -> R {
    // SAFETY: the library has no initialisers, and both arguments are C strings.
    let address: *mut c_void = unsafe {
        let library = libc::dlopen(LIBRARY.as_ptr(), libc::RTLD_NOW);
        assert!(!library.is_null(), "{:?}", CStr::from_ptr(libc::dlerror()));
        libc::dlsym(library, name.as_ptr())
    };
    assert!(!address.is_null());
    // SAFETY: the signature is required to be the function's.
    unsafe { mem::transmute(address) }
}

#[test]
fn it_passes_the_portable_checks_and_trades_counts_with_a_copy_that_has_std() {
    // SAFETY: these are the signatures in `ROOT`.
    let (run_checks, blocks_held, next_rc, next_arc) = unsafe {
        (
            function::<(), ()>(c"run_checks"),
            function::<(), usize>(c"blocks_held"),
            function::<Rc<u64>, Rc<u64>>(c"next_rc"),
            function::<Arc<u64>, Arc<u64>>(c"next_arc"),
        )
    };
    run_checks(());
    let trade = move || {
        let locals = Vec::from_iter((0..5000).map(|n| next_rc(Rc::new(n))));
        let shared = Vec::from_iter((0..5000).map(|n| next_arc(next_arc(Arc::new(n)))));
        assert!(locals.iter().map(|n| **n).eq(1..5001));
        shared
    };
    let results = [(); 4].map(|()| thread::spawn(trade)).map(|thread| thread.join().unwrap());
    assert!(blocks_held(()) > 0);
    for shared in results {
        assert!(shared.into_iter().map(|n| *n).eq(2..5002));
    }
    assert_eq!(blocks_held(()), 0);
}
