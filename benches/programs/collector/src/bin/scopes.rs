//! Enters and leaves scopes that do nothing.

use abi_core::Heap;
use std::hint::black_box;

const SCOPES: u64 = 100_000_000;

fn main() {
    let mut heap = Heap::new();
    let checksum: u64 = match std::env::args().nth(1).unwrap_or_default().as_str() {
        "outer" => (0..SCOPES).map(|at| black_box(&mut heap).enter(|_| black_box(at))).sum(),
        "inner" => heap.enter(|cx| {
            let enter = |at: u64| black_box(cx).inner(at, ()).run::<u64>(|_, at, ()| black_box(at));
            (0..SCOPES).map(enter).sum()
        }),
        other => panic!("no scope is called `{other}`"),
    };
    println!("{checksum}");
}
