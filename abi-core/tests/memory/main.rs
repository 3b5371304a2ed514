//! The arena and the counts, as their users see them.

#[cfg(unix)]
mod aborts;
mod aliasing;
mod arena;
#[cfg(feature = "allocator-api2")]
mod arena_collections;
mod arena_model;
mod count_model;
mod counts;
#[cfg(unix)]
mod exits;
mod layout;
mod pools;
mod release;
mod system;

use proptest::test_runner::{Config, RngSeed};

fn seeded() -> Config {
    Config {
        cases: 64,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}
