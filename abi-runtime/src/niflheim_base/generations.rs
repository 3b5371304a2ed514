//! Young collections and short pauses, for programs that declare how their objects change.

use super::panic::{misuse, or_abort};
use super::stack::realign;
use abi_core::gc::raw;
use abi_core::{Heap, export};
use std::ffi::c_void;
use std::ptr::NonNull;
use std::time::Duration;

/// Lets this thread's heap rely on `RT_TYPE_FLAG_IMMUTABLE` and `RT_TYPE_FLAG_BARRIER`, also after
/// `rt_shutdown`. It then collects young objects alone where that pays. An object counts as filled at
/// the next call that may allocate or collect. A trace function may now be called for an unreachable
/// object, until that is freed.
#[export]
pub unsafe extern "C" fn rt_gc_use_declarations() {
    let _stack = realign();
    // SAFETY: the flags and the trace functions are right, as this entry point requires.
    unsafe { raw::use_declarations() };
}

/// Goes with each store of a pointer into a filled object whose type has `RT_TYPE_FLAG_BARRIER`: before
/// or after it, with no call between that may collect. It never collects. Where the header's `reserved0`
/// is not zero, the call may be left out.
#[export]
pub unsafe extern "C" fn rt_write_barrier(object: *mut c_void) {
    let _stack = realign();
    let Some(object) = NonNull::new(object.cast()) else {
        misuse("rt_write_barrier", "the object is null")
    };
    // SAFETY: an object argument is allocated, as every entry point requires.
    unsafe { raw::write_barrier(object) };
}

/// After `rt_gc_use_declarations`, makes full collections proceed in steps of about this length.
/// 0 means no steps.
#[export]
pub extern "C" fn rt_gc_set_max_pause(microseconds: u64) {
    let _stack = realign();
    Heap::shared().set_max_pause((microseconds > 0).then(|| Duration::from_micros(microseconds)));
}

/// After `rt_gc_use_declarations`, gives the collector idle time. Returns 1 if it has a use for more.
#[export]
pub extern "C" fn rt_gc_collect_for(microseconds: u64) -> u64 {
    let _stack = realign();
    or_abort("rt_gc_collect_for", || raw::collect_for(Duration::from_micros(microseconds))).into()
}
