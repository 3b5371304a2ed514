//! What the heaps of a thread are in the middle of, which a non-local jump must not cut short.

use core::cell::Cell;

/// It has no destructor, so it costs no check to reach and stays usable during thread exit.
pub(crate) struct Activity {
    /// Open scopes, of any heap.
    pub(crate) scopes: Cell<u32>,
    /// Running collections, of any heap. They nest when a destructor uses another heap.
    pub(crate) collections: Cell<u32>,
}

#[cfg(feature = "std")]
crate::system::lasting_locals! {
    pub(crate) static ACTIVITY: Activity =
        const { Activity { scopes: Cell::new(0), collections: Cell::new(0) } };
}

/// Changes this thread's counts. Without `std` nothing jumps, and none are kept.
#[inline(always)]
pub(crate) fn note(change: impl FnOnce(&Activity)) {
    #[cfg(feature = "std")]
    ACTIVITY.with(change);
}
