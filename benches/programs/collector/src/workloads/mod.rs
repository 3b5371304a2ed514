//! Each workload does what the C file of the same name does, and prints the same checksum.

#![allow(clippy::clone_on_copy, reason = "dumpster's pointers are not `Copy`")]

mod binary_trees;
mod destructors;
mod gcbench;
mod graph;
mod interpreter;
mod list;
mod mixed;
mod random;
mod tree;

use random::Random;
use std::ops::Range;

/// Runs the workload that the command line names.
pub fn main() {
    let run = match std::env::args().nth(1).unwrap_or_default().as_str() {
        "binary-trees" => binary_trees::run,
        "destructors" => destructors::run,
        "gcbench" => gcbench::run,
        "graph" => graph::run,
        "interpreter" => interpreter::run,
        "list" => list::run,
        "mixed" => mixed::run,
        other => panic!("no workload is called `{other}`"),
    };
    run();
}

/// Prints the checksum and exits. As in C, no collector spends time on taking its heap apart.
fn report(checksum: u64) -> ! {
    println!("{checksum}");
    std::process::exit(0)
}

/// `0..count` in parts, one for each scope, since a collection must wait for a scope to end.
fn batches(count: u64) -> impl Iterator<Item = Range<u64>> {
    const BATCH: u64 = 256;
    (0..count).step_by(BATCH as usize).map(move |start| start..count.min(start + BATCH))
}
