//! How `abi diff` scales with the number of types.

use crate::program::{Executable, Program, output, repository};
use crate::row::Row;
use std::fmt::Write;
use std::fs;

pub fn rows() -> Vec<Row> {
    let row = Row::new("drift/diff-10000-types", diff(10_000)).peer("1000 types", diff(1_000));
    let report = "compatible: first -> T0.id: the docs changed 0 breaking, 1 compatible";
    vec![row.checksum(report).time_at_most(12.0)]
}

/// The real command, on two lock files. They differ in one line, but every type is compared.
fn diff(types: usize) -> Program {
    Program::new(move |builder| {
        builder.cargo_build(&repository(""), &["--release", "--package", "abi-cli"])?;
        fs::create_dir_all(output("drift"))?;
        let mut command = Executable::new(repository("target/release/abi")).arg("diff");
        for doc in ["old", "new"] {
            let path = output(&format!("drift/{doc}-{types}.abi"));
            fs::write(&path, manifest(types, doc))?;
            command = command.arg(path);
        }
        Ok(command)
    })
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
