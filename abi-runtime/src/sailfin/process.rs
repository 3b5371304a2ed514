//! The environment and the standard streams, in forms that work before `main` and cannot panic.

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

#[derive(Clone, Copy)]
pub(super) enum Stream {
    Output,
    Error,
}

/// Writes a line and flushes it. It goes through the C library, so that it keeps its order with
/// what C code has printed, and under the stream's lock, so that threads' lines do not mix.
pub(super) fn write_line(stream: Stream, prefix: &str, text: &[u8]) {
    unsafe extern "C" {
        static mut stdout: *mut libc::FILE;
        static mut stderr: *mut libc::FILE;
        fn flockfile(file: *mut libc::FILE);
        fn funlockfile(file: *mut libc::FILE);
    }
    // SAFETY: the C library keeps both variables pointing at streams, and each write is of a slice.
    unsafe {
        let file = match stream {
            Stream::Output => stdout,
            Stream::Error => stderr,
        };
        flockfile(file);
        for part in [prefix.as_bytes(), text, b"\n"] {
            libc::fwrite(part.as_ptr().cast(), 1, part.len(), file);
        }
        libc::fflush(file);
        funlockfile(file);
    }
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
