//! The parts from which a language runtime builds its `try` and `throw` entry points.
//!
//! Compiled code owns a [`Frame`] and a jump buffer for each `try`. It has the runtime
//! [push](Chain::push) the frame, calls `setjmp` itself, and has the frame [popped](Chain::pop)
//! when the body ends. An entry point learns where it was called from through [`with_caller!`].
//!
//! ```
//! use abi_core::exception::raw::{Caller, Chain, Frame, with_caller};
//! use std::ptr::NonNull;
//!
//! #[unsafe(naked)]
//! pub unsafe extern "C" fn lang_push(frame: NonNull<Frame>) {
//!     with_caller!(push)
//! }
//!
//! unsafe extern "C" fn push(frame: NonNull<Frame>, caller: Caller) {
//!     // SAFETY: the language's compiler calls `setjmp` next, on the frame's buffer.
//!     unsafe { Chain::PRIMARY.push(frame, caller) }
//! }
//! ```

mod arch;
mod chain;
mod handler;
mod liveness;
mod records;
mod rust_frames;
mod unwind_table;

#[doc(inline)]
pub use crate::{
    __with_caller as with_caller, __with_caller_then_setjmp as with_caller_then_setjmp,
};
pub use arch::{Caller, JumpBuffer};
pub use chain::Chain;
pub use handler::Handler;

use crate::AbiLayout;
use crate::ffi::CChar;
use core::ffi::c_void;
use core::{fmt, ptr};
use std::io::Write;

/// What compiled code keeps for one `try`.
#[derive(AbiLayout, Debug)]
#[repr(C)]
#[abi(size = 24)]
pub struct Frame {
    /// The frame that was innermost when this one was pushed.
    pub prev: *mut Frame,
    /// The buffer that `setjmp` fills.
    pub jmp_buf_addr: *mut c_void,
    /// What was thrown.
    pub message: *mut CChar,
}

impl Frame {
    /// A frame that is on no chain and holds no message.
    pub const fn new(buffer: *mut JumpBuffer) -> Self {
        Self { prev: ptr::null_mut(), jmp_buf_addr: buffer.cast(), message: ptr::null_mut() }
    }
}

/// Ends the process with one line on standard error, even if that is closed.
#[cold]
pub(super) fn abort(line: fmt::Arguments<'_>) -> ! {
    _ = writeln!(std::io::stderr(), "{line}");
    std::process::abort()
}
