//! How `abi diff` scales with the number of types.

use crate::Result;
use crate::program::{Builder, Executable, Program, output, repository};
use crate::row::Row;
use std::fmt::Write;
use std::fs;
use std::path::PathBuf;

pub fn rows() -> Vec<Row> {
    let row = Row::new("drift/diff-10000-types", diff(10_000)).peer("1000 types", diff(1_000));
    let report = "compatible: first -> T0.id: the docs changed 0 breaking, 1 compatible";
    vec![row.checksum(report).time_at_most(12.0)]
}

/// The real command, on two lock files. They differ in one line, but every type is compared.
fn diff(types: usize) -> Program {
    Program::new(move |builder| {
        let command = Executable::new(abi_command(builder)?).arg("diff");
        Ok(command.arg(graph(types, "old")?).arg(graph(types, "new")?))
    })
}

pub(super) fn abi_command(builder: &mut Builder) -> Result<PathBuf> {
    builder.cargo_build(&repository(""), &["--release", "--package", "abi-cli"])?;
    Ok(repository("target/release/abi"))
}

/// Writes a lock file whose first type has this doc comment.
pub(super) fn graph(types: usize, doc: &str) -> Result<PathBuf> {
    fs::create_dir_all(output("drift"))?;
    let path = output(&format!("drift/{doc}-{types}.abi"));
    fs::write(&path, manifest(types, doc))?;
    Ok(path)
}

/// One cyclic graph, all of it reached from one export.
fn manifest(types: usize, doc: &str) -> String {
    let mut text = String::from(
        "abi-manifest 1\nabi graph\nversion 1\ntarget pointer 64 endian little\n\
         hash 0123456789abcdef\nfn first(node: &T0)\n",
    );
    for index in 0..types {
        let (next, far) = ((index + 1) % types, (index * 7 + 3) % types);
        let doc = if index == 0 { doc } else { "Tells nodes apart." };
        writeln!(
            text,
            "struct T{index} size 32 align 8\n/// {doc}\nfield id at 0: u64\n\
             field weights at 8: [f32; 2]\nfield next at 16: *const T{next}\n\
             field far at 24: ?&T{far}"
        )
        .unwrap();
    }
    text + "end\n"
}
