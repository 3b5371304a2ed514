//! Starts programs: directly, under an emulator or under valgrind.

use std::env;
use std::ffi::OsStr;
use std::process::{Command, ExitStatus};

/// Starts each of valgrind's reports. Its exit code is no guide, as it dies of its client's signal.
const MARKER: &str = "valgrind-report";

/// The command that starts a program built for the target, under `ABI_TEST_RUNNER` if that is set.
pub fn target_command(program: impl AsRef<OsStr>) -> Command {
    let Some(mut runner) = command_from("ABI_TEST_RUNNER") else {
        return Command::new(program);
    };
    runner.arg(program);
    runner
}

/// The command that starts a program under what the environment asks for, valgrind included.
pub fn client_command(program: impl AsRef<OsStr>) -> Command {
    if valgrind_is_on() { valgrind(program) } else { target_command(program) }
}

/// Whether `ABI_TEST_VALGRIND` asks for every client to run under valgrind.
pub fn valgrind_is_on() -> bool {
    env::var_os("ABI_TEST_VALGRIND").is_some_and(|value| !value.is_empty() && value != "0")
}

pub(crate) fn valgrind(program: impl AsRef<OsStr>) -> Command {
    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--quiet", "--vgdb=no", "--read-inline-info=no", "--leak-check=full"]);
    // What std caches to print a backtrace looks like a leak.
    valgrind.env("RUST_BACKTRACE", "0");
    valgrind.arg(format!("--error-markers={MARKER}")).arg(program);
    valgrind
}

/// Panics if valgrind reported an error, and returns what the client itself wrote.
///
/// A leak is an error unless a signal ended the client, which then had no chance to free anything.
#[track_caller]
pub(crate) fn without_valgrind_errors(stderr: &str, status: ExitStatus) -> &str {
    let Some((before, reports)) = stderr.split_once(MARKER) else { return stderr };
    let only_leaks = reports.split(MARKER).all(|report| report.contains(" in loss record "));
    assert!(only_leaks && status.code().is_none(), "valgrind found an error:\n{stderr}");
    // The marker follows `==PID== `.
    before.rsplitn(3, "==").last().unwrap()
}

/// The program and the flags in a variable.
pub(crate) fn command_from(variable: &str) -> Option<Command> {
    let line = env::var(variable).ok()?;
    let mut words = line.split_whitespace();
    let mut command = Command::new(words.next()?);
    command.args(words);
    Some(command)
}
