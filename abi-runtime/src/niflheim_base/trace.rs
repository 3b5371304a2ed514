//! The source-level call frames that a panic prints. Compiled code calls these in every function.

use super::panic::{misuse, rt_panic_oom};
use super::stack::{realign, realign_unless_optimised};
use abi_core::export;
use abi_core::ffi::CChar;
use abi_core::gc::raw::calls::{self, CallFrame};
use std::ffi::c_char;

/// Pushes a source-level call frame. The strings are not copied, and must last until it is popped.
#[export]
pub unsafe extern "C" fn rt_trace_push(
    function: *const CChar,
    file: *const CChar,
    line: u32,
    column: u32,
) {
    let _stack = realign_unless_optimised();
    let frame = CallFrame { function: function.cast(), file: file.cast(), line, column };
    // SAFETY: both pushes need names that last until the pop, which this function requires too.
    unsafe {
        if let Err(frame) = calls::push_within_capacity(frame) {
            push_slowly(frame.function, frame.file, frame.line, frame.column);
        }
    }
}

/// It cannot unwind and takes the fields one by one, so `rt_trace_push` jumps here.
///
/// # Safety
///
/// Each name is null, or a C string that lasts until the frame is popped.
#[cold]
#[inline(never)]
unsafe extern "C" fn push_slowly(
    function: *const c_char,
    file: *const c_char,
    line: u32,
    column: u32,
) {
    let _stack = realign();
    // SAFETY: the names last until the pop, as this function requires.
    unsafe { calls::push(CallFrame { function, file, line, column }) }
        .unwrap_or_else(|_| rt_panic_oom());
}

/// Moves the innermost call frame to another place in its file. Does nothing without a frame.
#[export]
pub extern "C" fn rt_trace_set_location(line: u32, column: u32) {
    let _stack = realign_unless_optimised();
    calls::set_location(line, column);
}

/// Pops the innermost call frame. Panics if there is none.
#[export]
pub extern "C" fn rt_trace_pop() {
    let _stack = realign_unless_optimised();
    if !calls::pop() {
        misuse("rt_trace_pop", "no call frame is pushed");
    }
}
