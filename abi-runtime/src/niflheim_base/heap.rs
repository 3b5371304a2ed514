//! Start, end, allocation and collection.

use super::panic::{misuse, or_abort, rt_panic_oom};
use super::stack::{realign, realign_unless_optimised};
use super::{RtCursor, RtObjHeader, RtThreadState, RtType};
use abi_core::gc::raw;
use abi_core::{Heap, export};
use std::cell::Cell;
use std::ffi::c_void;
use std::ptr;

thread_local! {
    static SHUT_DOWN: Cell<bool> = const { Cell::new(false) };
}

/// Starts the runtime on this thread. After `rt_shutdown` it also forgets frames that were left
/// pushed; at any other time a second call changes nothing.
#[export]
pub extern "C" fn rt_init() {
    let _stack = realign();
    drop(Heap::shared());
    if SHUT_DOWN.take() {
        // SAFETY: the shadow stack lasts as long as the thread.
        unsafe { raw::root_stack().as_ref() }.roots_top.set(ptr::null_mut());
        raw::calls::clear();
    }
}

/// Frees every object of this thread, and forgets its global roots. `rt_init` may follow.
#[export]
pub unsafe extern "C" fn rt_shutdown() {
    let _stack = realign();
    // SAFETY: no object may be used after a shutdown, and this function is documented to free all.
    or_abort("rt_shutdown", || unsafe { raw::shutdown() });
    SHUT_DOWN.set(true);
}

/// The state of this thread. It is never null, and stays at one address until the thread ends.
#[export]
pub extern "C" fn rt_thread_state() -> *mut RtThreadState {
    let _stack = realign_unless_optimised();
    raw::root_stack().as_ptr()
}

/// How many cursors `rt_thread_cursors` leads to.
#[export]
pub const RT_CURSOR_COUNT: u32 = raw::CURSOR_COUNT;

/// For inlined allocation: a place that lasts until the thread ends, and holds null or this thread's
/// cursors. Read it again for each object. Cursor `i` has slots for a payload of `8 * (i + 1)` bytes,
/// of a type that is not from Rust and is aligned to at most 8. Whoever takes a slot writes the header
/// and zeroes the payload before the next runtime call. Where there is none, call `rt_alloc_obj`.
#[export]
pub extern "C" fn rt_thread_cursors() -> *const *mut RtCursor {
    let _stack = realign_unless_optimised();
    raw::cursors().as_ptr()
}

/// Allocates an object with `payload_bytes` of zeroes after its header, and may collect first.
/// `ts` is null or this thread's state. Panics if there is no memory.
#[export]
pub unsafe extern "C" fn rt_alloc_obj(
    ts: *mut RtThreadState,
    r#type: *const RtType,
    payload_bytes: u64,
) -> *mut c_void {
    let _stack = realign_unless_optimised();
    // SAFETY: the type is null or outlives its objects, and the caller's objects are in roots, as
    // every entry point that allocates requires.
    unsafe {
        match r#type.as_ref().and_then(|object_type| raw::alloc_fast(object_type, payload_bytes)) {
            Some(object) => object.as_ptr().cast(),
            None => alloc_slowly(ts, r#type, payload_bytes),
        }
    }
}

/// It cannot unwind and has the same signature, so `rt_alloc_obj` jumps here and needs no frame.
#[inline(never)]
unsafe extern "C" fn alloc_slowly(
    ts: *mut RtThreadState,
    object_type: *const RtType,
    payload: u64,
) -> *mut c_void {
    let _stack = realign();
    if !ts.is_null() && ts != raw::root_stack().as_ptr() {
        misuse("rt_alloc_obj", "the thread state is not this thread's");
    }
    // SAFETY: the type is null or outlives its objects, and the caller's objects are in roots, as
    // `rt_alloc_obj` requires.
    unsafe {
        let Some(object_type) = object_type.as_ref() else {
            misuse("rt_alloc_obj", "the type is null")
        };
        or_abort("rt_alloc_obj", || raw::alloc(object_type, payload)).as_ptr().cast()
    }
}

/// Allocates a built-in: a `T`, which starts with the header, and then `extra` bytes.
///
/// # Safety
///
/// `object_type` is static and describes a `T`, and the caller's objects are in roots.
pub unsafe fn new_builtin<T>(object_type: *const RtType, extra: Option<u64>) -> *mut T {
    let fixed = (size_of::<T>() - size_of::<RtObjHeader>()) as u64;
    let Some(payload) = extra.and_then(|extra| extra.checked_add(fixed)) else { rt_panic_oom() };
    // SAFETY: a static type outlives its objects, and the caller's objects are in roots, as this
    // function requires.
    unsafe { rt_alloc_obj(ptr::null_mut(), object_type, payload) }.cast()
}

/// Collects now or, while Rust code has a scope of the heap open, when that ends. `ts` is ignored,
/// as revision 6dab8b9 passes no argument.
#[export]
pub extern "C" fn rt_gc_collect(#[expect(unused_variables)] ts: *mut RtThreadState) {
    let _stack = realign();
    or_abort("rt_gc_collect", raw::collect);
}

/// Makes it `out of memory` for this thread's objects to take more than `bytes`. 0 means no limit.
#[export]
pub extern "C" fn rt_gc_set_limit(bytes: u64) {
    let _stack = realign();
    Heap::shared().set_limit(usize::try_from(bytes).ok().filter(|&bytes| bytes > 0));
}

/// Sets the threshold to `growth_percent` of the live bytes, and at least `min_bytes`. The defaults
/// are 200 and 65536. Panics if the growth is less than 110.
#[export]
pub extern "C" fn rt_gc_set_pacing(min_bytes: u64, growth_percent: u32) {
    let _stack = realign();
    if growth_percent < 110 {
        misuse(
            "rt_gc_set_pacing",
            format_args!("the growth must be at least 110%, not {growth_percent}%"),
        );
    }
    let min_bytes = usize::try_from(min_bytes).unwrap_or(usize::MAX);
    Heap::shared().set_pacing(min_bytes, f64::from(growth_percent) / 100.0);
}
