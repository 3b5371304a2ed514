//! What a thread has on its stack that the collector, and a non-local jump, must know about.

use super::Error;
use super::calls::CallFrame;
use crate::AbiLayout;
use alloc::format;
use core::cell::Cell;
use core::ffi::c_void;
use core::ptr;

/// The roots of one function call, linked into its thread's shadow stack.
#[derive(AbiLayout, Debug)]
#[repr(C)]
#[abi(rename = "RtRootFrame")]
pub struct RootFrame {
    /// The frame below, or null.
    pub prev: *mut RootFrame,
    /// How many slots there are.
    pub slot_count: u32,
    /// Zero.
    pub reserved: u32,
    /// The slots. Each holds null, an object, or an address outside the heap.
    pub slots: *mut *mut c_void,
}

/// A thread's shadow stack.
#[derive(AbiLayout, Debug)]
#[repr(C)]
#[abi(rename = "RtThreadState")]
pub struct RootStack {
    /// The innermost frame, or null.
    pub roots_top: Cell<*mut RootFrame>,
}

/// The state has no destructor, so it costs no check to reach and stays usable during thread exit.
#[derive(Debug)]
pub(super) struct Shadow {
    pub(super) roots: RootStack,
    /// The buffer of source-level call frames, which `calls` owns.
    pub(super) calls: Cell<*mut [CallFrame]>,
    /// How many source-level call frames are pushed.
    pub(super) call_depth: Cell<usize>,
    /// Open scopes, of any heap.
    pub(super) scopes: Cell<u32>,
    /// Running collections, of any heap. They nest when a destructor uses another heap.
    pub(super) collections: Cell<u32>,
}

pub(super) const NO_CALLS: *mut [CallFrame] = ptr::slice_from_raw_parts_mut(ptr::dangling_mut(), 0);

std::thread_local! {
    pub(super) static SHADOW: Shadow = const {
        Shadow {
            roots: RootStack { roots_top: Cell::new(ptr::null_mut()) },
            calls: Cell::new(NO_CALLS),
            call_depth: Cell::new(0),
            scopes: Cell::new(0),
            collections: Cell::new(0),
        }
    };
}

/// Shows `visit` what each slot of each root frame holds.
#[inline(always)]
pub(super) fn for_each_root(mut visit: impl FnMut(*mut c_void)) -> Result<(), Error> {
    let mut next = SHADOW.with(|shadow| shadow.roots.roots_top.get());
    // A frame that is pushed twice closes a loop. Any loop comes back to a frame that was noted at
    // a power of two.
    let (mut noted, mut depth) = (ptr::null_mut(), 0_usize);
    // SAFETY: whoever links a frame promises that it, and its slots, stay valid until it is popped.
    while let Some(frame) = unsafe { next.as_ref() } {
        if next == noted {
            return Err(Error::Corrupt(format!("the root frame at {next:p} was pushed twice")));
        }
        if frame.slots.is_null() && frame.slot_count > 0 {
            return Err(Error::Corrupt(format!("the root frame at {next:p} has null slots")));
        }
        depth += 1;
        if depth.is_power_of_two() {
            noted = next;
        }
        // SAFETY: as above.
        (0..frame.slot_count as usize)
            .for_each(|index| visit(unsafe { frame.slots.add(index).read() }));
        next = frame.prev;
    }
    Ok(())
}

/// The state of a thread at the place where a jump will land. At most 24 bytes.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(crate) struct Checkpoint {
    roots_top: *mut RootFrame,
    call_depth: usize,
    scopes: u32,
    collections: u32,
}

/// Rust frames that a jump must not cross, because they have work left to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// `Heap::enter` was called after the checkpoint and has not returned.
    OpenScope,
    /// A collection began after the checkpoint: the caller is a destructor or a trace function.
    Collection,
}

impl Checkpoint {
    /// What lies between the caller and this checkpoint, if a jump back to it is not allowed.
    #[inline]
    pub(crate) fn obstacle(self) -> Option<Obstacle> {
        let now = checkpoint();
        if now.collections > self.collections {
            Some(Obstacle::Collection)
        } else if now.scopes > self.scopes {
            Some(Obstacle::OpenScope)
        } else {
            None
        }
    }
}

/// Records the state of this thread.
#[inline]
pub(crate) fn checkpoint() -> Checkpoint {
    SHADOW.with(|shadow| Checkpoint {
        roots_top: shadow.roots.roots_top.get(),
        call_depth: shadow.call_depth.get(),
        scopes: shadow.scopes.get(),
        collections: shadow.collections.get(),
    })
}

/// Pops the root frames and call frames that were pushed after `checkpoint`.
///
/// # Safety
///
/// The checkpoint was taken on this thread, and the root frames pushed before it are still alive.
#[inline]
pub(crate) unsafe fn restore(checkpoint: Checkpoint) {
    SHADOW.with(|shadow| {
        shadow.roots.roots_top.set(checkpoint.roots_top);
        // Never upwards: call frames that were popped are gone.
        shadow.call_depth.set(checkpoint.call_depth.min(shadow.call_depth.get()));
    });
}
