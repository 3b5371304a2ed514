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

mod array;
mod descriptor;
mod file;
mod inheritance;
mod math;
mod numeric;

pub use abi_core::gc::raw::{
    Cursor as RtCursor, RootFrame as RtRootFrame, RootStack as RtThreadState,
};
pub use abi_core::gc::{ObjectHeader as RtObjHeader, ObjectType as RtType, TraceFn as RtTraceFn};
pub use abi_runtime_niflheim_base::{
    boxed::*, generations::*, io::*, map::*, roots::*, string::*, trace::*, vector::*,
};
pub use cast::{rt_checked_cast, rt_obj_same_type};
pub use heap::{
    RT_CURSOR_COUNT, rt_alloc_obj, rt_gc_collect, rt_gc_set_limit, rt_gc_set_pacing, rt_init,
    rt_shutdown, rt_thread_cursors, rt_thread_state,
};
pub use panic::{rt_panic, rt_panic_bad_cast, rt_panic_null_deref, rt_panic_oom};
pub use stats::{RtExtendedGcStats, RtGcStats, rt_gc_get_extended_stats, rt_gc_get_stats};
pub use {array::*, descriptor::*, file::*, inheritance::*, math::*, numeric::*};

use abi_core::{abi, export};
use abi_runtime_niflheim_base::{cast, heap, panic, stack, stats};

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
/// In a type's `flags`: the slots of an object never change once it is filled. See `rt_gc_use_declarations`.
#[export]
pub const RT_TYPE_FLAG_IMMUTABLE: u32 = RtType::IMMUTABLE;
/// In a type's `flags`: stores into its objects call `rt_write_barrier`. See `rt_gc_use_declarations`.
#[export]
pub const RT_TYPE_FLAG_BARRIER: u32 = RtType::BARRIER;
/// In a type's `flags`: it was declared in Rust. Never set this bit, or change a type that has it.
#[export]
pub const RT_TYPE_FLAG_RUST: u32 = RtType::RUST;

abi! {
    /// The Niflheim v0.1 runtime. Any function that allocates may collect.
    pub ABI {
        name: "niflheim",
        version: 1,
        types: [
            RtObjHeader, RtTraceFn as RtTraceFn, RtArrayObject, RtStr, RtVec, RtMap,
            RtBoxI64, RtBoxU64, RtBoxU8, RtBoxBool, RtBoxDouble,
        ],
        functions: [
            rt_init, rt_shutdown, rt_thread_state, rt_thread_cursors, rt_alloc_obj,
            rt_gc_collect, rt_gc_set_limit, rt_gc_set_pacing,
            rt_gc_use_declarations, rt_write_barrier, rt_gc_set_max_pause, rt_gc_collect_for,
            rt_gc_get_stats, stats::wrappable_stats, rt_gc_get_extended_stats,
            rt_gc_register_global_root, rt_gc_unregister_global_root,
            rt_root_frame_init, rt_root_slot_store, rt_root_slot_load, rt_push_roots, rt_pop_roots,
            rt_checked_cast, rt_checked_cast_to_ancestor, rt_is_instance_of_type, rt_obj_same_type,
            rt_panic, rt_panic_null_deref, rt_panic_bad_cast, rt_panic_oom,
            rt_trace_push, rt_trace_set_location, rt_trace_pop,
            rt_read, rt_write,
            rt_array_new_i64, rt_array_new_u64, rt_array_new_u8,
            rt_array_new_bool, rt_array_new_double, rt_array_new_ref,
            rt_array_get_i64, rt_array_get_u64, rt_array_get_u8,
            rt_array_get_bool, rt_array_get_double, rt_array_get_ref,
            rt_array_set_i64, rt_array_set_u64, rt_array_set_u8,
            rt_array_set_bool, rt_array_set_double, rt_array_set_ref,
            rt_array_slice_i64, rt_array_slice_u64, rt_array_slice_u8,
            rt_array_slice_bool, rt_array_slice_double, rt_array_slice_ref,
            rt_array_set_slice_i64, rt_array_set_slice_u64, rt_array_set_slice_u8,
            rt_array_set_slice_bool, rt_array_set_slice_double, rt_array_set_slice_ref,
            rt_array_len, rt_array_data_ptr, rt_array_from_bytes_u8, rt_checked_cast_array_kind,
            rt_panic_null_term_array, rt_panic_array_api_null_object,
            rt_panic_array_get_out_of_bounds, rt_panic_array_set_out_of_bounds,
            rt_file_stdin_handle, rt_file_open_for_read, rt_file_try_open_for_read, rt_file_close,
            rt_file_read_u8_array, rt_file_write_all, rt_write_u8_array,
            rt_cast_u64_to_double, rt_cast_double_to_i64, rt_cast_double_to_u64, rt_cast_double_to_u8,
            rt_panic_invalid_shift_count,
            rt_math_sin, rt_math_cos, rt_math_tan, rt_math_asin, rt_math_acos, rt_math_atan,
            rt_math_exp, rt_math_log, rt_math_log10, rt_math_sqrt, rt_math_cbrt,
            rt_math_floor, rt_math_ceil, rt_math_round, rt_math_trunc, rt_math_abs,
            rt_math_atan2, rt_math_pow, rt_math_hypot, rt_math_min, rt_math_max,
            rt_math_is_nan, rt_math_is_infinite,
            rt_str_from_bytes, rt_str_len, rt_str_get_u8, rt_str_concat, rt_str_equals,
            rt_vec_new, rt_vec_len, rt_vec_push, rt_vec_pop, rt_vec_get, rt_vec_set,
            rt_map_new, rt_map_len, rt_map_put, rt_map_get, rt_map_contains, rt_map_remove,
            rt_box_new_i64, rt_box_new_u64, rt_box_new_u8, rt_box_new_bool, rt_box_new_double,
            rt_box_get_i64, rt_box_get_u64, rt_box_get_u8, rt_box_get_bool, rt_box_get_double,
        ],
        statics: [
            rt_type_array_primitive_desc, rt_type_array_reference_desc,
            RT_TYPE_STR, RT_TYPE_VEC, RT_TYPE_MAP,
            RT_TYPE_BOX_I64, RT_TYPE_BOX_U64, RT_TYPE_BOX_U8, RT_TYPE_BOX_BOOL, RT_TYPE_BOX_DOUBLE,
        ],
        constants: [
            RT_CURSOR_COUNT, RT_GC_FLAG_MARKED, RT_GC_FLAG_PINNED,
            RT_TYPE_FLAG_HAS_REFS, RT_TYPE_FLAG_VARIABLE_SIZE, RT_TYPE_FLAG_LEAF, RT_TYPE_FLAG_RUST,
            RT_TYPE_FLAG_IMMUTABLE, RT_TYPE_FLAG_BARRIER,
        ],
    }
}
