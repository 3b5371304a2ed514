//! Lox, the language of the book *Crafting Interpreters*, as a recursive tree-walker.
//!
//! `value.rs` declares the objects and `interpreter.rs` frees them. The rest knows no collector.

#![forbid(unsafe_code)]

mod interpreter;
mod parser;
mod resolver;
mod scanner;
mod stack;
mod syntax;
#[cfg(test)]
mod tests;
mod value;

use stack::Stack;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::process::ExitCode;
use std::{env, fs};

const USAGE: u8 = 64;
const COMPILE_ERROR: u8 = 65;
const UNREADABLE: u8 = 66;
const RUNTIME_ERROR: u8 = 70;

/// Only the part that a script uses takes memory.
const STACK_BYTES: usize = 128 << 20;

fn main() -> ExitCode {
    let [_, path] = &env::args_os().collect::<Vec<_>>()[..] else {
        eprintln!("Usage: lox FILE");
        return USAGE.into();
    };
    let source = match fs::read(path) {
        Ok(bytes) => String::from_utf8_lossy(&bytes).into_owned(),
        Err(error) => {
            eprintln!("Cannot read {}: {error}", path.display());
            return UNREADABLE.into();
        }
    };
    let buffer_bytes = if io::stdout().is_terminal() { 0 } else { 8 << 10 };
    let output = BufWriter::with_capacity(buffer_bytes, io::stdout());
    match run(source, output, STACK_BYTES) {
        Ok(()) => ExitCode::SUCCESS,
        Err((status, messages)) => {
            eprintln!("{messages}");
            status.into()
        }
    }
}

/// Runs a script. A failure is an exit status and its messages.
fn run(
    source: String,
    output: impl Write + Send + 'static,
    stack_bytes: usize,
) -> Result<(), (u8, String)> {
    Stack::with(stack_bytes, move |stack| {
        let program = parser::parse(source.leak(), stack);
        let program = program.map_err(|errors| (COMPILE_ERROR, errors.join("\n")))?;
        let outcome = interpreter::run(program, Box::new(output), stack);
        outcome.map_err(|error| (RUNTIME_ERROR, error.to_string()))
    })
}
