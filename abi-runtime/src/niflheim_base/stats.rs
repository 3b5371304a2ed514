//! The counters of the heap, in the layouts of both revisions.

use super::stack::realign;
use abi_core::{AbiLayout, Heap, export};

/// The counters of this thread's heap. Sizes include headers.
#[derive(AbiLayout, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
#[abi(size = 32)]
pub struct RtGcStats {
    /// `live_bytes`, plus the objects allocated since, each rounded up to its size class.
    pub allocated_bytes: u64,
    /// The exact size of the objects that survived the last collection.
    pub live_bytes: u64,
    /// The value of `allocated_bytes` at which the next collection falls due.
    pub next_gc_threshold: u64,
    /// The objects that are allocated, reachable or not.
    pub tracked_object_count: u64,
}

/// The counters as revision 6dab8b9 lays them out.
#[derive(AbiLayout, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
#[abi(size = 48)]
pub struct RtExtendedGcStats {
    /// The counters.
    pub base: RtGcStats,
    /// Whether upstream's validation set is compiled in: always 0.
    pub validation_enabled: u64,
    /// Whether it is active: always 0.
    pub validation_active: u64,
}

/// The counters of this thread's heap. Rust and the header call `rt_gc_get_stats` by this name, so
/// that their 32 bytes are not overrun in a link with `--wrap=rt_gc_get_stats`.
#[export(name = "rt_gc_get_base_stats")]
pub extern "C" fn rt_gc_get_stats() -> RtGcStats {
    let _stack = realign();
    let stats = Heap::shared().stats();
    RtGcStats {
        allocated_bytes: stats.allocated_bytes as u64,
        live_bytes: stats.live_bytes as u64,
        next_gc_threshold: stats.threshold_bytes as u64,
        tracked_object_count: stats.objects as u64,
    }
}

/// The counters of this thread's heap.
#[export(name = "rt_gc_get_stats")]
pub extern "C" fn wrappable_stats() -> RtGcStats {
    let _stack = realign();
    rt_gc_get_stats()
}

/// What `rt_gc_get_stats` becomes in a link with `--wrap=rt_gc_get_stats`.
#[export(name = "__wrap_rt_gc_get_stats")]
pub extern "C" fn rt_gc_get_extended_stats() -> RtExtendedGcStats {
    let _stack = realign();
    RtExtendedGcStats { base: rt_gc_get_stats(), validation_enabled: 0, validation_active: 0 }
}
