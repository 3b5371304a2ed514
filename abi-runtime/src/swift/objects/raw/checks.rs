//! Fatal errors, and the checks that compiled code asks for.

use super::{HeapObject, swift_isUniquelyReferenced_native};
use abi_core::export;
use abi_core::ffi::CChar;
use core::ffi::c_void;
use core::ptr::NonNull;
use core::{fmt, slice};
use std::io::{self, Write};

/// Ends the process with a message. The caller is foreign code, which a panic must not reach.
macro_rules! fatal {
    ($($message:tt)*) => { $crate::swift::raw::abort(format_args!($($message)*)) };
}
pub(super) use fatal;

#[cold]
pub(super) fn abort(cause: fmt::Arguments<'_>) -> ! {
    _ = writeln!(io::stderr(), "fatal: {cause}");
    std::process::abort()
}

/// A pointer that `function` needs to be aligned and not null.
#[inline]
pub(super) fn required<T>(pointer: *const T, function: &str, what: &str) -> NonNull<T> {
    #[cold]
    #[inline(never)]
    fn refuse<T>(pointer: *const T, function: &str, what: &str) -> ! {
        if pointer.is_null() {
            fatal!("{function}: {what} is null");
        }
        fatal!("{function}: {what} at {pointer:p} is not aligned to {} bytes", align_of::<T>())
    }
    match NonNull::new(pointer.cast_mut()) {
        Some(pointer) if pointer.is_aligned() => pointer,
        _ => refuse(pointer, function, what),
    }
}

/// # Safety
///
/// `file` is null, or is readable up to a zero byte or for `limit` bytes.
pub(super) unsafe fn location(file: *const CChar, limit: usize, line: i64, column: i64) -> String {
    let name: &[u8] = if file.is_null() {
        b"<unknown>"
    } else {
        // SAFETY: bytes are read one by one, and none after the first zero or the limit, up to which
        // `file` is readable. The slice holds only those that were read.
        unsafe {
            let length = (0..limit).take_while(|&index| (*file.add(index)).0 != 0).count();
            slice::from_raw_parts(file.cast(), length)
        }
    };
    format!("{}:{line}:{column}", String::from_utf8_lossy(name))
}

/// Returns false if the context of a non-escaping closure is null or unique, and otherwise is fatal.
/// `file` is null or has `length` bytes.
#[export]
pub unsafe extern "C" fn swift_isEscapingClosureAtFileLocation(
    object: *mut HeapObject,
    file: *const CChar,
    length: i32,
    line: i32,
    column: i32,
    _kind: u32,
) -> bool {
    // SAFETY: an object that is not null is alive, as for every entry point. `location` reads no more
    // than the `length` bytes that `file` has, and none if that is negative.
    unsafe {
        if !object.is_null() && !swift_isUniquelyReferenced_native(object) {
            let place = location(file, length.try_into().unwrap_or(0), line.into(), column.into());
            fatal!("{place}: a non-escaping closure has escaped");
        }
    }
    false
}

/// Does nothing: exclusive access is not checked at run time.
#[export]
pub extern "C" fn swift_beginAccess(
    _pointer: *mut c_void,
    _buffer: *mut c_void,
    _flags: usize,
    _pc: *mut c_void,
) {
}

/// Does nothing.
#[export]
pub extern "C" fn swift_endAccess(_buffer: *mut c_void) {}

/// Does nothing, and leaves the context and error registers as they are.
#[export(swiftcall)]
pub extern "C" fn swift_willThrow() {}

/// Fills the vtable slot of a method that the compiler removed. A call is fatal.
#[export]
pub extern "C" fn swift_deletedMethodError() -> ! {
    fatal!("call of a method that the compiler deleted")
}
