//! Pushing and popping handlers.

use super::records::{self, Kind, Record, Records};
use super::{Caller, Frame, Handler, liveness};
use crate::gc::shadow;
use core::ptr::{self, NonNull};

/// One of the calling thread's stacks of handlers. A throw reaches only handlers of its own chain.
///
/// A push allocates only when the thread's handlers nest deeper than ever before. All handlers of
/// a thread must be on one machine stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chain(usize);

impl Chain {
    /// The chain of [`catch`](crate::exception::catch) and [`throw`](crate::exception::throw).
    pub const PRIMARY: Self = Self(0);
    /// For a language that has a second, separate kind of exception.
    pub const SECONDARY: Self = Self(1);

    /// Makes `frame` the innermost handler, and writes its `prev`. A throw pops it.
    ///
    /// A frame whose function returns without popping it is dropped from the chain once that shows.
    ///
    /// # Safety
    ///
    /// `frame` is valid, and so is the buffer that it names, until the frame is popped or the
    /// function whose stack holds both returns. Before anything throws, `setjmp` fills the buffer,
    /// in a function that lasts as long.
    #[inline(always)]
    pub unsafe fn push(self, frame: NonNull<Frame>, caller: Caller) {
        // SAFETY: the caller's promise.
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
        // SAFETY: the caller's promise.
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
        let roots = shadow::checkpoint();
        // SAFETY: the closure neither reenters nor jumps. The frame is valid, and `prepare` leaves
        // spare capacity.
        unsafe {
            records::with(
                self.0,
                #[inline(always)]
                |records| {
                    let frame = records.prepare(frame, pusher);
                    let (list, len) = (records.list.as_mut_ptr(), records.list.len());
                    let prev = if len == 0 {
                        ptr::null_mut()
                    } else {
                        (*list.add(len - 1)).frame.as_ptr()
                    };
                    let buffer = (*frame.as_ptr()).jmp_buf_addr.addr();
                    list.add(len).write(Record { frame, prev, buffer, pusher, roots, kind });
                    records.list.set_len(len + 1);
                    (*frame.as_ptr()).prev = prev;
                    frame
                },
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
        let pop = |records: &mut Records| match records.list.split_last() {
            Some((top, outer)) if top.frame.as_ptr() == frame => records.list.truncate(outer.len()),
            _ => unlink(records, frame, caller),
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
            while records.list.pop_if(|top| !liveness::is_live(top, caller)).is_some() {}
            records.list.last().map(|&record| Handler::new(self, record))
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
            records.list.iter().rev().take_while(inner).any(Record::is_rust)
        };
        // SAFETY: the closure neither reenters nor jumps.
        unsafe { records::with(self.0, search) }
    }

    /// Drops the handlers inside `frame`, and with `inclusive` that one too.
    #[inline(always)]
    pub(super) fn unwind_to(self, frame: NonNull<Frame>, inclusive: bool) {
        let truncate = |records: &mut Records| {
            if let Some(index) = records.position(frame.as_ptr()) {
                records.list.truncate(index + usize::from(!inclusive));
            }
        };
        // SAFETY: the closure neither reenters nor jumps.
        unsafe { records::with(self.0, truncate) }
    }
}

#[cold]
fn unlink(records: &mut Records, frame: *mut Frame, caller: Caller) {
    let Some(index) = records.position(frame) else { return };
    let prev = records.list[index].prev;
    records.remove_from(index, |record| record.frame.as_ptr() == frame || record.is_below(caller));
    if let Some(inner) = records.list.get_mut(index)
        && liveness::is_live(inner, caller)
    {
        inner.prev = prev;
        // SAFETY: a frame is valid while it is pushed and its function runs.
        unsafe { (*inner.frame.as_ptr()).prev = prev };
    }
}
