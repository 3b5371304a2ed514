//! The arena's workloads. Each binary supplies `Arena` and `copy`.

use crate::{Arena, copy};
use std::hint::black_box;

pub fn main() {
    let workload = std::env::args().nth(1).expect("the first argument names a workload");
    let round = match workload.as_str() {
        "small-values" => small_values,
        "slices" => slices,
        "binary-trees" => binary_trees,
        other => panic!("no workload is named {other}"),
    };
    let mut arena = Arena::new();
    let mut checksum = 0;
    for _ in 0..100 {
        checksum += round(&arena);
        arena.reset();
    }
    println!("{checksum}");
}

fn small_values(arena: &Arena) -> u64 {
    let sum = |n: u32| {
        *black_box(arena.alloc(u64::from(n)))
            + u64::from(black_box(arena.alloc([n; 3]))[2])
            + u64::from(*black_box(arena.alloc(n as u8)))
    };
    (0..400_000).map(sum).sum()
}

/// Slices of up to 31 numbers, and strings of up to 22 bytes.
fn slices(arena: &Arena) -> u64 {
    let (numbers, text) = black_box((&[7_u32; 31], "the quick brown fox ju"));
    let lengths = |n: usize| {
        black_box(copy(arena, &numbers[..n % 32])).len()
            + black_box(arena.alloc_str(&text[..n % 23])).len()
    };
    (0..150_000).map(lengths).sum::<usize>() as u64
}

struct Node<'a>(Option<&'a Node<'a>>, Option<&'a Node<'a>>);

fn binary_trees(arena: &Arena) -> u64 {
    fn build(arena: &Arena, depth: u32) -> &Node<'_> {
        let child = || (depth > 0).then(|| build(arena, depth - 1));
        arena.alloc(Node(child(), child()))
    }
    fn count(node: &Node<'_>) -> u64 {
        1 + node.0.map_or(0, count) + node.1.map_or(0, count)
    }
    count(black_box(build(arena, 18)))
}
