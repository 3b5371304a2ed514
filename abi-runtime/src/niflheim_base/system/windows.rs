use libc::FILE;
use std::ffi::{c_int, c_uint};

/// The most bytes that one `read` or `write` takes.
pub const MAX_TRANSFER: u64 = c_int::MAX as u64;

unsafe extern "C" {
    fn __acrt_iob_func(stream: c_uint) -> *mut FILE;
}

/// C's `stdin`.
pub fn standard_input() -> *mut FILE {
    // SAFETY: the function takes 0, 1 or 2.
    unsafe { __acrt_iob_func(0) }
}

/// C's `stdout`.
pub fn standard_output() -> *mut FILE {
    // SAFETY: the function takes 0, 1 or 2.
    unsafe { __acrt_iob_func(1) }
}

/// No signal cuts a call short.
pub fn was_interrupted() -> bool {
    false
}
