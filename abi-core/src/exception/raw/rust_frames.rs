//! The two handlers that Rust pushes: one that a throw lands in, and one that it must not pass.

use super::records::Kind;
use super::{Caller, Chain, Frame, JumpBuffer, arch};
use crate::exception::Exception;
use core::ffi::c_void;
use core::fmt::Display;
use core::mem::MaybeUninit;
use core::ptr::{self, NonNull};

/// A frame with room for the exception, which is copied before the jump because its message may
/// be on the stack that the jump abandons.
#[repr(C)]
pub(super) struct Landing {
    frame: Frame,
    exception: MaybeUninit<Exception>,
}

impl Landing {
    /// # Safety
    ///
    /// `frame` was pushed as `Kind::Catch`, and is still pushed.
    pub(super) unsafe fn deliver(frame: NonNull<Frame>, exception: Exception) {
        // SAFETY: such a frame is the first field of a live `Landing`.
        unsafe { (*frame.cast::<Self>().as_ptr()).exception.write(exception) };
    }
}

/// Pops a frame on return or panic, with any that compiled code left inside it.
struct PopOnDrop(Chain, NonNull<Frame>);

impl Drop for PopOnDrop {
    #[inline(always)]
    fn drop(&mut self) {
        self.0.leave(self.1);
    }
}

struct Call<F, T> {
    body: F,
    result: MaybeUninit<T>,
}

impl<F: FnOnce() -> T + Copy, T> Call<F, T> {
    /// A throw crosses this frame, which owns nothing.
    unsafe extern "C-unwind" fn run(call: *mut c_void) {
        let call = call.cast::<Self>();
        // SAFETY: `catch` passes its own `Call`, which outlives this.
        unsafe { (&raw mut (*call).result).write(MaybeUninit::new(((*call).body)())) }
    }
}

impl Chain {
    /// [`catch`](crate::exception::catch), on this chain.
    ///
    /// # Errors
    ///
    /// What was thrown.
    #[inline]
    pub fn catch<T, F: FnOnce() -> T + Copy>(self, body: F) -> Result<T, Exception> {
        let mut buffer = JumpBuffer::uninit();
        let buffer = &raw mut buffer;
        let mut landing = Landing { frame: Frame::new(buffer), exception: MaybeUninit::uninit() };
        let mut call = Call { body, result: MaybeUninit::uninit() };
        let pushed = PopOnDrop(self, NonNull::from(&mut landing).cast());
        // SAFETY: the frame starts a `Landing`, and `pushed` pops it before that goes. The buffer is
        // filled before `body` runs.
        let thrown = unsafe {
            self.push_as(Kind::Catch, Some(pushed.1), Caller::here());
            arch::call_with_landing(buffer, Call::<F, T>::run, (&raw mut call).cast())
        };
        drop(pushed);
        // SAFETY: `body` has given a result, or else a throw has delivered an exception.
        unsafe {
            match thrown {
                0 => Ok(call.result.assume_init()),
                _ => Err(landing.exception.assume_init_read()),
            }
        }
    }

    /// Runs Rust code on behalf of compiled code, so that neither a panic nor a throw on this chain
    /// comes out of it. A throw that tries to aborts the process.
    ///
    /// # Errors
    ///
    /// The text of `body`'s error or panic.
    #[inline]
    pub fn shield<T, E: Display>(
        self,
        body: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, Exception> {
        let mut frame = Frame::new(ptr::null_mut());
        let pushed = PopOnDrop(self, NonNull::from(&mut frame));
        // SAFETY: `pushed` pops the frame before it goes, and nothing jumps to a shield.
        unsafe { self.push_as(Kind::Shield, Some(pushed.1), Caller::here()) };
        Exception::contain(body)
    }
}
