//! The loop that times roots, ours and gc-arena's.

use std::hint::black_box;

const STEPS: usize = 50_000_000;

/// Replaces the oldest of some roots, again and again, and prints the sum of what the last ones hold.
pub fn run<R>(mut make: impl FnMut(usize) -> R, read: impl Fn(&R) -> usize) {
    let mut ring: [R; 64] = std::array::from_fn(&mut make);
    for step in 0..STEPS {
        black_box(&mut ring)[step % 64] = make(step % 100);
    }
    println!("{}", ring.iter().map(read).sum::<usize>());
}
