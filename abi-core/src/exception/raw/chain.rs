//! Pushing and popping handlers.

use super::records::{self, Kind, Record};
use super::{Caller, Frame, Handler, liveness};
use crate::gc::shadow;
use alloc::vec::Vec;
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
        unsafe { self.push_as(Kind::Compiled, frame, caller) }
    }

    /// Pushes a frame that the runtime owns for `caller`, and that a throw leaves on the chain.
    ///
    /// # Safety
    ///
    /// `frame` and its buffer are valid while the chain [contains](Self::contains) the frame.
    /// Before anything throws, `setjmp` fills the buffer with the context of `caller`.
    #[inline(always)]
    pub unsafe fn push_retained(self, frame: NonNull<Frame>, caller: Caller) {
        // SAFETY: the caller's promise.
        unsafe { self.push_as(Kind::Retained, frame, caller) }
    }

    /// # Safety
    ///
    /// `frame` is valid, and is what `kind` says.
    #[inline(always)]
    pub(super) unsafe fn push_as(self, kind: Kind, frame: NonNull<Frame>, caller: Caller) {
        // A live outer handler was pushed from higher up the stack than the new frame.
        let reach = match kind {
            Kind::Retained => caller.stack_pointer,
            _ => caller.stack_pointer.max(frame.addr().get()),
        };
        let push = |records: &mut Vec<Record>| {
            let suspect = records.last().is_some_and(|top| top.pusher.stack_pointer <= reach);
            if suspect || records.len() == records.capacity() {
                // SAFETY: the caller's promise.
                return unsafe { sweep_and_append(records, kind, frame, caller, reach) };
            }
            // SAFETY: the caller's promise, and there is room.
            unsafe { append(records, kind, frame, caller) }
        };
        // SAFETY: the closure neither reenters nor jumps.
        unsafe { records::with(self.0, push) }
    }

    /// Takes `frame` off the chain, from any depth. A frame that is not on it is ignored.
    ///
    /// # Safety
    ///
    /// `frame` is not one that [`catch`](Self::catch) or [`shield`](Self::shield) pushed.
    #[inline(always)]
    pub unsafe fn pop(self, frame: *mut Frame, caller: Caller) {
        let pop = |records: &mut Vec<Record>| {
            if records.pop_if(|top| top.frame.as_ptr() == frame).is_none() {
                unlink(records, frame, caller);
            }
        };
        // SAFETY: the closure neither reenters nor jumps.
        unsafe { records::with(self.0, pop) }
    }

    /// Whether `frame` is on the chain. It is quickest for the innermost ones.
    #[inline]
    pub fn contains(self, frame: *mut Frame) -> bool {
        // SAFETY: the closure neither reenters nor jumps.
        unsafe { records::with(self.0, |records| position(records, frame).is_some()) }
    }

    /// The handler that a throw from `caller` reaches: the innermost whose function still runs.
    ///
    /// # Safety
    ///
    /// `caller` is that of a call which has not returned.
    pub unsafe fn handler(self, caller: Caller) -> Option<Handler> {
        let find = |records: &mut Vec<Record>| {
            while records.pop_if(|top| !liveness::is_live(top, caller)).is_some() {}
            records.last().map(|&record| Handler::new(self, record))
        };
        // SAFETY: the closure neither reenters nor jumps.
        unsafe { records::with(self.0, find) }
    }

    pub(super) fn other(self) -> Self {
        if self == Self::PRIMARY { Self::SECONDARY } else { Self::PRIMARY }
    }

    /// Whether a jump to `place` would abandon a `catch` or a `shield` of this chain.
    pub(super) fn has_rust_frame_below(self, place: Caller) -> bool {
        let search = |records: &mut Vec<Record>| {
            let inner = |record: &&Record| record.pusher.stack_pointer < place.stack_pointer;
            records.iter().rev().take_while(inner).any(Record::is_rust)
        };
        // SAFETY: the closure neither reenters nor jumps.
        unsafe { records::with(self.0, search) }
    }

    /// Drops the handlers inside `frame`, and with `inclusive` that one too.
    #[inline(always)]
    pub(super) fn unwind_to(self, frame: NonNull<Frame>, inclusive: bool) {
        let truncate = |records: &mut Vec<Record>| {
            if let Some(index) = position(records, frame.as_ptr()) {
                records.truncate(index + usize::from(!inclusive));
            }
        };
        // SAFETY: the closure neither reenters nor jumps.
        unsafe { records::with(self.0, truncate) }
    }
}

#[inline(always)]
fn position(records: &[Record], frame: *mut Frame) -> Option<usize> {
    records.iter().rposition(|record| record.frame.as_ptr() == frame)
}

/// # Safety
///
/// `frame` is valid, and `records` has spare capacity.
#[inline(always)]
unsafe fn append(records: &mut Vec<Record>, kind: Kind, frame: NonNull<Frame>, pusher: Caller) {
    let len = records.len();
    let prev = records.last().map_or(ptr::null_mut(), |top| top.frame.as_ptr());
    // SAFETY: the caller's promise.
    unsafe {
        let buffer = (*frame.as_ptr()).jmp_buf_addr.addr();
        let record = Record { frame, prev, buffer, pusher, roots: shadow::checkpoint(), kind };
        records.as_mut_ptr().add(len).write(record);
        records.set_len(len + 1);
        (*frame.as_ptr()).prev = prev;
    }
}

/// Forgets the frames that were left behind below `reach`, so that a loop which never pops does
/// not pile them up, and then appends.
///
/// # Safety
///
/// `frame` is valid.
#[inline(never)]
unsafe fn sweep_and_append(
    records: &mut Vec<Record>,
    kind: Kind,
    frame: NonNull<Frame>,
    caller: Caller,
    reach: usize,
) {
    let outer = records.iter().rposition(|record| record.pusher.stack_pointer > reach);
    let suspects = outer.map_or(0, |index| index + 1)..;
    records.extract_if(suspects, |old| old.frame == frame || old.is_below(caller)).for_each(drop);
    records::reserve(records);
    // SAFETY: the caller's promise, and there is room now.
    unsafe { append(records, kind, frame, caller) }
}

#[cold]
fn unlink(records: &mut Vec<Record>, frame: *mut Frame, caller: Caller) {
    let Some(index) = position(records, frame) else { return };
    let removed = records.remove(index);
    records.extract_if(index.., |inner| inner.is_below(caller)).for_each(drop);
    if let Some(inner) = records.get_mut(index)
        && liveness::is_live(inner, caller)
    {
        inner.prev = removed.prev;
        // SAFETY: a frame is valid while it is pushed and its function runs.
        unsafe { (*inner.frame.as_ptr()).prev = removed.prev };
    }
}
