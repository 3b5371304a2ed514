//! The collector's workloads on dumpster's single-threaded collector, behind as much of our API as
//! they use. Scopes and roots cost nothing.

#![allow(clippy::needless_borrow, reason = "here a root lends its pointer")]

extern crate self as abi_core;

include!(concat!(env!("OUT_DIR"), "/declaration.rs"));

use dumpster::Trace;
use dumpster::unsync::{CollectInfo, Gc, set_collect_condition};
use std::cell::RefCell;

type Array<T> = Gc<[T]>;

/// Looks for cycles whenever the count of pointers has grown by half a million. The default counts
/// dropped pointers, and so searches again and again in a workload that makes no cycles. A step in
/// proportion would grow without bound, as the count never loses the pointers in collected cycles.
fn has_grown(info: &CollectInfo) -> bool {
    const STEP: usize = 1 << 19;
    thread_local! {
        static LIMIT: std::cell::Cell<usize> = const { std::cell::Cell::new(STEP) };
    }
    let pointers = info.n_gcs_existing();
    let due = pointers > LIMIT.get();
    if due {
        LIMIT.set(pointers + STEP);
    }
    due
}

struct Heap;

impl Heap {
    fn new() -> Self {
        set_collect_condition(has_grown);
        Self
    }

    fn enter<R>(&mut self, work: impl FnOnce(Scope) -> R) -> R {
        work(Scope)
    }
}

#[derive(Clone, Copy)]
struct Scope;

impl Scope {
    fn alloc<T: Trace>(self, value: T) -> Gc<T> {
        Gc::new(value)
    }

    fn alloc_slice_with<T: Trace>(self, length: usize, make: impl FnMut(usize) -> T) -> Array<T> {
        (0..length).map(make).collect()
    }

    fn root<T: Trace>(self, object: Gc<T>) -> Root<T> {
        Root(object)
    }

    fn collection_due(self) -> bool {
        false
    }
}

struct Root<T: Trace + 'static>(Gc<T>);

impl<T: Trace> Root<T> {
    fn get(&self, _: Scope) -> &Gc<T> {
        &self.0
    }
}

/// dumpster traces a `Cell` only of a `Copy` type, which its pointers are not.
#[derive(Trace)]
struct Cell<T>(RefCell<T>);

impl<T: Clone> Cell<T> {
    fn new(value: T) -> Self {
        Self(RefCell::new(value))
    }

    fn get(&self) -> T {
        self.0.borrow().clone()
    }

    fn set(&self, value: T) {
        // Dropping the old value may start a collection, which must not find the cell borrowed.
        drop(self.0.replace(value));
    }
}

fn edit<T: Trace + ?Sized>(_: Scope, object: &Gc<T>) -> &Gc<T> {
    object
}

fn main() {
    // dumpster recurses along the long list. Only the part of the stack that it uses is resident.
    let thread = std::thread::Builder::new().stack_size(1 << 30).spawn(workloads::main);
    thread.unwrap().join().unwrap();
}
