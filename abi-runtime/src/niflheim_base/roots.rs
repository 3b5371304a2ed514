//! Root frames and global roots.

use super::panic::{misuse, rt_panic_oom};
use super::stack::{realign, realign_unless_optimised};
use super::{RtRootFrame, RtThreadState};
use abi_core::export;
use abi_core::gc::raw;
use std::ffi::c_void;
use std::ptr::{self, NonNull};

#[inline(always)]
fn required<T>(function: &str, pointer: *const T, complaint: &'static str) -> NonNull<T> {
    NonNull::new(pointer.cast_mut()).unwrap_or_else(|| misuse(function, complaint))
}

/// Makes whatever `slot` holds at each collection a root. A second registration changes nothing.
#[export]
pub unsafe extern "C" fn rt_gc_register_global_root(slot: *mut *mut c_void) {
    let _stack = realign();
    let slot = required("rt_gc_register_global_root", slot, "the slot is null");
    // SAFETY: the slot is not null, and this function requires it to be readable while registered.
    unsafe { raw::register_global(slot) }.unwrap_or_else(|_| rt_panic_oom());
}

/// Ends a registration. Does nothing for a slot that has none.
#[export]
pub unsafe extern "C" fn rt_gc_unregister_global_root(slot: *mut *mut c_void) {
    let _stack = realign();
    let slot = required("rt_gc_unregister_global_root", slot, "the slot is null");
    // SAFETY: an object that is used again must have another root, as the module requires of each
    // object that is used after an allocation.
    unsafe { raw::unregister_global(slot) };
}

/// Prepares a frame over `slot_count` slots, and sets each of them to null.
#[export]
pub unsafe extern "C" fn rt_root_frame_init(
    frame: *mut RtRootFrame,
    slots: *mut *mut c_void,
    slot_count: u32,
) {
    let _stack = realign_unless_optimised();
    let frame = required("rt_root_frame_init", frame, "the frame is null");
    // SAFETY: the frame, and that many slots, are writable.
    unsafe {
        frame.write(RtRootFrame { prev: ptr::null_mut(), slot_count, reserved: 0, slots });
        if slot_count == 0 {
            return;
        }
        let slots = required("rt_root_frame_init", slots, "the slots are null");
        // Most frames are this small, and three stores cost less than a call of `memset`.
        let last = slot_count as usize - 1;
        if last < 3 {
            [0, last / 2, last]
                .into_iter()
                .for_each(|index| slots.add(index).write(ptr::null_mut()));
        } else {
            slots.write_bytes(0, last + 1);
        }
    }
}

/// # Safety
///
/// `frame` is null or initialised.
#[inline(always)]
unsafe fn slot(function: &str, frame: *const RtRootFrame, index: u32) -> *mut *mut c_void {
    #[cold]
    #[inline(never)]
    fn out_of_range(function: &str, index: u32, count: u32) -> ! {
        let _stack = realign();
        misuse(function, format_args!("slot {index} is out of range for a frame of {count}"))
    }
    // SAFETY: `required` refuses null, and any other frame is initialised, as this function requires.
    let frame = unsafe { required(function, frame, "the frame is null").as_ref() };
    if index >= frame.slot_count {
        out_of_range(function, index, frame.slot_count);
    }
    frame.slots.wrapping_add(index as usize)
}

/// Stores a reference in a slot. Panics if the frame has no such slot.
#[export]
pub unsafe extern "C" fn rt_root_slot_store(
    frame: *mut RtRootFrame,
    slot_index: u32,
    r#ref: *mut c_void,
) {
    let _stack = realign_unless_optimised();
    // SAFETY: the frame is initialised, and the index is checked.
    unsafe { slot("rt_root_slot_store", frame, slot_index).write(r#ref) }
}

/// Loads the reference in a slot. Panics if the frame has no such slot.
#[export]
pub unsafe extern "C" fn rt_root_slot_load(
    frame: *const RtRootFrame,
    slot_index: u32,
) -> *mut c_void {
    let _stack = realign_unless_optimised();
    // SAFETY: the frame is initialised, and the index is checked.
    unsafe { slot("rt_root_slot_load", frame, slot_index).read() }
}

/// Makes the slots of `frame` roots until it is popped. Both must stay where they are until then.
#[export]
pub unsafe extern "C" fn rt_push_roots(ts: *mut RtThreadState, frame: *mut RtRootFrame) {
    let _stack = realign_unless_optimised();
    // SAFETY: the state is this thread's, and the frame is initialised.
    unsafe {
        let top = &required("rt_push_roots", ts, "the thread state is null").as_ref().roots_top;
        required("rt_push_roots", frame, "the frame is null");
        if frame == top.get() {
            misuse("rt_push_roots", "the frame is already pushed; is an rt_pop_roots missing?");
        }
        (*frame).prev = top.replace(frame);
    }
}

/// Pops the innermost root frame. Panics if there is none.
#[export]
pub unsafe extern "C" fn rt_pop_roots(ts: *mut RtThreadState) {
    let _stack = realign_unless_optimised();
    // SAFETY: the state is this thread's, and a pushed frame is still valid.
    unsafe {
        let top = &required("rt_pop_roots", ts, "the thread state is null").as_ref().roots_top;
        top.set(required("rt_pop_roots", top.get(), "no root frame is pushed").as_ref().prev);
    }
}
