//! How the collector behaves as its heap grows, shrinks and changes, and beside another thread.

use crate::program::Program;
use crate::row::Row;

pub fn rows() -> Vec<Row> {
    let run = |arguments: &[&str]| Program::rust("collector", "scaling").args(arguments);
    let ephemerons = |length| Program::rust("collector", "ephemerons").args([length]);
    vec![
        // Both allocate the same number of objects, so this is the ratio of the time per object.
        Row::new("scaling/growth", run(&["churn", "2000000"]))
            .peer("a tenth of the live heap", run(&["churn", "200000"]))
            .time_at_most(2.0),
        // The peer collects ten times as often, so this is the ratio of the time per entry.
        Row::new("scaling/ephemerons", ephemerons("1000000"))
            .peer("a tenth of the length", ephemerons("100000"))
            .checksum(10_000_000),
        Row::new("scaling/spike", run(&["spike"])),
        Row::new("scaling/fragmentation", run(&["fragmentation"])),
        Row::new("scaling/pauses", run(&["pauses"])),
        // Processes compete for the hardware as threads do, but share no state.
        Row::new("scaling/threads", run(&["threads"]))
            .peer("two processes", run(&["processes"]))
            .for_scale("one thread alone", run(&["alone"])),
    ]
}
