//! Panics: the report on standard error, and the abort.

use super::stack::{realign, realign_unless_optimised};
use abi_core::export;
use abi_core::ffi::CChar;
use abi_core::gc::raw::Error;
use abi_core::gc::raw::calls::{self, CallFrame};
use std::ffi::CStr;
use std::fmt::Display;
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process;

const UNKNOWN: &str = "<unknown>";

/// Writes the report and aborts. Nothing here allocates, so it works when memory has run out.
#[cold]
fn abort_with(message: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> ! {
    let report = |out: &mut dyn Write| {
        // SAFETY: each name is from a frame that is still pushed, so it is null or a C string.
        let text = |pointer: *const std::ffi::c_char| unsafe { bytes(pointer.cast()) };
        let place = |out: &mut dyn Write, frame: CallFrame| {
            out.write_all(text(frame.file))?;
            write!(out, ":{}:{}", frame.line, frame.column)
        };
        out.write_all(b"panic: ")?;
        message(out)?;
        out.write_all(b"\n")?;
        let Some(innermost) = calls::frames().next() else { return Ok(()) };
        out.write_all(b"location: ")?;
        place(out, innermost)?;
        out.write_all(b"\nstacktrace:\n")?;
        calls::frames().try_for_each(|frame| {
            [b"  at ", text(frame.function), b" ("]
                .iter()
                .try_for_each(|part| out.write_all(part))?;
            place(out, frame)?;
            out.write_all(b")\n")
        })
    };
    // There is nowhere left to report a failed write.
    let _ = report(&mut io::stderr().lock());
    process::abort()
}

/// # Safety
///
/// `text` is null or a C string.
unsafe fn bytes<'a>(text: *const CChar) -> &'a [u8] {
    if text.is_null() {
        UNKNOWN.as_bytes()
    } else {
        // SAFETY: it is not null, so it is a C string.
        unsafe { CStr::from_ptr(text.cast()) }.to_bytes()
    }
}

/// Panics with a message that starts with the entry point's name.
#[cold]
#[inline(never)]
pub fn misuse(function: &str, message: impl Display) -> ! {
    let _stack = realign();
    fail(format_args!("{function}: {message}"))
}

/// Panics with exactly this message.
#[cold]
#[inline(never)]
pub fn fail(message: impl Display) -> ! {
    let _stack = realign();
    abort_with(|out| write!(out, "{message}"))
}

/// Panics with a message that need not be UTF-8.
#[cold]
pub fn fail_with_bytes(message: &[u8]) -> ! {
    abort_with(|out| out.write_all(message))
}

/// Panics with `bad cast`, between two names that may be unknown.
#[cold]
pub fn bad_cast(from: Option<&str>, to: Option<&str>) -> ! {
    fail(format_args!("bad cast ({} -> {})", from.unwrap_or(UNKNOWN), to.unwrap_or(UNKNOWN)))
}

/// Runs work that may collect. An error, or a panic of Rust code in the collection, ends the program.
#[inline]
pub(super) fn or_abort<T>(function: &str, work: impl FnOnce() -> Result<T, Error>) -> T {
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(value)) => value,
        Ok(Err(Error::Alloc(_))) => rt_panic_oom(),
        Ok(Err(error)) => misuse(function, error),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or(UNKNOWN);
            misuse(function, format_args!("a destructor or trace function panicked: {text}"))
        }
    }
}

/// Writes `panic: MESSAGE` and the call frames to standard error, and aborts.
#[export]
pub unsafe extern "C" fn rt_panic(message: *const CChar) -> ! {
    let _stack = realign();
    // SAFETY: `bytes` needs null or a C string, and this function requires `message` to be one.
    fail_with_bytes(unsafe { bytes(message) })
}

/// Panics with `null dereference`.
#[export]
#[cold]
pub extern "C" fn rt_panic_null_deref() -> ! {
    let _stack = realign_unless_optimised();
    fail("null dereference")
}

/// Panics with `bad cast (FROM -> TO)`. A null name is printed as `<unknown>`.
#[export]
pub unsafe extern "C" fn rt_panic_bad_cast(from_type: *const CChar, to_type: *const CChar) -> ! {
    let _stack = realign();
    // SAFETY: `bytes` needs null or a C string, and this function requires each name to be one.
    let [from, to] =
        [from_type, to_type].map(|name| String::from_utf8_lossy(unsafe { bytes(name) }));
    bad_cast(Some(&from), Some(&to))
}

/// Panics with `out of memory`.
#[export]
#[cold]
pub extern "C" fn rt_panic_oom() -> ! {
    let _stack = realign_unless_optimised();
    fail("out of memory")
}
