//! The arena and the counts.

use crate::program::Program;
use crate::row::Row;

pub fn rows() -> Vec<Row> {
    let arena = |workload| {
        row("arena", workload, "bumpalo", "arena-bumpalo").time_at_most(1.0).memory_at_most(1.1)
    };
    let counts = |workload| row("counts", workload, "std", "counts-std");
    vec![
        arena("small-values"),
        arena("slices"),
        arena("binary-trees"),
        counts("binary-trees").time_at_most(0.5).memory_at_most(1.0),
        counts("atomic-binary-trees"),
        counts("mixed"),
    ]
}

fn row(ours: &'static str, workload: &str, peer: &str, theirs: &'static str) -> Row {
    let program = |binary| Program::rust("memory", binary).args([workload]);
    Row::new(format!("{ours}/{workload}"), program(ours)).peer(peer, program(theirs))
}
