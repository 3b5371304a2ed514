//! The exceptions that the compiler emits: the module owns each frame, and calls `setjmp` itself.

use super::arena::or_null;
use super::process::{Stream, abort, write_line};
use super::string::join;
use super::text::Text;
use abi_core::exception::raw::{
    Caller, Chain, Frame, JumpBuffer, with_caller, with_caller_then_setjmp,
};
use abi_core::exception::{self, Exception};
use abi_core::export;
use abi_core::ffi::CChar;
use std::ffi::c_void;
use std::fmt::Display;
use std::mem::{self, MaybeUninit};
use std::ptr::{self, NonNull};

link_constructors!();

const FRAMES: Chain = Chain::PRIMARY;

/// Makes `frame` this thread's innermost handler, and writes its `prev`. Null aborts.
///
/// # Safety
///
/// `jmp_buf_addr` is set, and the function that owns the frame calls `setjmp` on it next.
#[export]
#[unsafe(naked)]
pub unsafe extern "C" fn sfn_exception_push_frame(frame: *mut Frame) {
    with_caller!(push)
}

unsafe extern "C" fn push(frame: *mut Frame, caller: Caller) {
    let Some(frame) = NonNull::new(frame) else { null_frame() };
    // SAFETY: both entry points that lead here require a valid frame with a buffer, on which
    // `setjmp` is called next.
    unsafe { FRAMES.push(frame, caller) }
}

#[cold]
extern "C" fn null_frame() -> ! {
    abort(format_args!("cannot push a null exception frame"))
}

/// Pushes `frame` and acts as `setjmp` on its buffer: returns 0, and 1 after a throw.
///
/// # Safety
///
/// `jmp_buf_addr` points to at least 256 bytes or a `jmp_buf`. Rust must not call this.
#[export(returns_twice)]
#[unsafe(naked)]
pub unsafe extern "C" fn sfn_try_enter(frame: *mut Frame) -> i32 {
    with_caller_then_setjmp!(enter)
}

unsafe extern "C" fn enter(frame: *mut Frame, caller: Caller) -> *mut c_void {
    // SAFETY: `sfn_try_enter` requires a null or valid frame, and calls `setjmp` on its buffer
    // next. `push` does not return for a null one.
    let buffer = unsafe {
        push(frame, caller);
        (*frame).jmp_buf_addr
    };
    if buffer.is_null() {
        abort(format_args!("cannot enter an exception frame that has no jump buffer"));
    }
    buffer
}

/// Takes `frame` off the chain, from any depth. Null and a frame that is not on it are ignored.
///
/// # Safety
///
/// `frame` is not one that Rust pushed.
#[export]
#[unsafe(naked)]
pub unsafe extern "C" fn sfn_exception_pop_frame(frame: *mut Frame) {
    with_caller!(pop)
}

/// Another name for `sfn_exception_pop_frame`.
///
/// # Safety
///
/// As for `sfn_exception_pop_frame`.
#[export]
#[unsafe(naked)]
pub unsafe extern "C" fn sfn_try_leave(frame: *mut Frame) {
    with_caller!(pop)
}

unsafe extern "C" fn pop(frame: *mut Frame, caller: Caller) {
    // SAFETY: both entry points that lead here require that `frame` is not one that Rust pushed.
    unsafe { FRAMES.pop(frame, caller) }
}

/// The frame that a throw would reach, or null.
#[export]
#[unsafe(naked)]
pub extern "C" fn sfn_exception_frame_head() -> *mut Frame {
    with_caller!(head)
}

extern "C" fn head(_: MaybeUninit<usize>, caller: Caller) -> *mut Frame {
    // SAFETY: `caller` is the call of `sfn_exception_frame_head`, which has not returned.
    or_null(unsafe { FRAMES.handler(caller) }.map(|handler| handler.frame()))
}

/// Stores the pointer `message` in the innermost frame, pops that, and jumps to it. With no frame,
/// prints the message and aborts.
///
/// # Safety
///
/// `message` is null, an immediate or a C string. No Rust function that the jump leaves has
/// anything to drop.
#[export]
#[unsafe(naked)]
pub unsafe extern "C" fn sfn_throw(message: *mut CChar) -> ! {
    with_caller!(throw)
}

unsafe extern "C" fn throw(message: *mut CChar, caller: Caller) -> ! {
    // SAFETY: `caller` is the running call of `sfn_throw`, which requires a null, immediate or C
    // string, and that no frame up to the handler owns anything. The handler was just found on the
    // chain.
    unsafe {
        match FRAMES.handler(caller) {
            Some(handler) => handler.throw(message, || Text::terminated(message).into()),
            None => uncaught("[sailfin] uncaught exception: ", Text::terminated(message)),
        }
    }
}

impl From<Text<'_>> for Exception {
    fn from(message: Text<'_>) -> Self {
        Self::new(String::from_utf8_lossy(message.bytes()))
    }
}

#[cold]
pub(super) fn uncaught(prefix: &str, message: Text<'_>) -> ! {
    write_line(Stream::Error, prefix, message.bytes());
    std::process::abort()
}

/// Returns the message in `frame` and clears it. Null if there is none, or no frame.
///
/// # Safety
///
/// `frame` is null or valid.
#[export]
pub unsafe extern "C" fn sfn_take_exception(frame: *mut Frame) -> *mut CChar {
    // SAFETY: `frame` is null or valid, as this function requires.
    unsafe { frame.as_mut() }.map_or(ptr::null_mut(), |frame| mem::take(&mut frame.message))
}

#[repr(C)]
struct HeapFrame {
    frame: Frame,
    /// The 256 bytes that the ABI promises, or a whole `jmp_buf` where that is larger.
    buffer: [u8; if size_of::<JumpBuffer>() > 256 { size_of::<JumpBuffer>() } else { 256 }],
}

/// A frame on the heap, with a zeroed jump buffer. Null if memory runs out.
#[export]
pub extern "C" fn sfn_exception_alloc_frame() -> *mut Frame {
    // SAFETY: the block is aligned and large enough, and zeroes are a valid `HeapFrame`.
    unsafe {
        let block = libc::calloc(1, size_of::<HeapFrame>()).cast::<HeapFrame>();
        if !block.is_null() {
            (*block).frame.jmp_buf_addr = (&raw mut (*block).buffer).cast();
        }
        block.cast()
    }
}

/// Frees such a frame and its buffer, after taking it off the chain. Null is ignored.
///
/// # Safety
///
/// `frame` is null or came from `sfn_exception_alloc_frame`, and is not used again.
#[export]
pub unsafe extern "C" fn sfn_exception_free_frame(frame: *mut Frame) {
    // SAFETY: `frame` is null or from `calloc` in `sfn_exception_alloc_frame`, so Rust did not push
    // it, and it is not used again, as this function requires.
    unsafe {
        FRAMES.pop(frame, Caller::here());
        libc::free(frame.cast());
    }
}

/// [`abi_core::exception::throw_on_error`], with the message in the current allocator, so that the
/// module may keep it like any other string.
///
/// # Safety
///
/// As for [`abi_core::exception::throw`].
pub unsafe fn throw_on_error<T, E: Display>(body: impl FnOnce() -> Result<T, E>) -> T {
    let error = match FRAMES.shield(body) {
        Ok(value) => return value,
        Err(error) => error,
    };
    let store = |message: &str| match join(&[message.as_bytes().into()]) {
        Some(copy) => copy.as_ptr().cast(),
        None => c"out of memory".as_ptr().cast_mut().cast(),
    };
    // SAFETY: the handler was just found on the chain. This frame moves the error and so owns
    // nothing, and this function requires that of the others up to the handler.
    unsafe {
        match FRAMES.handler(Caller::here()) {
            Some(handler) => handler.throw_exception(error, store),
            None => exception::throw(error),
        }
    }
}
