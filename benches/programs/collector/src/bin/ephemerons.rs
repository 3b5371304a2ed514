//! Marks a chain of ephemerons, each of whose values is the next one's key. They are made in a random
//! order, so that a pass over them finds only a few links.

use abi_core::Heap;
use abi_core::gc::Ephemeron;

/// The entries that all collections mark together, whatever the length of the chain.
const MARKED: usize = 10_000_000;

fn main() {
    let length: usize = std::env::args().nth(1).expect("a length").parse().expect("a length");
    let mut heap = Heap::new();
    let kept = heap.enter(|cx| {
        let keys = Vec::from_iter((0..=length).map(|id| cx.alloc(id)));
        let mut order = Vec::from_iter(0..length);
        order.sort_unstable_by_key(|&at| (at as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let link = |at: usize| Ephemeron::new(cx, keys[order[at]], keys[order[at] + 1]);
        cx.root_value((keys[0], cx.alloc_slice_with(length, link)))
    });
    let mut alive = 0;
    for _ in 0..MARKED / length {
        heap.collect();
        alive += heap.enter(|cx| kept.get(cx).1.iter().filter_map(|link| link.value()).count());
    }
    println!("{alive}");
}
