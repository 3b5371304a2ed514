//! Reading and writing file descriptors.

use super::stack::realign;
use super::system::{MAX_TRANSFER, was_interrupted};
use abi_core::export;
use std::ffi::{c_int, c_void};

/// Makes one transfer, again if a signal interrupts it.
fn transfer(fd: i64, count: u64, call: impl Fn(c_int, u64) -> i64) -> i64 {
    // Cutting the number short would name another file. The system refuses -1 with `EBADF`.
    let fd = c_int::try_from(fd).unwrap_or(-1);
    let count = count.min(MAX_TRANSFER);
    loop {
        let result = call(fd, count);
        if result >= 0 || !was_interrupted() {
            return result;
        }
    }
}

/// Reads up to `count` bytes. Returns how many, 0 at the end of the file, or -1 with `errno` set.
#[export]
pub unsafe extern "C" fn rt_read(fd: i64, buf: *mut c_void, count: u64) -> i64 {
    let _stack = realign();
    // SAFETY: the buffer has room for `count` bytes.
    transfer(fd, count, |fd, count| unsafe { libc::read(fd, buf, count as _) as i64 })
}

/// Writes up to `count` bytes. Returns how many, or -1 with `errno` set.
#[export]
pub unsafe extern "C" fn rt_write(fd: i64, buf: *const c_void, count: u64) -> i64 {
    let _stack = realign();
    // SAFETY: the buffer holds `count` bytes.
    transfer(fd, count, |fd, count| unsafe { libc::write(fd, buf, count as _) as i64 })
}
