//! Heaps in which much is old. This file uses only the first release's API, and is also built with that.

#[path = "../accounts.rs"]
mod accounts;
#[path = "../workloads/random.rs"]
mod random;

use abi_core::{Gc, Heap, Root, Scope, Trace};
use random::Random;
use std::cell::Cell;

type Tree<'gc> = Option<Gc<'gc, Node<'gc>>>;

#[derive(Trace)]
struct Node<'gc>(Tree<'gc>, Tree<'gc>);

fn build(cx: Scope<'_>, depth: u32) -> Gc<'_, Node<'_>> {
    let child = || (depth > 0).then(|| build(cx, depth - 1));
    cx.alloc(Node(child(), child()))
}

fn count(node: &Node<'_>) -> u64 {
    match node {
        Node(Some(left), Some(right)) => 1 + count(left) + count(right),
        _ => 1,
    }
}

/// Two million nodes stay alive, while 200 million are made in small trees and dropped.
fn old_tree() -> u64 {
    let mut heap = Heap::new();
    let kept: Root<Node<'static>> = heap.enter(|cx| cx.root(build(cx, 20)));
    let nodes: u64 = (0..1_600_000).map(|_| heap.enter(|cx| count(&build(cx, 6)))).sum();
    let nodes = nodes + heap.enter(|cx| count(&kept.get(cx)));
    std::mem::forget(heap);
    nodes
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
