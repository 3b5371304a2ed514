//! Each thread's own list of its handlers.
//!
//! A chain cannot be followed through its frames, because compiled code may return from a `try`
//! without popping, and the frame is then overwritten. A frame also has no room for the state of
//! the shadow stack.

use super::{Caller, Frame};
use crate::gc::shadow::Checkpoint;
use alloc::vec::Vec;
use core::cell::UnsafeCell;
use core::mem::ManuallyDrop;
use core::ptr::NonNull;

/// Who pushed a frame, which decides what a throw does with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Compiled code. A throw pops the frame.
    Compiled,
    /// A runtime, for compiled code. The frame is not on the stack, and a throw leaves it pushed.
    Retained,
    /// `Chain::catch`. The frame starts a `Landing`.
    Catch,
    /// `Chain::shield`. A throw must not pass.
    Shield,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Record {
    pub(super) frame: NonNull<Frame>,
    /// What was written to the frame's `prev`.
    pub(super) prev: *mut Frame,
    /// The frame's `jmp_buf_addr` when it was pushed.
    pub(super) buffer: usize,
    pub(super) pusher: Caller,
    pub(super) roots: Checkpoint,
    pub(super) kind: Kind,
}

impl Record {
    pub(super) fn is_rust(&self) -> bool {
        matches!(self.kind, Kind::Catch | Kind::Shield)
    }

    /// An address in the stack frame that the handler needs, unless its frame is on the heap.
    pub(super) fn anchor(&self) -> usize {
        match self.kind {
            Kind::Retained => self.pusher.stack_pointer,
            _ => self.frame.addr().get(),
        }
    }

    /// Whether the stack has shrunk past the handler since it was pushed.
    pub(super) fn is_below(&self, caller: Caller) -> bool {
        (self.pusher.stack_pointer..caller.stack_pointer).contains(&self.anchor())
    }
}

const CHAINS: usize = 2;

std::thread_local! {
    // They have no destructor, so a `try` still works in `atexit` and in other destructors.
    static RECORDS: [UnsafeCell<ManuallyDrop<Vec<Record>>>; CHAINS] =
        const { [const { UnsafeCell::new(ManuallyDrop::new(Vec::new())) }; CHAINS] };
    static FREE_AT_EXIT: FreeAtExit = const { FreeAtExit };
}

struct FreeAtExit;

impl Drop for FreeAtExit {
    fn drop(&mut self) {
        for chain in 0..CHAINS {
            // SAFETY: the closure does not come back here.
            drop(unsafe { with(chain, core::mem::take) });
        }
    }
}

/// Lends this thread's records of one chain, outermost first.
///
/// # Safety
///
/// `action` does not call `with`, and does not jump.
#[inline(always)]
pub(super) unsafe fn with<T>(chain: usize, action: impl FnOnce(&mut Vec<Record>) -> T) -> T {
    let records = RECORDS.with(|chains| chains[chain].get());
    // SAFETY: the cell is this thread's and has no destructor, and no other borrow is open.
    action(unsafe { &mut *records })
}

/// Makes room for one more record.
pub(super) fn reserve(records: &mut Vec<Record>) {
    if records.capacity() == 0 {
        // This fails only while the thread exits, when there is no later moment to free at.
        _ = FREE_AT_EXIT.try_with(|_| ());
        records.reserve(16);
    }
    records.reserve(1);
}
