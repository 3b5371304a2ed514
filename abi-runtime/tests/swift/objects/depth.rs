//! A last release has finished destroying when it returns, however deep it is.

use abi_runtime::swift::{Object, class};
use std::mem::MaybeUninit;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::{ptr, thread};

const LENGTH: usize = 50_000;

/// Checks that the whole rest of the chain is gone once it has released the next link.
struct Link {
    behind: usize,
    next: Option<Object<Link>>,
    finished: &'static AtomicUsize,
}

impl Drop for Link {
    fn drop(&mut self) {
        self.next = None;
        assert_eq!(self.finished.fetch_add(1, Relaxed), self.behind);
    }
}

class! { Link {} }

fn release_a_chain(finished: &'static AtomicUsize) {
    drop((0..LENGTH).fold(None, |next, behind| Some(Object::new(Link { behind, next, finished }))));
    assert_eq!(finished.swap(0, Relaxed), LENGTH);
}

#[test]
fn destructors_finish_from_the_inside_out_on_a_stack_of_any_size() {
    static FINISHED: AtomicUsize = AtomicUsize::new(0);
    for size in [128 << 10, 4 << 20] {
        let thread = thread::Builder::new().stack_size(size).spawn(|| release_a_chain(&FINISHED));
        thread.unwrap().join().unwrap();
    }
}

/// The coroutine's stack lies above its thread's, so all of that seems to be left.
#[test]
#[cfg(all(target_env = "gnu", not(abi_asan)))]
fn a_coroutine_does_not_overflow_its_stack() {
    static FINISHED: AtomicUsize = AtomicUsize::new(0);
    const PART: usize = 3 << 20;

    extern "C" fn coroutine() {
        release_a_chain(&FINISHED);
        FINISHED.store(1, Relaxed);
    }

    extern "C" fn run(stack: *mut libc::c_void) -> *mut libc::c_void {
        let (mut home, mut away) = (MaybeUninit::uninit(), MaybeUninit::uninit());
        let (home, away): (*mut libc::ucontext_t, _) = (home.as_mut_ptr(), away.as_mut_ptr());
        // SAFETY: `getcontext` initialises `away`, and `swapcontext` `home`, which the coroutine
        // returns to. Nothing else uses `stack`.
        unsafe {
            assert_eq!(libc::getcontext(away), 0);
            (*away).uc_stack = libc::stack_t { ss_sp: stack, ss_flags: 0, ss_size: 128 << 10 };
            (*away).uc_link = home;
            libc::makecontext(away, coroutine, 0);
            assert_eq!(libc::swapcontext(home, away), 0);
        }
        ptr::null_mut()
    }

    let (mut attributes, mut thread) = (MaybeUninit::uninit(), 0);
    // SAFETY: the three parts are within the mapping, which outlives the thread. The middle one is
    // inaccessible, so an overflow of the coroutine's stack faults.
    unsafe {
        let (access, kind) =
            (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
        let low = libc::mmap(ptr::null_mut(), 3 * PART, access, kind, -1, 0);
        assert_eq!(libc::mprotect(low.byte_add(PART), PART, libc::PROT_NONE), 0);
        assert_eq!(libc::pthread_attr_init(attributes.as_mut_ptr()), 0);
        assert_eq!(libc::pthread_attr_setstack(attributes.as_mut_ptr(), low, PART), 0);
        let high = low.byte_add(2 * PART);
        assert_eq!(libc::pthread_create(&mut thread, attributes.as_ptr(), run, high), 0);
        assert_eq!(libc::pthread_join(thread, ptr::null_mut()), 0);
        libc::pthread_attr_destroy(attributes.as_mut_ptr());
    }
    assert_eq!(FINISHED.load(Relaxed), 1);
}
