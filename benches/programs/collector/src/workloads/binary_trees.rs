//! Short-lived trees of four depths, beside one that stays alive.

use super::tree::{Node, build, count};
use abi_core::{Heap, Root};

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
