//! What a call from Python costs, and how `abi bindings` scales with the number of types.

use super::drift::{abi_command, graph};
use crate::program::{Executable, Program, output, repository};
use crate::row::Row;
use std::process::Command;

pub fn rows() -> Vec<Row> {
    let scaling = ["python", "csharp", "cdef"].map(|language| {
        Row::new(format!("bindings/{language}-10000-types"), generate(language, 10_000))
            .peer("1000 types", generate(language, 1_000))
            .time_at_most(12.0)
    });
    python_calls().into_iter().chain(scaling).collect()
}

/// `None` where Python is not installed.
fn python_calls() -> Option<Row> {
    Command::new("python3").arg("--version").output().ok()?;
    let calls = Program::new(|builder| {
        let library = builder.release(&["--package", "sampler"])?.join("libsampler.so");
        let (abi, folder) = (abi_command(builder)?, output("bindings"));
        let script = r#"mkdir -p "$2" && "$0" bindings --lang python "$1" >"$2/sampler.py""#;
        builder.step(Command::new("sh").args(["-c", script]).args([&abi, &library, &folder]))?;
        let python = Executable::new("python3").env("PYTHONPATH", folder);
        Ok(python.arg(repository("benches/bindings/calls.py")).arg(library))
    });
    Some(Row::new("bindings/python-calls", calls))
}

/// The checksum counts the lines that declare the graph's one function.
fn generate(language: &'static str, types: usize) -> Program {
    Program::new(move |builder| {
        let script = r#""$0" bindings --lang "$1" "$2" | grep -c -F ' first('"#;
        let shell = Executable::new("sh").arg("-c").arg(script);
        Ok(shell.arg(abi_command(builder)?).arg(language).arg(graph(types, "old")?))
    })
}
