//! Binary trees on `Box`.

use std::hint::black_box;

struct Node(Option<Box<Node>>, Option<Box<Node>>);

fn build(depth: u32) -> Box<Node> {
    let child = || (depth > 0).then(|| build(depth - 1));
    Box::new(Node(child(), child()))
}

fn count(node: &Node) -> u64 {
    match node {
        Node(Some(left), Some(right)) => 1 + count(left) + count(right),
        _ => 1,
    }
}

fn main() {
    let kept = build(18);
    let mut nodes = 0;
    for depth in [4, 8, 12, 16] {
        for _ in 0..1 << (22 - depth) {
            nodes += count(black_box(&*build(depth)));
        }
    }
    println!("{}", nodes + count(&kept));
}
