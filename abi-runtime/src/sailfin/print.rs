//! Printing, and the failures that end a program.

use super::SfnString;
use super::process::{Stream, write_line};
use super::text::Text;
use abi_core::export;
use abi_core::ffi::CChar;
use std::process;

link_constructors!();

macro_rules! printers {
    ($($(#[doc = $doc:literal])* $name:ident: $stream:ident, $prefix:literal;)*) => {$(
        $(#[doc = $doc])*
        ///
        /// # Safety
        ///
        /// `text.data` is null, an immediate or a C string. `text.len` is ignored.
        #[export]
        pub unsafe extern "C" fn $name(text: SfnString) {
            // SAFETY: `text.data` is null, an immediate or a C string, as this function requires.
            print(Stream::$stream, $prefix, unsafe { Text::terminated(text.data) });
        }
    )*};
}

printers! {
    /// Writes the text and a newline to standard output, and flushes. Null writes nothing.
    sfn_print: Output, "";
    /// Writes the text and a newline to standard error. Null writes nothing.
    sfn_print_err: Error, "";
    /// Writes `[info] `, the text and a newline to standard output, and flushes.
    sfn_print_info: Output, "[info] ";
    /// Writes `[warn] `, the text and a newline to standard error.
    sfn_print_warn: Error, "[warn] ";
    /// Writes `[error] `, the text and a newline to standard error.
    sfn_print_error: Error, "[error] ";
}

fn print(stream: Stream, prefix: &str, text: Text<'_>) {
    if !(prefix.is_empty() && text.is_absent()) {
        write_line(stream, prefix, text.bytes());
    }
}

/// Prints as `sfn_print_info` unless `text` is null, and returns `text`.
///
/// # Safety
///
/// `text` is null, an immediate or a C string.
#[export]
pub unsafe extern "C" fn sailfin_runtime_log_execution(text: *mut CChar) -> *mut CChar {
    if !text.is_null() {
        // SAFETY: `text` is an immediate or a C string, as this function requires.
        unsafe { sfn_print_info(SfnString { data: text, len: 0 }) };
    }
    text
}

/// Returns if `0 <= index < length`. Otherwise writes both to standard error, and aborts.
#[export]
pub extern "C" fn sailfin_runtime_bounds_check(index: i64, length: i64) {
    if !(0..length).contains(&index) {
        out_of_bounds(index, length);
    }
}

#[cold]
#[inline(never)]
fn out_of_bounds(index: i64, length: i64) -> ! {
    let numbers = format!("index={index} length={length}");
    write_line(Stream::Error, "[stage2-native] bounds_check failed: ", numbers.as_bytes());
    process::abort()
}

/// Writes `[value_error] `, the message and a newline to standard error, and aborts. It is no throw.
///
/// # Safety
///
/// `message` is null, an immediate or a C string.
#[export]
pub unsafe extern "C" fn sailfin_runtime_raise_value_error(message: *const CChar) -> ! {
    // SAFETY: `message` is null, an immediate or a C string, as this function requires.
    print(Stream::Error, "[value_error] ", unsafe { Text::terminated(message) });
    process::abort()
}

/// A failed `assert`. Ends as `sailfin_runtime_raise_value_error` does, and does not print the
/// place. A null message means `assertion failed`.
///
/// # Safety
///
/// `message` is null, an immediate or a C string.
#[export]
pub unsafe extern "C" fn runtime_assert_fail_fn(
    file: *const CChar,
    line: f64,
    column: f64,
    message: *const CChar,
) -> ! {
    _ = (file, line, column);
    let message = if message.is_null() { c"assertion failed".as_ptr().cast() } else { message };
    // SAFETY: it is our literal, or an immediate or a C string as this function requires.
    unsafe { sailfin_runtime_raise_value_error(message) }
}
