//! One-time initialisation.

use super::{fatal, required};
use abi_core::export;
use core::cell::Cell;
use core::ffi::c_void;
use core::ptr;
use core::sync::atomic::AtomicIsize;
use core::sync::atomic::Ordering::{Acquire, Release};

const NEW: isize = 0;
const RUNNING: isize = 1;
const DONE: isize = -1;

/// An initialiser in progress. The state word has no room to say which thread runs it.
struct Running {
    state: *const AtomicIsize,
    outer: *const Running,
}

thread_local! {
    static INNERMOST: Cell<*const Running> = const { Cell::new(ptr::null()) };
}

fn runs_on_this_thread(state: &AtomicIsize) -> bool {
    let mut next = INNERMOST.get();
    // SAFETY: each link is in a frame of `run` that is still on this thread's stack.
    while let Some(running) = unsafe { next.as_ref() } {
        if ptr::eq(running.state, state) {
            return true;
        }
        next = running.outer;
    }
    false
}

#[cold]
fn run(state: &AtomicIsize, initialise: impl FnOnce()) {
    loop {
        match state.compare_exchange(NEW, RUNNING, Acquire, Acquire) {
            Ok(_) => break,
            Err(DONE) => return,
            Err(RUNNING) if runs_on_this_thread(state) => {
                fatal!("swift_once: an initialiser needs the value that it is initialising")
            }
            Err(RUNNING) => std::thread::yield_now(),
            Err(other) => fatal!("swift_once: the state is {other}, and not 0, 1 or -1"),
        }
    }
    let running = Running { state, outer: INNERMOST.get() };
    INNERMOST.set(&raw const running);
    initialise();
    INNERMOST.set(running.outer);
    state.store(DONE, Release);
}

/// Calls `function(context)` if `*state` is 0. The state is 1 during the call and -1 after it. Other
/// threads wait for the call to end, and re-entry on the same thread is fatal.
#[export]
pub unsafe extern "C" fn swift_once(
    state: *mut isize,
    function: Option<unsafe extern "C" fn(*mut c_void)>,
    context: *mut c_void,
) {
    // SAFETY: an atomic needs an aligned word with no plain writes. `required` checks the first, and
    // nothing writes to a state but this function.
    let state =
        unsafe { AtomicIsize::from_ptr(required(state, "swift_once", "the state").as_ptr()) };
    if state.load(Acquire) != DONE {
        let Some(function) = function else { fatal!("swift_once: the function is null") };
        // SAFETY: the call needs a context that `function` accepts, which this entry point requires.
        run(state, || unsafe { function(context) });
    }
}
