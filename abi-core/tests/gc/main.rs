//! The collector, through its Rust API.

mod allocation;
mod destructors;
mod dynamic;
mod ephemerons;
mod failing;
mod graph;
mod hazards;
mod inner;
mod limit;
mod marking;
mod memory;
mod model;
mod raw;
mod rooted;
mod roots;
mod shapes;
mod shared;
mod steps;
mod traits;
mod word;
mod young;

use abi_core::gc::{AllocError, CastError, Checks, ObjectHeader, ObjectType, Stats};
use abi_core::{Gc, Heap, Root, Scope, Trace, Weak};
use static_assertions::{assert_eq_size, assert_impl_all, assert_not_impl_any};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

assert_eq_size!(usize, Gc<u8>, Gc<[u64]>, Gc<str>, Option<Gc<str>>, Option<Weak<u8>>, Scope, Heap);
assert_eq_size!([u8; 24], ObjectHeader);
assert_not_impl_any!(Gc<u8>: Send, Sync);
assert_not_impl_any!(Weak<u8>: Send, Sync);
assert_not_impl_any!(Root<u8>: Send, Sync);
assert_not_impl_any!(Scope: Send, Sync);
assert_not_impl_any!(Heap: Send, Sync);
assert_impl_all!(ObjectType: Send, Sync);
assert_impl_all!(Stats: Send, Sync, Copy, Default);
assert_impl_all!(AllocError: Send, Sync, std::error::Error);
assert_impl_all!(CastError: Send, Sync, std::error::Error);

#[derive(Trace)]
struct Link<'gc> {
    id: u64,
    next: Cell<Option<Gc<'gc, Link<'gc>>>>,
}

/// A list with the ids `length - 1` down to 0.
fn list(cx: Scope<'_>, length: u64) -> Gc<'_, Link<'_>> {
    let link = |next, id| Some(cx.alloc(Link { id, next: Cell::new(next) }));
    (0..length).fold(None, link).unwrap()
}

fn ids<'gc>(first: Gc<'gc, Link<'gc>>) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(first), |link| link.next.get()).map(|link| link.id)
}

/// A traced value that runs a closure when it is dropped.
#[derive(Trace)]
struct OnDrop {
    #[trace(skip)]
    _action: Action,
}

struct Action(Option<Box<dyn FnOnce()>>);

impl Drop for Action {
    fn drop(&mut self) {
        self.0.take().unwrap()();
    }
}

fn on_drop(action: impl FnOnce() + 'static) -> OnDrop {
    OnDrop { _action: Action(Some(Box::new(action))) }
}

#[derive(Clone, Default)]
struct Drops(Rc<Cell<usize>>);

impl Drops {
    fn token(&self) -> OnDrop {
        let count = self.0.clone();
        on_drop(move || count.update(|count| count + 1))
    }

    fn count(&self) -> usize {
        self.0.get()
    }
}

/// A heap whose pacing and reuse of memory do not depend on the environment.
fn unstressed() -> Heap {
    let mut heap = Heap::new();
    heap.set_checks(Checks::Off);
    heap
}

#[track_caller]
fn panic_message<R>(work: impl FnOnce() -> R) -> String {
    let panic = catch_unwind(AssertUnwindSafe(work)).err().expect("no panic");
    let text = panic.downcast_ref::<&str>().map(|text| text.to_string());
    text.unwrap_or_else(|| *panic.downcast().unwrap())
}

/// Runs `work` where the shared heap is new, whatever threads the test harness uses.
fn on_new_thread<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    let outcome = std::thread::scope(|scope| scope.spawn(work).join());
    outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
