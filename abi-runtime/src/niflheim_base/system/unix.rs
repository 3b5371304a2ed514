use libc::FILE;
use std::io;

/// The most bytes that one `read` or `write` takes.
pub const MAX_TRANSFER: u64 = isize::MAX as u64;

unsafe extern "C" {
    #[cfg_attr(any(target_vendor = "apple", target_os = "freebsd"), link_name = "__stdinp")]
    static mut stdin: *mut FILE;
    #[cfg_attr(any(target_vendor = "apple", target_os = "freebsd"), link_name = "__stdoutp")]
    static mut stdout: *mut FILE;
}

/// C's `stdin`.
pub fn standard_input() -> *mut FILE {
    // SAFETY: the C library sets the variable before `main`, and this only reads it.
    unsafe { stdin }
}

/// C's `stdout`.
pub fn standard_output() -> *mut FILE {
    // SAFETY: the C library sets the variable before `main`, and this only reads it.
    unsafe { stdout }
}

/// Whether a signal cut short the call that has just failed.
pub fn was_interrupted() -> bool {
    io::Error::last_os_error().kind() == io::ErrorKind::Interrupted
}
