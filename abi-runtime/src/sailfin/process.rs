//! The environment and standard error, in forms that work before `main` and cannot panic.

use std::ffi::CStr;
use std::io::{self, Write};
use std::{fmt, process};

/// Lends the value of an environment variable, without allocating.
pub(super) fn with_variable<T>(name: &CStr, read: impl FnOnce(Option<&[u8]>) -> T) -> T {
    // SAFETY: `name` is a C string, and so is a result that is not null. Whoever changes the
    // environment must keep other threads from reading it.
    read(unsafe {
        libc::getenv(name.as_ptr()).as_ref().map(|value| CStr::from_ptr(value).to_bytes())
    })
}

/// The positive number in an environment variable, or else no limit.
pub(super) fn limit(name: &CStr) -> usize {
    let parse = |value: &[u8]| str::from_utf8(value).ok()?.trim().parse().ok();
    with_variable(name, |value| value.and_then(parse)).filter(|&n| n > 0).unwrap_or(usize::MAX)
}

/// Writes a line to standard error in one piece.
pub(super) fn write_line(parts: &[&[u8]]) {
    let mut line = parts.concat();
    line.push(b'\n');
    _ = io::stderr().write_all(&line);
}

/// Reports a fault, without allocating.
#[cold]
pub(super) fn warn(message: fmt::Arguments<'_>) {
    _ = writeln!(io::stderr(), "[sailfin] {message}");
}

#[cold]
pub(super) fn abort(message: fmt::Arguments<'_>) -> ! {
    warn(message);
    process::abort()
}
