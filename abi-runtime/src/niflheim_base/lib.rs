//! The part of `abi_runtime::niflheim` that needs no arrays: the heap, roots, panics and built-ins.
//!
//! A program may define its own arrays, files or maths. As a crate apart, this one shares no object
//! file with ours, so the linker can take it alone.
//!
//! # Safety
//!
//! The entry points have the contract that the docs of `abi_runtime::niflheim` state.

#![cfg(target_pointer_width = "64")]
#![expect(
    clippy::missing_safety_doc,
    reason = "the docs become C comments; the contract is shared"
)]

pub mod boxed;
pub mod cast;
pub mod generations;
pub mod heap;
pub mod io;
pub mod map;
pub mod panic;
pub mod roots;
pub mod stack;
pub mod stats;
mod storage;
pub mod string;
pub mod system;
pub mod trace;
pub mod vector;

use abi_core::gc::raw::{Cursor as RtCursor, RootFrame as RtRootFrame, RootStack as RtThreadState};
use abi_core::gc::{ObjectHeader as RtObjHeader, ObjectType as RtType};
