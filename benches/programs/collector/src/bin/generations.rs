//! Heaps in which much is old. This file uses only the first release's API, and is also built with that.

#[path = "../accounts.rs"]
mod accounts;
#[path = "../workloads/random.rs"]
mod random;
#[path = "../workloads/tree.rs"]
mod tree;

use abi_core::{Gc, Heap, Root, Scope, Trace};
use random::Random;
use std::cell::Cell;
use std::hint::black_box;
use tree::{Node, build, count};

#[derive(Trace)]
struct Link<'gc> {
    value: u64,
    next: Option<Gc<'gc, Link<'gc>>>,
}

/// A tree of two million nodes stays alive, while 100 million links are made in lists and dropped.
fn old_tree() -> u64 {
    let mut heap = Heap::new();
    let kept: Root<Node<'static>> = heap.enter(|cx| cx.root(build(cx, 20)));
    let mut checksum = 0;
    for first in 0..1_000_000 {
        checksum += heap.enter(|cx| {
            let link = |next, value| Some(cx.alloc(Link { value, next }));
            black_box((first..first + 100).fold(None, link)).map_or(0, |last| last.value)
        });
    }
    checksum += heap.enter(|cx| count(&kept.get(cx)));
    std::mem::forget(heap);
    checksum
}

fn store<'gc, T, O>(_: Scope<'gc>, _: Gc<'gc, O>, cell: &Cell<T>, value: T) {
    cell.set(value);
}

fn main() {
    let checksum = match std::env::args().nth(1).unwrap_or_default().as_str() {
        "old-tree" => old_tree(),
        "accounts" => accounts::run(),
        other => panic!("no workload is called `{other}`"),
    };
    println!("{checksum}");
}
