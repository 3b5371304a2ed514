//! Long chains, and destructors that misbehave.

use crate::system::failing_after;
use abi_core::rc::raw::Header;
use abi_core::rc::{Arc, Counter, Rc, RcSlice};
use std::cell::{Cell, RefCell};
use std::ffi::c_void;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::NonNull;

thread_local! {
    static DROPS: Cell<usize> = const { Cell::new(0) };
}

/// Counts its drop, and then runs a hook.
struct Link {
    next: Option<Rc<Link>>,
    hook: Option<fn(&mut Link)>,
}

impl Drop for Link {
    fn drop(&mut self) {
        DROPS.set(DROPS.get() + 1);
        if let Some(hook) = self.hook {
            hook(self);
        }
    }
}

/// A chain whose link `hooked`, counting from the head, has the hook.
fn chain(len: usize, hooked: usize, hook: fn(&mut Link)) -> Option<Rc<Link>> {
    let link = |next, at| Some(Rc::new(Link { next, hook: (at == hooked).then_some(hook) }));
    (0..len).rev().fold(None, link)
}

fn drops_in(work: impl FnOnce()) -> usize {
    DROPS.set(0);
    work();
    DROPS.get()
}

fn on_a_small_stack(work: fn()) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_chain_of_millions_is_released_in_bounded_stack() {
    on_a_small_stack(|| assert_eq!(drops_in(|| drop(chain(2_000_000, 0, |_| ()))), 2_000_000));
}

#[test]
fn so_is_a_chain_through_slices_atomic_counts_and_vectors() {
    #[expect(dead_code, reason = "the fields are there to be dropped")]
    enum Mixed {
        End(Rc<()>),
        Slice(RcSlice<Mixed>),
        Atomic(Arc<Vec<Mixed>>),
    }
    on_a_small_stack(|| {
        let token = Rc::new(());
        let end = || Mixed::End(token.clone());
        drop((0..60_000).fold(end(), |rest, n| match n / 10_000 % 2 {
            0 => Mixed::Slice(vec![end(), rest].into()),
            _ => Mixed::Atomic(Arc::new(vec![rest, Mixed::Slice(vec![end()].into())])),
        }));
        assert!(Rc::is_unique(&token));
    });
}

#[test]
fn after_a_panic_at_any_depth_every_destructor_has_run_once() {
    for hooked in 0..200 {
        let head = chain(200, hooked, |_| std::panic::resume_unwind(Box::new(())));
        let release = AssertUnwindSafe(|| drop(head));
        assert_eq!(drops_in(|| assert!(catch_unwind(release).is_err())), 200, "link {hooked}");
    }
}

#[test]
fn a_destructor_may_retain_the_rest_of_its_chain() {
    thread_local! {
        static KEPT: RefCell<Option<Rc<Link>>> = const { RefCell::new(None) };
    }
    for hooked in 0..199 {
        let head = chain(200, hooked, |link| KEPT.set(link.next.clone()));
        assert_eq!(drops_in(|| drop(head)), hooked + 1);
        assert_eq!(drops_in(|| KEPT.set(None)), 199 - hooked);
    }
}

#[test]
fn a_destructor_may_build_and_release_another_chain() {
    for hooked in 0..200 {
        let head = chain(200, hooked, |_| drop(chain(150, 0, |_| ())));
        assert_eq!(drops_in(|| drop(head)), 350);
    }
}

#[test]
fn a_release_needs_no_memory() {
    let head = chain(300, 0, |_| ());
    assert_eq!(drops_in(|| failing_after(0, || drop(head))), 300);
}

#[test]
fn a_chain_of_untyped_blocks_may_retain_itself_as_it_is_dropped() {
    type Next = Option<NonNull<c_void>>;

    unsafe extern "C" fn release_next(payload: *mut c_void) {
        DROPS.set(DROPS.get() + 1);
        let this = NonNull::new(payload).unwrap();
        // SAFETY: the payload is a `Next`, and each release has its reference.
        unsafe {
            Header::of(this).count().retain();
            Header::release(this);
            if let Some(next) = this.cast::<Next>().read() {
                Header::release(next);
            }
        }
    }

    on_a_small_stack(|| {
        let head = (0..100_000).fold(None, |next: Next, _| {
            let payload = Header::try_alloc(size_of::<Next>(), Some(release_next)).unwrap();
            // SAFETY: the payload fits a `Next`.
            unsafe { payload.cast().write(next) };
            Some(payload)
        });
        let head = head.unwrap();
        // SAFETY: two words precede the payload.
        let words = unsafe { head.cast::<[usize; 2]>().sub(1).read() };
        assert_eq!(words, [1, release_next as *const () as usize]);
        // SAFETY: we hold the head's reference.
        assert_eq!(drops_in(|| unsafe { Header::release(head) }), 100_000);
    });
}
