//! Three million objects under constant replacement, and the figures of the pauses meanwhile.

use std::time::Duration;

/// The objects of one chain.
pub const CHAIN: u64 = 100;
pub const CHAINS: usize = 30_000;

/// The chains to replace, in turn. Neighbours in memory die at different times.
pub fn victims() -> impl Iterator<Item = usize> {
    (0..400_000_u64).map(|step| (step.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize % CHAINS)
}

pub fn report(mut pauses: Vec<Duration>) {
    pauses.sort();
    for (name, percent) in [("median", 50), ("99th percentile", 99), ("longest", 100)] {
        let pause = pauses[(pauses.len() * percent).div_ceil(100) - 1];
        println!("figure ms {name} pause {}", pause.as_secs_f64() * 1e3);
    }
}
