//! The `rt_trace_*` calls, which compiled Niflheim makes in every function.

use crate::program::Program;
use crate::row::Row;

pub fn rows() -> [Row; 2] {
    let trace = |way| Program::c_with_runtime("niflheim/trace.c", &[]).args([way, "50000000"]);
    [
        Row::new("niflheim/trace", trace("ours"))
            .peer("empty calls", trace("empty"))
            .time_at_most(1.5),
        Row::new("niflheim/trace-each", trace("each")),
    ]
}
