//! Short-lived trees of four depths, beside one that stays alive.

use abi_core::{Gc, Heap, Root, Scope, Trace};

#[derive(Trace)]
struct Node<'gc>(Option<Gc<'gc, Node<'gc>>>, Option<Gc<'gc, Node<'gc>>>);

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

pub fn run() {
    let mut heap = Heap::new();
    let kept: Root<Node<'static>> = heap.enter(|cx| cx.root(build(cx, 18)));
    let mut nodes = 0;
    for depth in [4, 8, 12, 16] {
        for _ in 0..1 << (22 - depth) {
            nodes += heap.enter(|cx| count(&build(cx, depth)));
        }
    }
    super::report(nodes + heap.enter(|cx| count(&kept.get(cx))));
}
