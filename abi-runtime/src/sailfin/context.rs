//! The older exceptions, in which the runtime owns each jump buffer and the message.

use super::frame::uncaught;
use super::text::Text;
use abi_core::exception::raw::{Caller, Chain, Frame, with_caller, with_caller_then_setjmp};
use abi_core::export;
use abi_core::ffi::CChar;
use std::cell::Cell;
use std::ffi::c_void;

link_constructors!();

const CONTEXTS: Chain = Chain::SECONDARY;
const NO_MESSAGE: *mut CChar = c"".as_ptr().cast_mut().cast();

thread_local! {
    static MESSAGE: Cell<*mut CChar> = const { Cell::new(NO_MESSAGE) };
}

/// Pushes a context, and stores its handle unless `out_handle` is null. Returns 0, and 1 after a
/// throw; the context is then still pushed.
///
/// # Safety
///
/// `out_handle` is null or valid. Rust must not call this.
#[export(returns_twice)]
#[unsafe(naked)]
pub unsafe extern "C" fn sailfin_runtime_try_enter(out_handle: *mut *mut CChar) -> i32 {
    with_caller_then_setjmp!(enter)
}

unsafe extern "C" fn enter(out_handle: *mut *mut CChar, caller: Caller) -> *mut c_void {
    // SAFETY: `sailfin_runtime_try_enter` calls `setjmp` on the buffer next, and requires
    // `out_handle` to be null or valid. The chain's own frame is valid while it is pushed.
    unsafe {
        let frame = CONTEXTS.push_owned(caller).as_ptr();
        if !out_handle.is_null() {
            out_handle.write(frame.cast());
        }
        (*frame).jmp_buf_addr
    }
}

/// Removes a context, from any depth. Null, and whatever is not a context that this thread is in,
/// are ignored.
///
/// # Safety
///
/// `handle` is not a frame that Rust pushed.
#[export]
#[unsafe(naked)]
pub unsafe extern "C" fn sailfin_runtime_try_leave(handle: *mut CChar) {
    with_caller!(leave)
}

unsafe extern "C" fn leave(handle: *mut Frame, caller: Caller) {
    // SAFETY: `sailfin_runtime_try_leave` requires that `handle` is not a frame that Rust pushed.
    unsafe { CONTEXTS.pop(handle, caller) }
}

/// Keeps the pointer `message`, and jumps to the innermost context without removing it. With no
/// context, prints the message and aborts.
///
/// # Safety
///
/// As for `sfn_throw`.
#[export]
#[unsafe(naked)]
pub unsafe extern "C" fn sailfin_runtime_throw(message: *mut CChar) -> ! {
    with_caller!(throw)
}

unsafe extern "C" fn throw(message: *mut CChar, caller: Caller) -> ! {
    MESSAGE.set(if message.is_null() { NO_MESSAGE } else { message });
    // SAFETY: `caller` is the running call of `sailfin_runtime_throw`, which requires a null,
    // immediate or C string, and that no frame up to the handler owns anything. The handler was
    // just found on the chain.
    unsafe {
        match CONTEXTS.handler(caller) {
            Some(handler) => {
                handler.throw(message, || Text::terminated(sailfin_runtime_take_exception()).into())
            }
            None => uncaught("[stage2-native] uncaught exception: ", Text::terminated(message)),
        }
    }
}

/// Returns the message that was thrown to a context, and clears it. Empty if there is none.
#[export]
pub extern "C" fn sailfin_runtime_take_exception() -> *mut CChar {
    MESSAGE.replace(NO_MESSAGE)
}
