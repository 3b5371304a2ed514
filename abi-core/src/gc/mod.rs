//! The mark-sweep collector.
//!
//! Start at [`Heap`]. Objects never move, and nothing is freed while a [`Scope`] is open, so a
//! [`Gc`] is a plain pointer and a field that changes is a plain `Cell`. [`raw`] is the same
//! collector as compiled code sees it.

// Without `std` there is no heap: only `Gc`, so that types and their pointer tables still compile.
#![cfg_attr(not(feature = "std"), allow(dead_code, rustdoc::broken_intra_doc_links))]

mod object;
mod object_type;
mod pointer;

pub use object::{ObjectHeader, Payload};
pub use object_type::{MarkFn, ObjectType, TraceFn};
pub use pointer::Gc;

#[cfg(feature = "std")]
mod calls;
#[cfg(feature = "std")]
mod chunk;
#[cfg(feature = "std")]
mod class;
#[cfg(feature = "std")]
mod collector;
#[cfg(feature = "std")]
mod cycle;
#[cfg(feature = "std")]
mod directory;
#[cfg(feature = "std")]
mod error;
#[cfg(feature = "std")]
mod heap;
#[cfg(feature = "std")]
mod large;
#[cfg(feature = "std")]
mod mark;
#[cfg(feature = "std")]
mod pacing;
#[cfg(feature = "std")]
mod pages;
#[cfg(feature = "std")]
mod root;
#[cfg(feature = "std")]
mod rust_type;
#[cfg(feature = "std")]
mod scope;
#[cfg(feature = "std")]
mod shared;
#[cfg(feature = "std")]
mod small;
#[cfg(feature = "std")]
mod stats;
#[cfg(feature = "std")]
mod verify;
#[cfg(feature = "std")]
mod weak;

#[cfg(feature = "std")]
pub mod raw;
#[cfg(feature = "std")]
#[cfg_attr(
    not(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64"))),
    expect(dead_code, reason = "only jumps use checkpoints")
)]
pub(crate) mod shadow;

#[cfg(feature = "std")]
use error::Error;
#[cfg(feature = "std")]
pub(crate) use weak::WeakLayout;
#[cfg(feature = "std")]
pub use {
    error::{AllocError, CastError},
    heap::Heap,
    root::Root,
    scope::Scope,
    stats::Stats,
    verify::Checks,
    weak::Weak,
};
