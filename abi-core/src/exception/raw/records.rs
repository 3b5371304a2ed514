//! Each thread's own list of its handlers.
//!
//! A chain cannot be followed through its frames, because compiled code may return from a `try`
//! without popping, and the frame is then overwritten. A frame also has no room for the state of
//! the shadow stack.

use super::{Caller, Frame, JumpBuffer};
use crate::gc::raw::shadow::{self, Checkpoint};
use crate::system::LateDestructor;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::UnsafeCell;
use core::mem::{self, ManuallyDrop};
use core::ptr::{self, NonNull};

/// Who pushed a frame, which decides what a throw does with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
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
    /// A leaked box, for the owned records of this slot. It stays when the record is popped, so it
    /// is free for reuse at no cost.
    owned: Option<NonNull<OwnedFrame>>,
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
struct OwnedFrame {
    frame: Frame,
    buffer: JumpBuffer,
}

/// One chain of one thread.
pub(super) struct Records {
    /// The first `len` are the chain, outermost first. The rest keep their `owned` boxes.
    slots: Vec<Record>,
    len: usize,
}

impl Records {
    const fn new() -> Self {
        Self { slots: Vec::new(), len: 0 }
    }

    pub(super) fn list(&mut self) -> &mut [Record] {
        &mut self.slots[..self.len]
    }

    #[inline(always)]
    pub(super) fn innermost(&self) -> Option<&Record> {
        self.slots.get(self.len.wrapping_sub(1))
    }

    pub(super) fn position(&mut self, frame: *mut Frame) -> Option<usize> {
        self.list().iter().rposition(|record| record.frame.as_ptr() == frame)
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// Pops the innermost record if it passes `test`, and tells whether it did.
    #[inline(always)]
    pub(super) fn pop_if(&mut self, test: impl FnOnce(&Record) -> bool) -> bool {
        let passes = self.innermost().is_some_and(test);
        if passes {
            self.len -= 1;
        }
        passes
    }

    /// Adds the record of `frame`, or else of an owned frame. Writes that frame's `prev`, and
    /// returns it.
    ///
    /// # Safety
    ///
    /// `frame`, if any, is valid for reads and writes.
    #[inline(always)]
    pub(super) unsafe fn push(
        &mut self,
        kind: Kind,
        frame: Option<NonNull<Frame>>,
        pusher: Caller,
    ) -> NonNull<Frame> {
        // A live outer handler was pushed from higher up the stack than the new one's anchor.
        let is_suspect = |outer: &Record| outer.pusher.stack_pointer <= reach(frame, pusher);
        // SAFETY: both callees need only that `frame` is valid, which this function requires.
        unsafe {
            if !self.innermost().is_some_and(is_suspect)
                && let Some(pushed) = self.try_append(kind, frame, pusher)
            {
                return pushed;
            }
            self.sweep_and_append(frame, pusher, kind)
        }
    }

    /// `None` if there is no vacant slot, or it lacks the owned frame that is needed.
    ///
    /// # Safety
    ///
    /// `frame`, if any, is valid for reads and writes.
    #[inline(always)]
    unsafe fn try_append(
        &mut self,
        kind: Kind,
        frame: Option<NonNull<Frame>>,
        pusher: Caller,
    ) -> Option<NonNull<Frame>> {
        let prev = self.innermost().map_or(ptr::null_mut(), |outer| outer.frame.as_ptr());
        let slot = self.slots.get_mut(self.len)?;
        let frame = frame.or(slot.owned.map(NonNull::cast))?;
        self.len += 1;
        // SAFETY: the frame is the valid argument, or starts the slot's box, which nothing borrows.
        slot.buffer = unsafe {
            (*frame.as_ptr()).prev = prev;
            (*frame.as_ptr()).jmp_buf_addr.addr()
        };
        (slot.frame, slot.prev, slot.pusher, slot.kind) = (frame, prev, pusher, kind);
        slot.roots = shadow::checkpoint();
        Some(frame)
    }

    /// Forgets frames that were left behind, so that a loop which never pops does not pile them up,
    /// and makes room. `extern "C"` cannot unwind, so an entry point reaches it by a tail call.
    ///
    /// # Safety
    ///
    /// `frame`, if any, is valid for reads and writes.
    #[cold]
    #[inline(never)]
    unsafe extern "C" fn sweep_and_append(
        &mut self,
        frame: Option<NonNull<Frame>>,
        pusher: Caller,
        kind: Kind,
    ) -> NonNull<Frame> {
        let reach = reach(frame, pusher);
        let outer = self.list().iter().rposition(|record| record.pusher.stack_pointer > reach);
        let suspects = outer.map_or(0, |index| index + 1);
        self.remove_from(suspects, |old| Some(old.frame) == frame || old.is_below(pusher));
        if self.len == self.slots.len() {
            if FREE_AT_EXIT.try_with(|_| ()).is_err() {
                free_after_thread_locals();
            }
            let vacant = Record {
                frame: NonNull::dangling(),
                prev: ptr::null_mut(),
                buffer: 0,
                pusher,
                roots: shadow::checkpoint(),
                kind,
                owned: None,
            };
            self.slots.resize((2 * self.len).max(16), vacant);
        }
        if frame.is_none() {
            self.slots[self.len].owned.get_or_insert_with(OwnedFrame::leak);
        }
        // SAFETY: `frame`, if any, is valid for reads and writes, as this function requires.
        unsafe { self.try_append(kind, frame, pusher) }.expect("the slot has just been made ready")
    }

    /// Removes the records from `start` on that are `gone`.
    pub(super) fn remove_from(&mut self, start: usize, gone: impl Fn(&Record) -> bool) {
        let mut kept = start;
        for index in start..self.len {
            if !gone(&self.slots[index]) {
                self.slots.swap(kept, index);
                kept += 1;
            }
        }
        self.truncate(kept);
    }
}

/// A push from above this address has swept away any earlier frame in the same place. A frame that
/// is not on the stack may have been pushed from anywhere.
#[inline(always)]
fn reach(frame: Option<NonNull<Frame>>, caller: Caller) -> usize {
    match frame.map(|frame| frame.addr().get()) {
        None => caller.stack_pointer - 1,
        Some(address) if address < caller.stack_pointer => usize::MAX,
        Some(address) => address,
    }
}

impl OwnedFrame {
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
        for owned in self.slots.iter().filter_map(|slot| slot.owned) {
            // SAFETY: each box is in one slot, and the records that refer to it go too.
            drop(unsafe { Box::from_raw(owned.as_ptr()) });
        }
    }
}

const CHAINS: usize = 2;

std::thread_local! {
    // They have no destructor, so a `try` still works in `atexit` and in other destructors.
    static RECORDS: [UnsafeCell<ManuallyDrop<Records>>; CHAINS] =
        const { [const { UnsafeCell::new(ManuallyDrop::new(Records::new())) }; CHAINS] };
    static FREE_AT_EXIT: FreeAtExit = const { FreeAtExit };
}

struct FreeAtExit;

impl Drop for FreeAtExit {
    fn drop(&mut self) {
        for chain in 0..CHAINS {
            // SAFETY: the closure does not come back here.
            drop(unsafe { with(chain, |records| mem::replace(records, Records::new())) });
        }
    }
}

/// For a `try` in a destructor that runs after ours. The C library runs the destructors of its keys
/// last, and again if one is set meanwhile. They are not used from the start because, unlike a
/// thread-local's, they do not keep a shared library loaded.
#[cold]
fn free_after_thread_locals() {
    extern "C" fn free(_: *mut libc::c_void) {
        drop(FreeAtExit);
    }
    static LATE: LateDestructor = LateDestructor::new(free);
    LATE.set_armed(true);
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
