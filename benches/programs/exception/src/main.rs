//! One `catch` around one call, again and again.

use std::cell::Cell;
use std::hint::black_box;

#[inline(never)]
fn work(calls: &Cell<u64>) {
    calls.set(calls.get() + 1);
}

#[inline(never)]
fn attempt(calls: &Cell<u64>) {
    abi_core::exception::catch(|| work(calls)).unwrap();
}

fn main() {
    let tries: u64 = std::env::args().nth(1).and_then(|tries| tries.parse().ok()).expect("a count");
    let calls = Cell::new(0);
    (0..tries).for_each(|_| attempt(black_box(&calls)));
    println!("{}", calls.get());
}
