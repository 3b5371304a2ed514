//! What a thread has on its stack that a non-local jump must put back.

use super::calls::CallFrame;
use crate::gc::collect::activity::ACTIVITY;
use crate::gc::collect::frames::{RootFrame, RootStack};
use alloc::boxed::Box;
use core::cell::Cell;
use core::ptr;

/// The state has no destructor, so it costs no check to reach and stays usable during thread exit.
#[derive(Debug)]
pub(super) struct Shadow {
    pub(super) roots: RootStack,
    /// The buffer of source-level call frames, which `calls` owns.
    pub(super) calls: Cell<*mut [CallFrame]>,
    /// How many source-level call frames are pushed.
    pub(super) call_depth: Cell<usize>,
}

pub(super) const NO_CALLS: *mut [CallFrame] = ptr::slice_from_raw_parts_mut(ptr::dangling_mut(), 0);

crate::system::lasting_locals! {
    pub(super) static SHADOW: Shadow = const {
        Shadow {
            roots: RootStack { roots_top: Cell::new(ptr::null_mut()) },
            calls: Cell::new(NO_CALLS),
            call_depth: Cell::new(0),
        }
    };
}

/// Frees the buffer of call frames, if none is pushed.
pub(super) fn free_unused_calls() {
    SHADOW.with(|shadow| {
        if shadow.call_depth.get() == 0 {
            // SAFETY: the buffer is an empty slice or a leaked `Box`, and holds no frame in use.
            drop(unsafe { Box::from_raw(shadow.calls.replace(NO_CALLS)) });
        }
    });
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
        scopes: ACTIVITY.with(|activity| activity.scopes.get()),
        collections: ACTIVITY.with(|activity| activity.collections.get()),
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
