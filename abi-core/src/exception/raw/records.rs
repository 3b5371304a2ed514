//! Each thread's own list of its handlers.
//!
//! A chain cannot be followed through its frames, because compiled code may return from a `try`
//! without popping, and the frame is then overwritten. A frame also has no room for the state of
//! the shadow stack.

use super::{Caller, Frame, JumpBuffer};
use crate::gc::shadow::Checkpoint;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::UnsafeCell;
use core::mem::ManuallyDrop;
use core::ptr::{self, NonNull};

/// Who pushed a frame, which decides what a throw does with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Compiled code. A throw pops the frame.
    Compiled,
    /// `Chain::push_owned`. The frame is not on the stack, and a throw leaves it pushed.
    Owned,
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
            Kind::Owned => self.pusher.stack_pointer,
            _ => self.frame.addr().get(),
        }
    }

    /// Whether the stack has shrunk past the handler since it was pushed.
    pub(super) fn is_below(&self, caller: Caller) -> bool {
        (self.pusher.stack_pointer..caller.stack_pointer).contains(&self.anchor())
    }
}

/// A frame that the chain owns, and its buffer.
#[repr(C)]
struct Owned {
    frame: Frame,
    buffer: JumpBuffer,
}

/// One chain of one thread.
#[derive(Default)]
pub(super) struct Records {
    /// Outermost first.
    pub(super) list: Vec<Record>,
    /// Leaked boxes. An owned record has the frame at its own index, so dropping the innermost
    /// records frees their frames for reuse at no cost.
    owned: Vec<NonNull<Owned>>,
}

impl Records {
    #[inline(always)]
    pub(super) fn position(&self, frame: *mut Frame) -> Option<usize> {
        self.list.iter().rposition(|record| record.frame.as_ptr() == frame)
    }

    /// Readies the list for one more record, and returns the frame that goes with it: `frame`, or
    /// else an owned one.
    #[inline(always)]
    pub(super) fn prepare(
        &mut self,
        frame: Option<NonNull<Frame>>,
        caller: Caller,
    ) -> NonNull<Frame> {
        // A live outer handler was pushed from higher up the stack than the new one's anchor.
        let suspect = match (self.list.last(), frame) {
            (None, _) => false,
            (Some(top), Some(frame)) => top.pusher.stack_pointer <= reach(frame, caller),
            (Some(top), None) => top.pusher.stack_pointer < caller.stack_pointer,
        };
        match frame.or_else(|| Some(self.owned.get(self.list.len())?.cast())) {
            Some(frame) if !suspect && self.list.len() != self.list.capacity() => frame,
            _ => self.sweep_and_grow(frame, caller),
        }
    }

    /// Forgets frames that were left behind, so that a loop which never pops does not pile them up.
    #[cold]
    fn sweep_and_grow(&mut self, frame: Option<NonNull<Frame>>, caller: Caller) -> NonNull<Frame> {
        let reach = frame.map_or(caller.stack_pointer - 1, |frame| reach(frame, caller));
        let outer = self.list.iter().rposition(|record| record.pusher.stack_pointer > reach);
        let suspects = outer.map_or(0, |index| index + 1);
        self.remove_from(suspects, |old| Some(old.frame) == frame || old.is_below(caller));
        if self.list.capacity() == 0 {
            // This fails only while the thread exits, when there is no later moment to free at.
            _ = FREE_AT_EXIT.try_with(|_| ());
            self.list.reserve(16);
        }
        self.list.reserve(1);
        frame.unwrap_or_else(|| {
            while self.owned.len() <= self.list.len() {
                self.owned.push(Owned::leak());
            }
            self.owned[self.list.len()].cast()
        })
    }

    /// Removes the records from `start` on that are `gone`.
    pub(super) fn remove_from(&mut self, start: usize, gone: impl Fn(&Record) -> bool) {
        let mut kept = start;
        for index in start..self.list.len() {
            if !gone(&self.list[index]) {
                self.list.swap(kept, index);
                if index < self.owned.len() {
                    self.owned.swap(kept, index);
                }
                kept += 1;
            }
        }
        self.list.truncate(kept);
    }
}

/// A push from above this address has swept away any earlier frame in the same place.
#[inline(always)]
fn reach(frame: NonNull<Frame>, caller: Caller) -> usize {
    caller.stack_pointer.max(frame.addr().get())
}

impl Owned {
    fn leak() -> NonNull<Self> {
        let owned = Self { frame: Frame::new(ptr::null_mut()), buffer: JumpBuffer::uninit() };
        let owned = NonNull::from(Box::leak(Box::new(owned)));
        // SAFETY: the box is fresh.
        unsafe { (*owned.as_ptr()).frame = Frame::new(&raw mut (*owned.as_ptr()).buffer) };
        owned
    }
}

impl Drop for Records {
    fn drop(&mut self) {
        // SAFETY: these are boxes, and the records that refer to them go too.
        self.owned.iter().for_each(|owned| drop(unsafe { Box::from_raw(owned.as_ptr()) }));
    }
}

const CHAINS: usize = 2;

std::thread_local! {
    // They have no destructor, so a `try` still works in `atexit` and in other destructors.
    static RECORDS: [UnsafeCell<ManuallyDrop<Records>>; CHAINS] =
        const { [const { UnsafeCell::new(ManuallyDrop::new(Records { list: Vec::new(), owned: Vec::new() })) }; CHAINS] };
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

/// Lends this thread's records of one chain.
///
/// # Safety
///
/// `action` does not call `with`, and does not jump.
#[inline(always)]
pub(super) unsafe fn with<T>(chain: usize, action: impl FnOnce(&mut Records) -> T) -> T {
    let records = RECORDS.with(|chains| chains[chain].get());
    // SAFETY: the cell is this thread's and has no destructor, and no other borrow is open.
    action(unsafe { &mut *records })
}
