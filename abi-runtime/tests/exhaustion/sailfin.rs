//! The entry points that promise null where memory runs out.

use crate::trials::{self, in_turn};
use abi_runtime::sailfin::*;
use std::ptr::NonNull;

#[track_caller]
fn attempt<T>(mut call: impl FnMut() -> *mut T) -> *mut T {
    trials::attempt(&["null"], || NonNull::new(call()).ok_or("null")).as_ptr()
}

#[test]
fn an_arena() {
    // SAFETY: the arena is live, and each block has the size that is written and read.
    in_turn(|| unsafe {
        let arena = attempt(|| sfn_arena_create(64));
        let first = attempt(|| sfn_arena_alloc(arena, 100, 8));
        first.write_bytes(7, 100);
        let grown = attempt(|| sfn_arena_realloc(arena, first, 100, 9000, 8));
        assert_eq!(grown.cast::<[u8; 100]>().read(), [7; 100]);
        sfn_arena_destroy(arena);
    });
}

#[test]
fn a_box_a_count_and_a_frame() {
    // SAFETY: each is used as what it is, and is given up once.
    in_turn(|| unsafe {
        assert_eq!(attempt(|| sailfin_runtime_alloc_struct(8)).cast::<u64>().read(), 0);
        sfn_rc_sfn_release(attempt(|| sfn_rc_sfn_alloc(8, None)));
        sfn_exception_free_frame(attempt(|| sfn_exception_alloc_frame()));
    });
}
