//! A complete binary tree.

use abi_core::{Gc, Scope, Trace};

#[derive(Trace)]
pub struct Node<'gc>(Option<Gc<'gc, Node<'gc>>>, Option<Gc<'gc, Node<'gc>>>);

pub fn build(cx: Scope<'_>, depth: u32) -> Gc<'_, Node<'_>> {
    let child = || (depth > 0).then(|| build(cx, depth - 1));
    cx.alloc(Node(child(), child()))
}

pub fn count(node: &Node<'_>) -> u64 {
    match node {
        Node(Some(left), Some(right)) => 1 + count(left) + count(right),
        _ => 1,
    }
}
