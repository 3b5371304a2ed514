//! The arena's workloads on our arena.

#[path = "../arena.rs"]
mod workloads;

use abi_core::arena::Arena;

fn copy<'a>(arena: &'a Arena, items: &[u32]) -> &'a [u32] {
    arena.alloc_slice(items)
}

fn main() {
    workloads::main();
}
