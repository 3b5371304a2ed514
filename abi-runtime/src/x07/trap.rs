//! How an error reaches a C caller.

use super::{Error, report};
use std::{fmt, io, process};

pub(super) fn trap(line: impl fmt::Display) -> ! {
    report(line);
    process::abort()
}

/// Runs the body of an entry point. A borrow fault is reported and gives 0 or an empty value;
/// every other error traps.
#[inline]
pub(super) fn run<T: Default>(operation: &str, body: impl FnOnce() -> Result<T, Error>) -> T {
    body().unwrap_or_else(|error| {
        report_or_trap(operation, error);
        T::default()
    })
}

#[cold]
fn report_or_trap(operation: &str, error: Error) {
    match error {
        Error::Borrow(_) => report(format_args!("{operation}: {error}")),
        _ => refuse(operation, error),
    }
}

/// As [`run`], for a reader, whose source has errors of its own.
pub(super) fn run_io<T: Default>(operation: &str, result: io::Result<T>) -> T {
    let own = |error: io::Error| {
        error.downcast().unwrap_or_else(|error| trap(format_args!("{operation} failed: {error}")))
    };
    run(operation, || result.map_err(own))
}

/// Where the ABI fixes the text of a trap, the line is just that text.
#[cold]
pub(super) fn refuse(operation: &str, error: Error) -> ! {
    match error {
        Error::OutOfBounds { .. } => trap(format_args!("{operation} oob")),
        Error::TooLong { .. } => trap(format_args!("{operation} overflow")),
        Error::OutOfMemory | Error::HookFailed { .. } => trap(error),
        Error::InvalidHandle { .. } => trap("io.reader invalid handle"),
        Error::UnknownVtable { .. } => trap(format_args!("{operation} bad iface vtable")),
        _ => trap(format_args!("{operation}: {error}")),
    }
}
