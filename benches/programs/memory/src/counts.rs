//! The counts' workloads. Each binary supplies `Rc` and `Arc`.

use crate::{Arc, Rc};
use std::hint::black_box;

pub fn main() {
    let workload = std::env::args().nth(1).expect("the first argument names a workload");
    let checksum = match workload.as_str() {
        "binary-trees" => local_trees(),
        "atomic-binary-trees" => atomic_trees(),
        "mixed" => mixed(),
        other => panic!("no workload is named {other}"),
    };
    println!("{checksum}");
}

macro_rules! binary_trees {
    ($name:ident, $pointer:ident) => {
        fn $name() -> u64 {
            struct Node(Option<$pointer<Node>>, Option<$pointer<Node>>);
            fn build(depth: u32) -> $pointer<Node> {
                let child = || (depth > 0).then(|| build(depth - 1));
                $pointer::new(Node(child(), child()))
            }
            fn count(node: &Node) -> u64 {
                1 + node.0.as_deref().map_or(0, count) + node.1.as_deref().map_or(0, count)
            }
            let kept = build(18);
            let depths = [4, 8, 12, 16].into_iter();
            let depths = depths.flat_map(|depth| std::iter::repeat_n(depth, 1 << (22 - depth)));
            depths.map(|depth| count(black_box(&build(depth)))).sum::<u64>() + count(&kept)
        }
    };
}

binary_trees!(local_trees, Rc);
binary_trees!(atomic_trees, Arc);

/// Values of three sizes replace random entries of a table, so blocks are freed in no order.
fn mixed() -> u64 {
    fn replace<const N: usize>(table: &mut [Rc<[u64; N]>], random: u64) -> u64 {
        let entry = &mut table[(random >> 32) as usize % table.len()];
        std::mem::replace(entry, Rc::new([random & 0xff; N]))[0]
    }
    fn table<const N: usize>() -> Vec<Rc<[u64; N]>> {
        (0..50_000).map(|_| Rc::new([0; N])).collect()
    }
    let (mut small, mut medium, mut large) = (table::<1>(), table::<5>(), table::<14>());
    let (mut random, mut checksum) = (1_u64, 0);
    for _ in 0..4_000_000 {
        random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        checksum += replace(&mut small, random) + replace(&mut medium, random);
        checksum += replace(&mut large, random);
    }
    checksum
}
