//! The thread's stack of source-level calls, from which a runtime prints a stack trace.
//!
//! A throw pops it along with the root frames.

use super::shadow::{NO_CALLS, SHADOW, Shadow};
use crate::gc::AllocError;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ffi::c_char;
use core::mem::{self, offset_of};

/// One call in the compiled program.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct CallFrame {
    /// The name of the function.
    pub function: *const c_char,
    /// The name of its source file.
    pub file: *const c_char,
    /// The line that the call has reached.
    pub line: u32,
    /// The column in that line.
    pub column: u32,
}

/// Frees the buffer when the thread ends.
struct Owner;

impl Drop for Owner {
    fn drop(&mut self) {
        SHADOW.with(|shadow| {
            // The main thread's frames are still there for `atexit` handlers to pop.
            if !crate::system::process_is_ending() {
                shadow.call_depth.set(0);
                replace_buffer(shadow, NO_CALLS);
            }
        });
    }
}

std::thread_local! {
    static OWNER: Owner = const { Owner };
}

fn replace_buffer(shadow: &Shadow, buffer: *mut [CallFrame]) {
    // SAFETY: the buffer is an empty slice or a leaked `Box`, and no reference to it is ever kept.
    drop(unsafe { Box::from_raw(shadow.calls.replace(buffer)) });
}

/// Pushes a frame.
///
/// # Errors
///
/// If the stack must grow and the system has no memory.
///
/// # Safety
///
/// Each name is null, or a C string that lasts until the frame is popped. Readers rely on that.
#[inline(always)]
pub unsafe fn push(frame: CallFrame) -> Result<(), AllocError> {
    // SAFETY: the names last until the frame is popped, as this function requires.
    unsafe { push_within_capacity(frame) }
        .or_else(|frame| grow_and_push(frame.function, frame.file, frame.line, frame.column))
}

/// The common case of [`push`], which calls nothing.
///
/// # Errors
///
/// Gives the frame back if the stack must grow.
///
/// # Safety
///
/// As for [`push`].
#[doc(hidden)]
#[inline(always)]
pub unsafe fn push_within_capacity(frame: CallFrame) -> Result<(), CallFrame> {
    // To the compiler, reaching a thread-local is a call, across which it must save each value.
    // With the line and the column as one, a push saves three registers where it would save five.
    // SAFETY: any eight bytes are a `u64`.
    let place = unsafe { mem::transmute::<[u32; 2], u64>([frame.line, frame.column]) };
    let (buffer, depth) = SHADOW.with(|shadow| (shadow.calls.get(), shadow.call_depth.get()));
    if depth == buffer.len() {
        // SAFETY: any eight bytes are two `u32`s.
        let [line, column] = unsafe { mem::transmute::<u64, [u32; 2]>(place) };
        return Err(CallFrame { line, column, ..frame });
    }
    // SAFETY: the depth never exceeds the length of the buffer, and is not equal to it. The struct
    // is `repr(C)`, so the column follows the line.
    unsafe {
        let top = buffer.cast::<CallFrame>().add(depth);
        ((*top).function, (*top).file) = (frame.function, frame.file);
        top.byte_add(offset_of!(CallFrame, line)).cast::<u64>().write_unaligned(place);
    }
    SHADOW.with(|shadow| shadow.call_depth.set(depth + 1));
    Ok(())
}

/// Takes the fields one by one, so that the fast path does not build the frame on its stack.
#[cold]
#[inline(never)]
fn grow_and_push(
    function: *const c_char,
    file: *const c_char,
    line: u32,
    column: u32,
) -> Result<(), AllocError> {
    // This fails only late in thread exit, when the buffer has to be left behind.
    let _ = OWNER.try_with(|_| ());
    SHADOW.with(|shadow| {
        let mut larger = Vec::new();
        let length = (2 * shadow.calls.get().len()).max(64);
        larger.try_reserve_exact(length).or(Err(AllocError::OutOfMemory))?;
        // SAFETY: every frame of the buffer is initialised.
        larger.extend_from_slice(unsafe { &*shadow.calls.get() });
        larger.resize(length, CallFrame { function, file, line, column });
        replace_buffer(shadow, Box::into_raw(larger.into_boxed_slice()));
        shadow.call_depth.update(|depth| depth + 1);
        Ok(())
    })
}

/// Pops the innermost frame, and says whether there was one.
#[inline]
#[must_use]
pub fn pop() -> bool {
    SHADOW.with(|shadow| {
        let depth = shadow.call_depth.get().checked_sub(1);
        depth.inspect(|&depth| shadow.call_depth.set(depth)).is_some()
    })
}

/// Pops every frame.
pub fn clear() {
    SHADOW.with(|shadow| shadow.call_depth.set(0));
}

/// Moves the innermost frame to another place in its file. Does nothing without a frame.
#[inline]
pub fn set_location(line: u32, column: u32) {
    if let Some(frame) = frame_at(0) {
        // SAFETY: the frame is in the buffer, to which no reference is ever kept.
        unsafe { ((*frame).line, (*frame).column) = (line, column) };
    }
}

/// The frames, innermost first. This allocates nothing, so it works when memory has run out.
pub fn frames() -> impl Iterator<Item = CallFrame> {
    // SAFETY: the frame is in the buffer, and is copied at once.
    (0..).map_while(|outwards| frame_at(outwards).map(|frame| unsafe { *frame }))
}

/// The frame that lies `outwards` places below the innermost.
#[inline]
fn frame_at(outwards: usize) -> Option<*mut CallFrame> {
    SHADOW.with(|shadow| {
        let index = shadow.call_depth.get().checked_sub(outwards + 1)?;
        Some(shadow.calls.get().cast::<CallFrame>().wrapping_add(index))
    })
}
