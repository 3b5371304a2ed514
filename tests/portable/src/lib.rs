//! The derives, the collector, the arena and the counts, without `std` or a test harness.
//!
//! `scripts/test-target` runs them under Node and on a Cortex-M, so each fits in 256 KiB there.

#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod arena;
mod collector;
mod counts;
mod derives;
#[cfg(all(feature = "std", target_family = "wasm"))]
mod wasm;

pub use abi_core;
pub use collector::fill_the_system;

macro_rules! checks {
    ($($check:path,)*) => { &[$((stringify!($check), $check)),*] };
}

/// Each with its name. One that fails panics.
pub const CHECKS: &[(&str, fn())] = checks![
    derives::offsets_follow_the_pointer_width,
    derives::the_hash_is_that_of_the_canonical_text,
    collector::cycles_go_and_roots_stay,
    collector::garbage_far_beyond_the_memory_is_collected_unasked,
    collector::objects_of_every_size_keep_their_bytes,
    collector::a_shuffled_graph_keeps_what_is_reachable,
    collector::an_inner_scope_frees_its_garbage,
    collector::a_limit_refuses_and_the_heap_recovers,
    arena::values_are_aligned_and_a_scope_takes_its_own_back,
    arena::a_limit_refuses,
    counts::the_last_release_destroys_once,
    counts::blocks_of_every_size_keep_their_bytes,
    counts::atomic_counts_share_and_copy_on_write,
];
