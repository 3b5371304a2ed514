//! Pushing and popping handlers.

use super::records::{self, Kind, Record, Records};
use super::{Caller, Frame, Handler, liveness};
use core::ptr::NonNull;

/// One of the calling thread's stacks of handlers. A throw reaches only handlers of its own chain.
///
/// A push allocates only when the thread's handlers nest deeper than ever before. All handlers of
/// a thread must be on one machine stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Chain(usize);

impl Chain {
    /// The chain of [`catch`](crate::exception::catch) and [`throw`](crate::exception::throw).
    pub const PRIMARY: Self = Self(0);
    /// For a language that has a second, separate kind of exception.
    pub const SECONDARY: Self = Self(1);

    /// Makes `frame` the innermost handler, and writes its `prev`. A throw pops it.
    ///
    /// A frame whose function returns without popping it is dropped from the chain once that shows.
    /// One that is on the chain already moves to its end. If `frame` is not on the stack, the search
    /// for it takes time in proportion to the chain.
    ///
    /// # Safety
    ///
    /// `frame` is valid, and so is the buffer that it names, until the frame is popped or the
    /// function whose stack holds both returns. Before anything throws, `setjmp` fills the buffer,
    /// in a function that lasts as long. No thread unloads the code of `caller` during a throw that
    /// finds the frame on the chain.
    #[inline(always)]
    pub unsafe fn push(self, frame: NonNull<Frame>, caller: Caller) {
        // SAFETY: `frame` is valid and gets a filled buffer, as this function requires and as
        // `Kind::Compiled` means.
        unsafe { self.push_as(Kind::Compiled, Some(frame), caller) };
    }

    /// Pushes a frame that the chain owns, with a buffer, for compiled code that brings neither. A
    /// throw leaves it on the chain. Once popped, it is reused.
    ///
    /// # Safety
    ///
    /// Before anything throws, `setjmp` fills the buffer with the context of `caller`.
    #[inline(always)]
    pub unsafe fn push_owned(self, caller: Caller) -> NonNull<Frame> {
        // SAFETY: `Kind::Owned` goes with no frame, and this function requires that `setjmp` follows.
        unsafe { self.push_as(Kind::Owned, None, caller) }
    }

    /// # Safety
    ///
    /// `frame` is valid and is what `kind` says, or is `None` for an owned one.
    #[inline(always)]
    pub(super) unsafe fn push_as(
        self,
        kind: Kind,
        frame: Option<NonNull<Frame>>,
        pusher: Caller,
    ) -> NonNull<Frame> {
        // SAFETY: the closure neither reenters nor jumps. `Records::push` needs a valid frame or
        // none, as this function requires.
        unsafe {
            records::with(
                self.0,
                #[inline(always)]
                |records| records.push(kind, frame, pusher),
            )
        }
    }

    /// Takes `frame` off the chain, from any depth. A frame that is not on it is ignored.
    ///
    /// # Safety
    ///
    /// `frame` is not one that [`catch`](Self::catch) or [`shield`](Self::shield) pushed.
    #[inline(always)]
    pub unsafe fn pop(self, frame: *mut Frame, caller: Caller) {
        let pop = |records: &mut Records| {
            if !records.pop_if(|top| top.frame.as_ptr() == frame) {
                unlink(frame, caller, records);
            }
        };
        // SAFETY: the closure neither reenters nor jumps.
        unsafe { records::with(self.0, pop) }
    }

    /// The handler that a throw from `caller` reaches: the innermost whose function still runs.
    ///
    /// # Safety
    ///
    /// `caller` is that of a call which has not returned.
    pub unsafe fn handler(self, caller: Caller) -> Option<Handler> {
        let find = |records: &mut Records| {
            while records.pop_if(|top| !liveness::is_live(top, caller)) {}
            records.innermost().map(|&record| Handler::new(self, record))
        };
        // SAFETY: the closure neither reenters nor jumps.
        unsafe { records::with(self.0, find) }
    }

    pub(super) fn other(self) -> Self {
        if self == Self::PRIMARY { Self::SECONDARY } else { Self::PRIMARY }
    }

    /// Whether a jump to `place` would abandon a `catch` or a `shield` of this chain.
    pub(super) fn has_rust_frame_below(self, place: Caller) -> bool {
        let search = |records: &mut Records| {
            let inner = |record: &&Record| record.pusher.stack_pointer < place.stack_pointer;
            records.list().iter().rev().take_while(inner).any(Record::is_rust)
        };
        // SAFETY: the closure neither reenters nor jumps.
        unsafe { records::with(self.0, search) }
    }

    /// Drops `frame` and the handlers inside it, of which there are seldom any.
    #[inline(always)]
    pub(super) fn leave(self, frame: NonNull<Frame>) {
        // SAFETY: the closure neither reenters nor jumps.
        if !unsafe { records::with(self.0, |records| records.pop_if(|top| top.frame == frame)) } {
            self.unwind_to(frame, true);
        }
    }

    /// Drops the handlers inside `frame`, and with `inclusive` that one too.
    #[cold]
    #[inline(never)]
    pub(super) fn unwind_to(self, frame: NonNull<Frame>, inclusive: bool) {
        let truncate = |records: &mut Records| {
            if let Some(index) = records.position(frame.as_ptr()) {
                records.truncate(index + usize::from(!inclusive));
            }
        };
        // SAFETY: the closure neither reenters nor jumps.
        unsafe { records::with(self.0, truncate) }
    }
}

/// `extern "C"` cannot unwind, so an entry point reaches it by a tail call.
#[cold]
extern "C" fn unlink(frame: *mut Frame, caller: Caller, records: &mut Records) {
    let Some(index) = records.position(frame) else { return };
    let prev = records.list()[index].prev;
    records.remove_from(index, |record| record.frame.as_ptr() == frame || record.is_below(caller));
    if let Some(inner) = records.list().get_mut(index)
        && liveness::is_live(inner, caller)
    {
        inner.prev = prev;
        // SAFETY: a frame is valid while it is pushed and its function runs.
        unsafe { (*inner.frame.as_ptr()).prev = prev };
    }
}
