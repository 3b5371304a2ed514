//! Tries and throws beside the C library's jumps, and Sailfin's appends at two lengths.

use crate::program::Program;
use crate::row::Row;

const TRIES: &str = "50000000";
const THROWS: &str = "1000000";

pub fn rows() -> Vec<Row> {
    let ours = |kind, count| Program::c_with_runtime("exception/try.c", &[]).args([kind, count]);
    let bare = |kind, count| Program::c("exception/try.c", &["-DBARE"]).args([kind, count]);
    let plain_try = |name, ours| {
        Row::new(name, ours).peer("_setjmp", bare("frame", TRIES)).checksum(TRIES).time_at_most(2.0)
    };
    let appends = |length| Program::c_with_runtime("exception/append.c", &[]).args([length]);
    vec![
        plain_try("exception/frame", ours("frame", TRIES)),
        plain_try("exception/context", ours("context", TRIES)),
        plain_try("exception/catch", Program::rust("exception", "exception").args([TRIES])),
        Row::new("exception/throw", ours("throw", THROWS))
            .peer("longjmp", bare("throw", THROWS))
            .checksum(THROWS),
        // Both make the same number of appends, so quadratic time would give a ratio of 10.
        Row::new("sailfin/appends", appends("1000000"))
            .peer("a tenth of the length", appends("100000"))
            .checksum(60_000_000)
            .time_at_most(2.0),
    ]
}
