//! Scripts, with what the book says that they print.

mod errors;
mod memory;

use std::io::{self, Read};

/// What a script prints, and its failure.
type Outcome = (String, Result<(), (u8, String)>);

/// The stack is small, so that filling it is quick also under stress.
fn run(source: &str) -> Outcome {
    run_with_stack(source, 2 << 20)
}

fn run_with_stack(source: &str, stack_bytes: usize) -> Outcome {
    let (mut reader, writer) = io::pipe().unwrap();
    let outcome = super::run(source.to_owned(), writer, stack_bytes);
    let mut printed = String::new();
    reader.read_to_string(&mut printed).unwrap();
    (printed, outcome)
}

/// Each line of output stands in a comment that starts with an arrow.
fn check(source: &str) {
    let expected = source.lines().filter_map(|line| Some(line.split_once("// => ")?.1));
    let (printed, outcome) = run(source);
    assert_eq!(printed.lines().collect::<Vec<_>>(), expected.collect::<Vec<_>>());
    assert_eq!(outcome, Ok(()));
}

#[test]
fn values_and_operators() {
    check(include_str!("values.lox"));
}

#[test]
fn scopes_loops_and_closures() {
    check(include_str!("closures.lox"));
}

#[test]
fn classes() {
    check(include_str!("classes.lox"));
}

#[test]
fn what_is_reachable_survives() {
    check(include_str!("survivors.lox"));
}

#[test]
fn an_empty_script_and_a_last_comment_run() {
    check("");
    check("print 1; // => 1");
}
