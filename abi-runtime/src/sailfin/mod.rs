//! The runtime that modules compiled by Sailfin link against. C declares it in `sailfin.h`.
//!
//! It exists on Linux, for x86-64 and AArch64.
//!
//! # Safety
//!
//! Every pointer that a function takes may be null, and is otherwise valid for what its type says.
//! A `char *` string ends in a NUL or is an *immediate*: a code point in place of an address, either
//! below `0x80` or shifted left by 32. An arena from [`sfn_arena_create`] is used by one thread at a
//! time; the global one by any number.

#![cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]

/// Makes the linker take the constructors from the static library along with this module's entry
/// points. They are in the object file that defines `sfn_default_arena`.
macro_rules! link_constructors {
    () => {
        std::arch::global_asm!(".globl sfn_default_arena");
    };
}

mod allocator;
mod append;
mod arena;
mod arena_aliases;
mod array;
mod character;
mod closure;
mod context;
mod count;
mod frame;
mod future;
mod hash;
mod print;
mod process;
mod program;
mod startup;
mod string;
mod text;
mod types;

pub use allocator::*;
pub use append::*;
pub use arena::*;
pub use arena_aliases::*;
pub use array::*;
pub use character::*;
pub use closure::{Arguments, Callback};
pub use context::*;
pub use count::*;
pub use frame::*;
pub use future::*;
pub use hash::{ABI_HASH, ABI_VERSION, LAYOUT_STRING};
pub use print::*;
pub use program::*;
pub use startup::sfn_default_arena;
pub use string::*;
pub use types::*;

use abi_core::exception::raw::Frame;

abi_core::abi! {
    /// The runtime that modules compiled by Sailfin link against.
    pub ABI {
        name: "sailfin",
        version: 1,
        types: [
            SfnString, SfnArray, SfnSlice, SfnDynamic, SfnClosure, SfnArenaMark,
            Frame as SfnExceptionFrame,
        ],
        functions: [
            sailfin_runtime_alloc_struct, sailfin_runtime_free, sailfin_runtime_mark_persistent,

            sfn_arena_create, sfn_arena_destroy, sfn_arena_global, sfn_arena_enabled,
            sfn_arena_alloc, sfn_arena_realloc, sfn_arena_reset, sfn_arena_mark, sfn_arena_rewind,
            sailfin_intrinsic_runtime_arena_mark, sailfin_intrinsic_runtime_arena_rewind,
            sfn_arena_sfn_create, sfn_arena_sfn_destroy,
            sfn_arena_sfn_alloc, sfn_arena_sfn_realloc, sfn_arena_sfn_reset,

            sfn_str_len, sfn_str_eq, sfn_str_slice, sfn_str_repeat,
            sfn_str_starts_with, sfn_str_ends_with, sfn_str_contains,
            sfn_str_concat, sfn_str_concat_arena, sailfin_runtime_string_concat,
            sfn_str_append, sfn_str_append_arena,
            sfn_str_grapheme_at, sfn_str_grapheme_count, sfn_str_codepoint, sfn_number_to_str,

            sfn_array_push_string, sfn_array_push_slot, sfn_array_concat,
            sailfin_runtime_bounds_check, sailfin_runtime_copy_bytes,

            sfn_rc_release, sfn_rc_sfn_alloc, sfn_rc_sfn_retain, sfn_rc_sfn_release,

            sailfin_runtime_try_enter, sailfin_runtime_try_leave,
            sailfin_runtime_throw, sailfin_runtime_take_exception,

            sfn_exception_push_frame, sfn_exception_pop_frame, sfn_try_enter, sfn_try_leave,
            sfn_throw, sfn_take_exception,
            sfn_exception_alloc_frame, sfn_exception_free_frame, sfn_exception_frame_head,

            runtime_assert_fail_fn, sailfin_runtime_raise_value_error,

            sfn_print, sfn_print_err, sfn_print_info, sfn_print_warn, sfn_print_error,
            sailfin_runtime_log_execution,

            sailfin_runtime_spawn_int, sailfin_runtime_spawn_int_ctx,
            sailfin_runtime_await_int,
            sailfin_runtime_spawn_number, sailfin_runtime_spawn_number_ctx,
            sailfin_runtime_await_number,
            sailfin_runtime_spawn_bool, sailfin_runtime_spawn_bool_ctx,
            sailfin_runtime_await_bool,
            sailfin_runtime_spawn_string, sailfin_runtime_spawn_string_ctx,
            sailfin_runtime_await_string,
            sailfin_runtime_spawn_ptr, sailfin_runtime_spawn_ptr_ctx,
            sailfin_runtime_await_ptr,
            sailfin_runtime_spawn_void, sailfin_runtime_spawn_void_ctx,
            sailfin_runtime_await_void,

            sailfin_runtime_argv_to_string_array, sailfin_runtime_panic_emit,
            sfn_type_register, sfn_sleep,
            sfn_exe_path, sfn_binary_dir, sfn_resolve_runtime_root,
        ],
        statics: [sfn_default_arena],
    }
}
