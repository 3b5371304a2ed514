//! The jump.

use super::records::{Kind, Record};
use super::rust_frames::Landing;
use super::{Chain, Frame, abort, arch};
use crate::exception::Exception;
use crate::ffi::CChar;
use crate::gc::raw::shadow::{self, Obstacle};
use core::ptr::NonNull;

/// Where a throw would land, as [`Chain::handler`] found it.
///
/// A throw puts the collector's shadow stack back to where it stood at the `try`. It aborts with a
/// message rather than leave an open collector scope, a running collection, a [`Chain::shield`], or
/// a [`Chain::catch`] of the other chain.
#[derive(Debug)]
pub struct Handler {
    chain: Chain,
    record: Record,
}

impl Handler {
    pub(super) fn new(chain: Chain, record: Record) -> Self {
        Self { chain, record }
    }

    /// The handler's frame.
    pub fn frame(&self) -> NonNull<Frame> {
        self.record.frame
    }

    /// Throws a message of compiled code. A compiled handler gets the pointer itself; `read` is
    /// called only if Rust needs the text.
    ///
    /// # Safety
    ///
    /// The handler is still pushed, and [`throw`](crate::exception::throw)'s contract holds.
    pub unsafe fn throw(self, message: *mut CChar, read: impl FnOnce() -> Exception + Copy) -> ! {
        // SAFETY: this function requires a pushed handler, so its frame is valid, and is a `Landing`
        // if a catch pushed it. The jump has no obstacle, and `read` is `Copy`, so it drops nothing.
        unsafe {
            if let Some(obstacle) = self.obstacle() {
                abort(format_args!("{obstacle}: {}", read()));
            }
            match self.record.kind {
                Kind::Catch => Landing::deliver(self.frame(), read()),
                _ => (*self.frame().as_ptr()).message = message,
            }
            self.jump()
        }
    }

    /// Throws an exception of Rust's. For a compiled handler, `store` makes the C string.
    ///
    /// # Safety
    ///
    /// As for [`throw`](Self::throw).
    pub unsafe fn throw_exception(
        self,
        exception: Exception,
        store: impl FnOnce(&str) -> *mut CChar + Copy,
    ) -> ! {
        // SAFETY: this function requires a pushed handler, so its frame is valid, and is a `Landing`
        // if a catch pushed it. The jump has no obstacle, and either arm gives up the exception.
        unsafe {
            if let Some(obstacle) = self.obstacle() {
                abort(format_args!("{obstacle}: {exception}"));
            }
            if self.record.kind == Kind::Catch {
                Landing::deliver(self.frame(), exception);
            } else {
                (*self.frame().as_ptr()).message = store(exception.message());
                drop(exception);
            }
            self.jump()
        }
    }

    /// # Safety
    ///
    /// The handler is still pushed.
    unsafe fn obstacle(&self) -> Option<&'static str> {
        // SAFETY: a pushed frame is valid.
        let buffer = unsafe { (*self.frame().as_ptr()).jmp_buf_addr };
        Some(match self.record.roots.obstacle() {
            Some(Obstacle::OpenScope) => "a throw cannot leave an open collector scope",
            Some(Obstacle::Collection) => "a throw cannot leave a running collection",
            None if self.record.kind == Kind::Shield => {
                "a throw cannot leave a Rust callback that does not catch it"
            }
            None if self.chain.other().has_rust_frame_below(self.record.pusher) => {
                "a throw cannot leave Rust code that expects the other kind of exception"
            }
            None if buffer.is_null() => "a throw reached a frame that has no jump buffer",
            None => return None,
        })
    }

    /// # Safety
    ///
    /// As for [`throw`](Self::throw), and there is no obstacle.
    unsafe fn jump(self) -> ! {
        self.chain.unwind_to(self.frame(), self.record.kind == Kind::Compiled);
        // SAFETY: the root frames at the checkpoint belong to the handler's function and its
        // callers, which still run. `Chain::push` requires a filled buffer, and `obstacle` saw one.
        unsafe {
            shadow::restore(self.record.roots);
            arch::longjmp((*self.frame().as_ptr()).jmp_buf_addr, 1)
        }
    }
}
