//! The collector's workloads on dumpster's single-threaded collector, behind as much of our API as
//! they use. Scopes and roots cost nothing.

#![allow(clippy::needless_borrow, reason = "here a root lends its pointer")]

extern crate self as abi_core;

include!(concat!(env!("OUT_DIR"), "/declaration.rs"));

use dumpster::Trace;
use dumpster::unsync::Gc;
use std::cell::RefCell;

type Array<T> = Gc<[T]>;

struct Heap;

impl Heap {
    fn new() -> Self {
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
    /// A clone would count towards the next collection when it is dropped.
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
