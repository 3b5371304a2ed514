//! Each thread's own list of its handlers.
//!
//! A chain cannot be followed through its frames, because compiled code may return from a `try`
//! without popping, and the frame is then overwritten. A frame also has no room for the state of
//! the shadow stack.

use super::stack::Stack;
use super::{Caller, Frame, JumpBuffer};
use crate::gc::raw::shadow::{self, Checkpoint};
use crate::thread_exit::LateDestructor;
use alloc::boxed::Box;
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
    owned: Option<NonNull<Owned>>,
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
pub(super) struct Records {
    /// Outermost first.
    pub(super) list: Stack<Record>,
}

impl Records {
    const fn new() -> Self {
        Self { list: Stack::new() }
    }

    pub(super) fn position(&self, frame: *mut Frame) -> Option<usize> {
        self.list.iter().rposition(|record| record.frame.as_ptr() == frame)
    }

    /// Pops the innermost record if it is that of `frame`, and tells whether it was.
    #[inline(always)]
    pub(super) fn pop_innermost(&mut self, frame: *mut Frame) -> bool {
        self.list.pop_if(|top| top.frame.as_ptr() == frame)
    }

    /// The frame for the next record, which is `frame` or else an owned one. `None` if the list
    /// must first be swept or grown.
    #[inline(always)]
    pub(super) fn vacancy(
        &mut self,
        frame: Option<NonNull<Frame>>,
        caller: Caller,
    ) -> Option<NonNull<Frame>> {
        // A live outer handler was pushed from higher up the stack than the new one's anchor.
        let suspect = |top: &Record| match frame {
            Some(frame) => top.pusher.stack_pointer <= reach(frame, caller),
            None => top.pusher.stack_pointer < caller.stack_pointer,
        };
        let owned = self.list.vacant()?.owned;
        if self.list.top().is_some_and(suspect) {
            return None;
        }
        frame.or(owned.map(NonNull::cast))
    }

    /// Adds the record of `frame`, writes the frame's `prev`, and returns the frame.
    ///
    /// # Safety
    ///
    /// `frame` is valid, and the list has a vacant slot.
    #[inline(always)]
    pub(super) unsafe fn append(
        &mut self,
        kind: Kind,
        frame: NonNull<Frame>,
        pusher: Caller,
    ) -> NonNull<Frame> {
        let prev = self.list.top().map_or(ptr::null_mut(), |top| top.frame.as_ptr());
        // SAFETY: the caller's promise.
        let (record, buffer) = unsafe {
            (*frame.as_ptr()).prev = prev;
            (self.list.push(), (*frame.as_ptr()).jmp_buf_addr.addr())
        };
        (record.frame, record.prev, record.buffer) = (frame, prev, buffer);
        (record.pusher, record.kind) = (pusher, kind);
        // In a library, finding a thread-local counts as a call, across which registers are saved.
        // This one comes last, and the slot is found anew, so that it adds none.
        // SAFETY: a record was just pushed.
        let record = unsafe { self.list.reload_top() };
        record.roots = shadow::checkpoint();
        frame
    }

    /// A push that found no [`vacancy`](Self::vacancy). `extern "C"` cannot unwind, so an entry
    /// point reaches it by a tail call.
    ///
    /// # Safety
    ///
    /// `frame` is valid, or `None` for an owned one.
    #[cold]
    #[inline(never)]
    pub(super) unsafe extern "C" fn sweep_and_append(
        &mut self,
        frame: Option<NonNull<Frame>>,
        pusher: Caller,
        kind: Kind,
    ) -> NonNull<Frame> {
        let frame = self.sweep_and_grow(frame, pusher);
        // SAFETY: the frame is the caller's or a box of ours, and the list has grown if it had to.
        unsafe { self.append(kind, frame, pusher) }
    }

    /// Forgets frames that were left behind, so that a loop which never pops does not pile them up.
    fn sweep_and_grow(&mut self, frame: Option<NonNull<Frame>>, caller: Caller) -> NonNull<Frame> {
        let reach = frame.map_or(caller.stack_pointer - 1, |frame| reach(frame, caller));
        let outer = self.list.iter().rposition(|record| record.pusher.stack_pointer > reach);
        let suspects = outer.map_or(0, |index| index + 1);
        self.remove_from(suspects, |old| Some(old.frame) == frame || old.is_below(caller));
        if self.list.vacant().is_none() {
            if FREE_AT_EXIT.try_with(|_| ()).is_err() {
                free_after_thread_locals();
            }
            self.list.grow(Record {
                frame: NonNull::dangling(),
                prev: ptr::null_mut(),
                buffer: 0,
                pusher: caller,
                roots: shadow::checkpoint(),
                kind: Kind::Shield,
                owned: None,
            });
        }
        let slot = self.list.vacant().expect("the list has just grown if it was full");
        frame.unwrap_or_else(|| slot.owned.get_or_insert_with(Owned::leak).cast())
    }

    /// Removes the records from `start` on that are `gone`.
    pub(super) fn remove_from(&mut self, start: usize, gone: impl Fn(&Record) -> bool) {
        let mut kept = start;
        for index in start..self.list.len() {
            if !gone(&self.list[index]) {
                self.list.swap(kept, index);
                kept += 1;
            }
        }
        self.list.truncate(kept);
    }
}

/// A push from above this address has swept away any earlier frame in the same place. A frame that
/// is not on the stack may have been pushed from anywhere.
#[inline(always)]
fn reach(frame: NonNull<Frame>, caller: Caller) -> usize {
    let address = frame.addr().get();
    if address < caller.stack_pointer { usize::MAX } else { address }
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
        for owned in self.list.slots().iter().filter_map(|slot| slot.owned) {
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
    // SAFETY: `free` may run on any thread that exits, and ignores the value.
    unsafe { LATE.arm(ptr::dangling_mut()) };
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
