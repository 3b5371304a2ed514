//! The collector's workloads, through the safe API.
//!
//! The peers compile the same workloads, and define the three names below in their own way.

mod workloads;

use abi_core::{Gc, Scope};
use std::cell::Cell;

type Array<'gc, T> = Gc<'gc, [T]>;

/// Comes before each write to a `Cell` in `object`, for the peer that needs a write barrier.
fn edit<'a, 'gc, T: ?Sized>(_: Scope<'gc>, object: &'a Gc<'gc, T>) -> &'a Gc<'gc, T> {
    object
}

fn main() {
    workloads::main();
}
