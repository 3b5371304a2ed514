//! Young collections, inner scopes and steps, and every other workload beside the first release.

use super::collector::{SCRIPT, WORKLOADS};
use crate::program::{Program, RELEASE};
use crate::row::Row;

pub fn rows() -> Vec<Row> {
    let run = |name, argument| Program::rust("collector", name).args([argument]);
    let beside_release = |name: &str, ours, workload| {
        Row::new(name, ours).peer(RELEASE, Program::released("generations").args([workload]))
    };
    let beside_libgc = |name, source| {
        Row::new(name, Program::c_with_runtime(source, &[]))
            .peer("libgc", Program::c(source, &["-DLIBGC", "-lgc"]))
    };
    let mut rows = vec![
        beside_release("young/old-tree", run("generations", "old-tree"), "old-tree")
            .time_at_most(0.4)
            .memory_at_most(0.55),
        beside_libgc("young/old-tree-from-c", "collector/old_tree.c")
            .time_at_most(0.3)
            .memory_at_most(1.2),
        beside_release("young/plain-cells", run("generations", "accounts"), "accounts")
            .time_at_most(1.05)
            .memory_at_most(1.05),
        beside_release(
            "young/recording-cells",
            Program::rust("collector", "recording"),
            "accounts",
        )
        .time_at_most(0.8)
        .memory_at_most(0.9),
        beside_libgc("young/splay", "collector/splay.c").time_at_most(0.6).memory_at_most(1.5),
        Row::new("pauses/young", run("steps", "young")).checksum(""),
        Row::new("pauses/steps", run("steps", "budget"))
            .peer("no budget", run("steps", "no-budget"))
            .for_scale("gc-arena", Program::rust("collector-gc-arena", "arena-steps"))
            .time_at_most(1.3),
        Row::new("pauses/released", Program::released("scaling").args(["pauses"])),
        Row::new("scopes/inner", run("scopes", "inner"))
            .peer("Heap::enter", run("scopes", "outer"))
            .time_at_most(2.0),
    ];
    for (workload, checksum) in WORKLOADS {
        let row = |side, ours, released| {
            let row = Row::new(format!("release/{workload}{side}"), ours).peer(RELEASE, released);
            row.checksum(checksum).time_at_most(1.05).memory_at_most(1.05)
        };
        rows.push(row(
            "",
            run("collector", workload),
            Program::released("collector").args([workload]),
        ));
        // That one needs a type from Rust, and its safe twin runs the same code of ours.
        if workload != "destructors" {
            let source = format!("collector/{}.c", workload.replace('-', "_"));
            let script = (workload == "interpreter").then_some(SCRIPT);
            let ours = Program::c_with_runtime(&source, &[]).args(script);
            rows.push(row("-from-c", ours, Program::released_c(&source).args(script)));
        }
    }
    rows
}
