//! Start, end, allocation and collection.

use super::panic::{misuse, or_abort, rt_panic_oom};
use super::{RtCursor, RtObjHeader, RtThreadState, RtType};
use abi_core::gc::raw;
use abi_core::{AbiLayout, Heap, export};
use std::cell::Cell;
use std::ffi::c_void;
use std::ptr;

/// The counters of this thread's heap. Sizes include headers.
#[derive(AbiLayout, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
#[abi(size = 32)]
pub struct RtGcStats {
    /// `live_bytes`, plus the objects allocated since, each rounded up to its size class.
    pub allocated_bytes: u64,
    /// The exact size of the objects that survived the last collection.
    pub live_bytes: u64,
    /// The value of `allocated_bytes` at which the next collection falls due.
    pub next_gc_threshold: u64,
    /// The objects that are allocated, reachable or not.
    pub tracked_object_count: u64,
}

thread_local! {
    static SHUT_DOWN: Cell<bool> = const { Cell::new(false) };
}

/// Starts the runtime on this thread. After `rt_shutdown` it also forgets frames that were left
/// pushed; at any other time a second call changes nothing.
#[export]
pub extern "C" fn rt_init() {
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
    // SAFETY: the caller is done with every object.
    or_abort("rt_shutdown", || unsafe { raw::shutdown() });
    SHUT_DOWN.set(true);
}

/// The state of this thread. It is never null, and stays at one address until the thread ends.
#[export]
pub extern "C" fn rt_thread_state() -> *mut RtThreadState {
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
    raw::cursors().as_ptr()
}

fn check_thread(function: &str, ts: *mut RtThreadState) {
    if !ts.is_null() && ts != raw::root_stack().as_ptr() {
        misuse(function, "the thread state is not this thread's");
    }
}

/// Allocates an object with `payload_bytes` of zeroes after its header, and may collect first.
/// `ts` is null or this thread's state. Panics if there is no memory.
#[export]
pub unsafe extern "C" fn rt_alloc_obj(
    ts: *mut RtThreadState,
    r#type: *const RtType,
    payload_bytes: u64,
) -> *mut c_void {
    // SAFETY: the caller vouches for the type and has rooted its objects.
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
    check_thread("rt_alloc_obj", ts);
    // SAFETY: as in `rt_alloc_obj`.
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
/// `object_type` describes a `T`, and the caller's objects are in roots.
pub(super) unsafe fn new_builtin<T>(object_type: &'static RtType, extra: Option<u64>) -> *mut T {
    let fixed = (size_of::<T>() - size_of::<RtObjHeader>()) as u64;
    let Some(payload) = extra.and_then(|extra| extra.checked_add(fixed)) else { rt_panic_oom() };
    // SAFETY: the caller's promise.
    unsafe { rt_alloc_obj(ptr::null_mut(), object_type, payload) }.cast()
}

/// Collects now or, while Rust code has a scope of the heap open, when that ends. `ts` is null or
/// this thread's state.
#[export]
pub extern "C" fn rt_gc_collect(ts: *mut RtThreadState) {
    check_thread("rt_gc_collect", ts);
    or_abort("rt_gc_collect", raw::collect);
}

/// The counters of this thread's heap.
#[export]
pub extern "C" fn rt_gc_get_stats() -> RtGcStats {
    let stats = Heap::shared().stats();
    RtGcStats {
        allocated_bytes: stats.allocated_bytes as u64,
        live_bytes: stats.live_bytes as u64,
        next_gc_threshold: stats.threshold_bytes as u64,
        tracked_object_count: stats.objects as u64,
    }
}

/// Makes it `out of memory` for this thread's objects to take more than `bytes`. 0 means no limit.
#[export]
pub extern "C" fn rt_gc_set_limit(bytes: u64) {
    Heap::shared().set_limit(usize::try_from(bytes).ok().filter(|&bytes| bytes > 0));
}

/// Sets the threshold to `growth_percent` of the live bytes, and at least `min_bytes`. The defaults
/// are 200 and 65536. Panics if the growth is less than 110.
#[export]
pub extern "C" fn rt_gc_set_pacing(min_bytes: u64, growth_percent: u32) {
    if growth_percent < 110 {
        misuse(
            "rt_gc_set_pacing",
            format_args!("the growth must be at least 110%, not {growth_percent}%"),
        );
    }
    let min_bytes = usize::try_from(min_bytes).unwrap_or(usize::MAX);
    Heap::shared().set_pacing(min_bytes, f64::from(growth_percent) / 100.0);
}
