//! The Synoema JIT's runtime: tagged words, counted nodes in a per-thread arena, and soft errors.
//!
//! An integer can look like any tag, so every function looks a word up beside the arena before it
//! treats it as a node. That makes most of them safe to call from Rust with any arguments. None
//! panics: a bad argument records a soft error, and gives 0.
//!
//! ```
//! use abi_runtime::synoema::{Value, View, run, synoema_cons, synoema_head};
//!
//! let list = synoema_cons(Value::from(7), Value::NIL);
//! assert_eq!(list.view(), View::List { head: Value::from(7), tail: Value::NIL });
//!
//! let error = run(|| synoema_head(Value::NIL)).unwrap_err();
//! assert_eq!(error.message(), "synoema_head: the list is empty");
//! ```
//!
//! A JIT binds the whole runtime by looping over [`ABI`]`.symbols()`. If its code tests nothing
//! after an error, the host calls it through [`run_until_error`].

mod closures;
mod data;
mod equality;
mod errors;
mod fault;
mod handles;
mod heap;
mod index;
mod layouts;
mod library;
mod lists;
mod memory;
mod names;
#[cfg(feature = "net")]
pub mod net;
mod node;
mod numbers;
mod parcel;
mod pool;
mod stop;
mod strings;
mod symbols;
mod tasks;
mod value;

pub use closures::*;
pub use data::*;
pub use equality::*;
pub use errors::*;
pub use handles::*;
pub use layouts::*;
pub use library::*;
pub use lists::*;
pub use memory::*;
pub use numbers::*;
pub use strings::*;
pub use symbols::*;
pub use tasks::*;
pub use value::*;

abi_core::abi! {
    /// The Synoema JIT's runtime.
    pub ABI {
        name: "synoema",
        version: 1,
        types: [
            Tag, ListNode, ConNode, StrNode, RationalNode, FloatNode, RecordNode, ClosureNode,
        ],
        functions: [
            synoema_tag, synoema_is_node,
            synoema_nil, synoema_is_nil, synoema_cons, synoema_head, synoema_tail,
            synoema_length, synoema_concat,
            synoema_str_new, synoema_str_len, synoema_str_length, synoema_str_concat,
            synoema_str_data, synoema_bytes_new, synoema_bytes_get,
            synoema_float_new, synoema_float_get, synoema_char_new, synoema_char_get,
            synoema_rational_new, synoema_rational_num, synoema_rational_den,
            synoema_val_eq, synoema_str_eq, synoema_float_eq, synoema_list_eq,
            synoema_make_con, synoema_con_get_tag, synoema_con_arity, synoema_con_get_field,
            synoema_con_set, synoema_con_name, synoema_con_name_len,
            synoema_record_new, synoema_record_set, synoema_record_get, synoema_record_set_field,
            synoema_record_clone,
            synoema_make_closure, synoema_env_alloc, synoema_apply,
            synoema_inc, synoema_dec, synoema_release, synoema_pool_len,
            synoema_region_enter, synoema_region_exit,
            arena_reset, arena_save, arena_restore, arena_capacity,
            synoema_error, synoema_match_error, synoema_has_error, synoema_take_error,
            synoema_scope_result, synoema_run, synoema_run_until_error,
            synoema_task_new, synoema_task_run, synoema_task_complete, synoema_task_cancel,
            synoema_try_await, synoema_await_with_timeout,
            synoema_socket_insert, synoema_socket_get, synoema_socket_remove,
            synoema_tls_insert, synoema_tls_get, synoema_tls_remove,
            synoema_symbols,
            synoema_float_add, synoema_float_sub, synoema_float_mul, synoema_float_div,
            synoema_float_pow, synoema_float_lt, synoema_float_gt, synoema_float_lte,
            synoema_float_gte, synoema_float_sqrt, synoema_float_abs, synoema_float_floor,
            synoema_float_ceil, synoema_float_round, synoema_int_pow, synoema_abs_int,
            synoema_range, synoema_zip, synoema_index, synoema_take, synoema_drop,
            synoema_reverse, synoema_sum,
            synoema_map, synoema_filter, synoema_concatmap, synoema_foldl,
            synoema_str_slice, synoema_str_find, synoema_str_starts_with, synoema_str_trim,
            synoema_str_join,
            synoema_show_any, synoema_show_int, synoema_show_list, synoema_show_con,
            synoema_show_bool,
            synoema_print_val, synoema_println_val, synoema_print_int, synoema_print_list,
            synoema_readline,
            synoema_chan_new, synoema_chan_send, synoema_chan_recv,
            synoema_json_escape, synoema_json_parse,
        ],
        constants: [SYNOEMA_OK, SYNOEMA_ERR, SYNOEMA_JUST, SYNOEMA_NONE],
    }
}
