//! The arena's workloads on bumpalo.

#[path = "../arena.rs"]
mod workloads;

use bumpalo::Bump as Arena;

fn copy<'a>(arena: &'a Arena, items: &[u32]) -> &'a [u32] {
    arena.alloc_slice_copy(items)
}

fn main() {
    workloads::main();
}
