//! What a thread has on its stack that the collector, and a non-local jump, must know about.

use core::cell::Cell;
use core::ffi::c_void;
use core::ptr;

/// The state has no destructor, so it costs no check to reach and stays usable during thread exit.
#[derive(Debug)]
pub(super) struct Shadow {
    /// The innermost root frame.
    pub(super) roots_top: Cell<*mut c_void>,
    /// How many source-level call frames are pushed.
    pub(super) call_depth: Cell<usize>,
    /// Open scopes, of any heap.
    pub(super) scopes: Cell<u32>,
    /// Running collections, of any heap. They nest when a destructor uses another heap.
    pub(super) collections: Cell<u32>,
}

std::thread_local! {
    pub(super) static SHADOW: Shadow = const {
        Shadow {
            roots_top: Cell::new(ptr::null_mut()),
            call_depth: Cell::new(0),
            scopes: Cell::new(0),
            collections: Cell::new(0),
        }
    };
}

/// The state of a thread at the place where a jump will land. At most 24 bytes.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(crate) struct Checkpoint {
    roots_top: *mut c_void,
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
        roots_top: shadow.roots_top.get(),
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
        shadow.roots_top.set(checkpoint.roots_top);
        // Never upwards: call frames that were popped are gone.
        shadow.call_depth.set(checkpoint.call_depth.min(shadow.call_depth.get()));
    });
}
