//! What differs by system, with one file for each.
//!
//! A file takes everything from the one that it builds on, and redefines what it can do better:
//!
//! | File | Builds on | For |
//! |---|---|---|
//! | `bare` | | An allocator and nothing else |
//! | `hosted` | `bare` | `std` |
//! | `wasm` | `hosted` | WebAssembly without WASI, whose `std` has no clock and no C library |
//! | `windows` | `hosted` | |
//! | `unix` | `hosted` | |
//! | `linux` | `unix` | |

#![allow(unused, reason = "what one file redefines goes unused in another")]

mod bare;
#[cfg(feature = "std")]
mod hosted;
#[cfg(all(feature = "std", target_os = "linux"))]
mod linux;
#[cfg(all(feature = "alloc", not(feature = "std")))]
mod sorted_map;
#[cfg(all(feature = "std", unix))]
mod unix;
#[cfg(all(feature = "std", target_os = "unknown"))]
mod wasm;
#[cfg(all(feature = "std", windows))]
mod windows;

core::cfg_select! {
    not(feature = "std") => { pub(crate) use bare::*; }
    target_os = "linux" => { pub(crate) use linux::*; }
    unix => { pub(crate) use unix::*; }
    windows => { pub(crate) use windows::*; }
    target_os = "unknown" => { pub(crate) use wasm::*; }
    _ => { pub(crate) use hosted::*; }
}
