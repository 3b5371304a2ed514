//! The mark-sweep collector.
//!
//! Start at [`Heap`]. Objects never move, and none that a [`Scope`] can reach is freed before it
//! ends, so a [`Gc`] is a plain pointer and a field that changes is a plain `Cell`. An [`Inner`]
//! scope frees garbage meanwhile. [`raw`] is the same collector as compiled code sees it.

// Without `alloc` there is only `Gc`, so that types and their pointer tables still compile. Without
// `std` there is no shared heap, which much of the rest serves.
#![cfg_attr(not(feature = "std"), allow(unused, unreachable_pub, rustdoc::broken_intra_doc_links))]

// Each of these imports only from those before it.
mod object;

mod pointer;

// On any other target a pointer would lie where the tag does.
#[cfg(any(target_pointer_width = "64", target_endian = "little"))]
mod word;

#[cfg(all(feature = "alloc", not(target_pointer_width = "16")))]
mod space;

#[cfg(all(feature = "alloc", not(target_pointer_width = "16")))]
mod collect;

/// The safe API, whose files lie in this folder.
#[cfg(all(feature = "alloc", not(target_pointer_width = "16")))]
#[path = ""]
mod api {
    mod cell;
    mod closure;
    mod entry;
    mod ephemeron;
    mod finalization;
    mod heap;
    mod host;
    mod inner;
    #[cfg(feature = "std")]
    mod interner;
    mod limit;
    #[cfg(feature = "std")]
    mod map;
    mod root;
    mod rooted;
    mod scope;
    mod trait_object;
    mod vec;
    mod weak;
    mod weak_map;

    pub use super::collect::charge::Charge;
    pub use super::collect::error::{AllocError, CastError};
    pub use super::collect::stats::{Collection, CollectionKind, Stats};
    pub use super::collect::verify::Checks;
    pub use cell::{GcCell, GcRefCell};
    pub use closure::GcFn;
    pub use ephemeron::Ephemeron;
    pub use finalization::FinalizationQueue;
    pub use heap::Heap;
    pub use host::{Host, Lent};
    pub use inner::{Inner, Portable, Rebranded, Step};
    #[cfg(feature = "std")]
    pub use interner::Interner;
    #[cfg(feature = "std")]
    pub use map::GcMap;
    pub use root::Root;
    pub use rooted::Rooted;
    pub use scope::Scope;
    pub use trait_object::{GcDyn, TraitObject};
    pub use vec::GcVec;
    pub use weak::Weak;
    pub use weak_map::WeakMap;
}

#[cfg(feature = "std")]
pub mod raw;

#[cfg(all(feature = "alloc", not(target_pointer_width = "16")))]
pub use api::*;
pub use object::{MarkFn, ObjectHeader, ObjectType, Payload, TraceFn};
pub use pointer::Gc;
#[cfg(any(target_pointer_width = "64", target_endian = "little"))]
pub use word::{Unpacked, Word};
