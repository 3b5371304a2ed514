//! The collector, from C and through the safe API.

use crate::program::{Executable, Program, output, repository};
use crate::row::Row;
use std::process::Command;

/// One tree of depth 18, and 2^(22-d) trees of depth d for d = 4, 8, 12 and 16.
const TREE_NODES: u64 = 33_799_103;

/// Each with the checksum that it has under libgc, which holds the C and the Rust to the same work.
pub const WORKLOADS: [(&str, u64); 7] = [
    ("binary-trees", TREE_NODES),
    ("gcbench", 1_184_584),
    ("mixed", 494_281_770_861),
    ("list", 17_601_422_151_169_560_576),
    ("graph", 1_929_773_373_405),
    ("destructors", 312_099_256_113),
    ("interpreter", 6_561_152_000),
];

/// The program that the interpreter runs. Its Rust version includes the same file.
pub const SCRIPT: &str = include_str!("../../../programs/collector/src/workloads/interpreter.lisp");

pub fn rows() -> Vec<Row> {
    let ours = Program::rust("collector", "collector").args(["binary-trees"]);
    let boxes = Row::new("box/binary-trees", ours.clone())
        .peer("Box", Program::rust("collector-box", "collector-box"))
        .checksum(TREE_NODES)
        .time_at_most(0.4)
        .memory_at_most(1.8);
    let trees = [boxes].into_iter().chain(beside_java(ours));
    let roots = ["object", "value"].map(roots);
    WORKLOADS.map(from_c).into_iter().chain(trees).chain(WORKLOADS.map(safe)).chain(roots).collect()
}

/// Makes and drops roots. gc-arena roots only objects, so it runs the same for both.
fn roots(kind: &str) -> Row {
    Row::new(format!("roots/{kind}"), Program::rust("collector", "roots").args([kind]))
        .peer("gc-arena", Program::rust("collector-gc-arena", "arena-roots"))
        .time_at_most(1.0)
}

/// `None` where no JDK is installed.
fn beside_java(ours: Program) -> Option<Row> {
    Command::new("javac").arg("--version").output().ok()?;
    let java = Program::new(|builder| {
        let (source, classes) = (repository("benches/java/BinaryTrees.java"), output("java"));
        builder.step(Command::new("javac").arg("-d").arg(&classes).arg(source))?;
        Ok(Executable::new("java")
            .arg("-XX:+UseSerialGC")
            .arg("-cp")
            .arg(classes)
            .arg("BinaryTrees"))
    });
    let row = Row::new("java/binary-trees", ours).peer("Java", java).checksum(TREE_NODES);
    Some(row.time_at_most(0.8).memory_at_most(0.25))
}

fn from_c((workload, checksum): (&str, u64)) -> Row {
    let source = format!("collector/{}.c", workload.replace('-', "_"));
    let script = (workload == "interpreter").then_some(SCRIPT);
    let libgc = |flags| Program::c(&source, flags).args(script);
    let ours = match workload {
        "destructors" => with_rust_destructor(source.clone()),
        _ => Program::c_with_runtime(&source, &[]).args(script),
    };
    let row = Row::new(format!("c/{workload}"), ours)
        .peer("libgc", libgc(&["-DLIBGC", "-lgc"]))
        .for_scale("libgc-tuned", libgc(&["-DLIBGC", "-DLIBGC_TUNED", "-lgc"]))
        .checksum(checksum);
    match workload {
        "binary-trees" => row.time_at_most(0.5).memory_at_most(1.5),
        _ => row.time_at_most(0.6).memory_at_most(1.8),
    }
}

/// An `RtType` written in C has no destructor, so this type is declared in Rust.
fn with_rust_destructor(source: String) -> Program {
    Program::new(move |builder| {
        let folder = builder.release(&["--package", "collector-resource"])?;
        builder.compile_c(&source, Some(&folder.join("libcollector_resource.a")), &[])
    })
}

fn safe((workload, checksum): (&str, u64)) -> Row {
    let program = |package| Program::rust(package, package).args([workload]);
    Row::new(format!("safe/{workload}"), program("collector"))
        .peer("gc-arena", program("collector-gc-arena"))
        .peer("dumpster", program("collector-dumpster"))
        .time_at_most(0.5)
        .memory_at_most(2.0)
        .checksum(checksum)
}
