//! The shape of GCBench: trees built from the top and from the bottom, beside a long-lived tree and
//! a large array of numbers.

use crate::{Array, Cell, edit};
use abi_core::{Gc, Heap, Root, Scope, Trace};

const STRETCH_DEPTH: u32 = 18;
const KEPT_DEPTH: u32 = 16;
const NUMBERS: usize = 500_000;
const PASSES: u32 = 2;

type Tree<'gc> = Gc<'gc, Node<'gc>>;

#[derive(Trace)]
struct Node<'gc> {
    left: Cell<Option<Tree<'gc>>>,
    right: Cell<Option<Tree<'gc>>>,
    payload: [i32; 2],
}

#[derive(Trace)]
struct Kept<'gc> {
    tree: Tree<'gc>,
    numbers: Array<'gc, f64>,
}

fn node<'gc>(cx: Scope<'gc>, left: Option<Tree<'gc>>, right: Option<Tree<'gc>>) -> Tree<'gc> {
    cx.alloc(Node { left: Cell::new(left), right: Cell::new(right), payload: [0; 2] })
}

fn build_from_bottom(cx: Scope<'_>, depth: u32) -> Tree<'_> {
    let child = || (depth > 0).then(|| build_from_bottom(cx, depth - 1));
    node(cx, child(), child())
}

fn populate<'gc>(cx: Scope<'gc>, parent: &Tree<'gc>, depth: u32) {
    if depth > 0 {
        let (left, right) = (node(cx, None, None), node(cx, None, None));
        populate(cx, &left, depth - 1);
        populate(cx, &right, depth - 1);
        let parent = edit(cx, parent);
        parent.left.set(Some(left));
        parent.right.set(Some(right));
    }
}

fn build_from_top(cx: Scope<'_>, depth: u32) -> Tree<'_> {
    let tree = node(cx, None, None);
    populate(cx, &tree, depth);
    tree
}

fn count(node: &Node<'_>) -> u64 {
    match (node.left.get(), node.right.get()) {
        (Some(left), Some(right)) => 1 + count(&left) + count(&right),
        _ => 1,
    }
}

fn size(depth: u32) -> u32 {
    (2 << depth) - 1
}

pub fn run() {
    let mut heap = Heap::new();
    let mut checksum = heap.enter(|cx| count(&build_from_bottom(cx, STRETCH_DEPTH)));
    let kept: Root<Kept<'static>> = heap.enter(|cx| {
        let tree = build_from_top(cx, KEPT_DEPTH);
        let numbers = cx.alloc_slice_with(NUMBERS, |index| index as f64 / 2.0);
        cx.root(cx.alloc(Kept { tree, numbers }))
    });

    for depth in (4..=KEPT_DEPTH).step_by(2) {
        for from_top in [true, false] {
            for index in 0..PASSES * 2 * size(STRETCH_DEPTH) / size(depth) {
                checksum += heap.enter(|cx| {
                    let build = if from_top { build_from_top } else { build_from_bottom };
                    let tree = build(cx, depth);
                    if index == 0 { count(&tree) } else { 1 }
                });
            }
        }
    }
    checksum += heap.enter(|cx| count(&kept.get(cx).tree) + kept.get(cx).numbers[1000] as u64);
    super::report(checksum);
}
