//! The Niflheim v0.1 runtime: a collected heap with exact roots, for compiled code.
//!
//! The heap is the thread's [`Heap::shared`](abi_core::Heap::shared), so Rust and C can hold each
//! other's objects. `include/niflheim.h` declares everything here.
//!
//! # Safety
//!
//! The entry points share one contract. A pointer argument is null or valid for what the function
//! does with it, an object argument is allocated, and a type outlives its objects. Any function that
//! allocates may collect, so each object that the caller uses afterwards is in a root.

#![expect(clippy::missing_safety_doc, reason = "the docs become C comments; the contract is above")]

mod boxed;
mod cast;
mod heap;
mod io;
mod map;
mod panic;
mod roots;
mod storage;
mod string;
mod vector;

pub use abi_core::gc::raw::{
    Cursor as RtCursor, RootFrame as RtRootFrame, RootStack as RtThreadState,
};
pub use abi_core::gc::{ObjectHeader as RtObjHeader, ObjectType as RtType, TraceFn as RtTraceFn};
pub use {boxed::*, cast::*, heap::*, io::*, map::*, panic::*, roots::*, string::*, vector::*};

use abi_core::{abi, export};

/// In `gc_flags`: reserved. Marks are kept apart from objects, so the bit is never set.
#[export]
pub const RT_GC_FLAG_MARKED: u32 = 1;
/// In `gc_flags`: the object is a root. Clients set and clear the bit themselves.
#[export]
pub const RT_GC_FLAG_PINNED: u32 = RtObjHeader::PINNED;
/// In a type's `flags`: its objects have slots.
#[export]
pub const RT_TYPE_FLAG_HAS_REFS: u32 = RtType::HAS_REFS;
/// In a type's `flags`: its objects differ in size.
#[export]
pub const RT_TYPE_FLAG_VARIABLE_SIZE: u32 = RtType::VARIABLE_SIZE;
/// In a type's `flags`: its objects have no slots.
#[export]
pub const RT_TYPE_FLAG_LEAF: u32 = RtType::LEAF;
/// In a type's `flags`: it was declared in Rust. Never set this bit, or change a type that has it.
#[export]
pub const RT_TYPE_FLAG_RUST: u32 = RtType::RUST;

abi! {
    /// The Niflheim v0.1 runtime. Any function that allocates may collect.
    pub ABI {
        name: "niflheim",
        version: 1,
        types: [
            RtObjHeader, RtTraceFn as RtTraceFn, RtStr, RtVec, RtMap,
            RtBoxI64, RtBoxU64, RtBoxU8, RtBoxBool, RtBoxDouble,
        ],
        functions: [
            rt_init, rt_shutdown, rt_thread_state, rt_thread_cursors, rt_alloc_obj,
            rt_gc_collect, rt_gc_get_stats, rt_gc_set_limit, rt_gc_set_pacing,
            rt_gc_register_global_root, rt_gc_unregister_global_root,
            rt_root_frame_init, rt_root_slot_store, rt_root_slot_load, rt_push_roots, rt_pop_roots,
            rt_checked_cast, rt_obj_same_type,
            rt_panic, rt_panic_null_deref, rt_panic_bad_cast, rt_panic_oom,
            rt_trace_push, rt_trace_set_location, rt_trace_pop,
            rt_read, rt_write,
            rt_str_from_bytes, rt_str_len, rt_str_get_u8, rt_str_concat, rt_str_equals,
            rt_vec_new, rt_vec_len, rt_vec_push, rt_vec_pop, rt_vec_get, rt_vec_set,
            rt_map_new, rt_map_len, rt_map_put, rt_map_get, rt_map_contains, rt_map_remove,
            rt_box_new_i64, rt_box_new_u64, rt_box_new_u8, rt_box_new_bool, rt_box_new_double,
            rt_box_get_i64, rt_box_get_u64, rt_box_get_u8, rt_box_get_bool, rt_box_get_double,
        ],
        statics: [
            RT_TYPE_STR, RT_TYPE_VEC, RT_TYPE_MAP,
            RT_TYPE_BOX_I64, RT_TYPE_BOX_U64, RT_TYPE_BOX_U8, RT_TYPE_BOX_BOOL, RT_TYPE_BOX_DOUBLE,
        ],
        constants: [
            RT_CURSOR_COUNT, RT_GC_FLAG_MARKED, RT_GC_FLAG_PINNED,
            RT_TYPE_FLAG_HAS_REFS, RT_TYPE_FLAG_VARIABLE_SIZE, RT_TYPE_FLAG_LEAF, RT_TYPE_FLAG_RUST,
        ],
    }
}
