//! The root frames that compiled code links into its thread's shadow stack.

use super::error::Error;
use crate::AbiLayout;
use alloc::format;
use core::cell::Cell;
use core::ffi::c_void;
use core::ptr;

/// The roots of one function call, linked into its thread's shadow stack.
#[derive(AbiLayout, Debug)]
#[repr(C)]
#[abi(rename = "RtRootFrame")]
pub struct RootFrame {
    /// The frame below, or null.
    pub prev: *mut RootFrame,
    /// How many slots there are.
    pub slot_count: u32,
    /// Zero.
    pub reserved: u32,
    /// The slots. Each holds null, an object, or an address outside the heap.
    pub slots: *mut *mut c_void,
}

/// A thread's shadow stack.
#[derive(AbiLayout, Debug)]
#[repr(C)]
#[abi(rename = "RtThreadState")]
pub struct RootStack {
    /// The innermost frame, or null.
    pub roots_top: Cell<*mut RootFrame>,
}

/// Shows `visit` what each slot of each root frame holds.
#[inline(always)]
pub(crate) fn for_each_root(
    stack: &RootStack,
    mut visit: impl FnMut(*mut c_void),
) -> Result<(), Error> {
    let mut next = stack.roots_top.get();
    // A frame that is pushed twice closes a loop. Any loop comes back to a frame that was noted at
    // a power of two.
    let (mut noted, mut depth) = (ptr::null_mut(), 0_usize);
    // SAFETY: whoever links a frame promises that it, and its slots, stay valid until it is popped.
    while let Some(frame) = unsafe { next.as_ref() } {
        if next == noted {
            return Err(Error::Corrupt(format!("the root frame at {next:p} was pushed twice")));
        }
        if frame.slots.is_null() && frame.slot_count > 0 {
            return Err(Error::Corrupt(format!("the root frame at {next:p} has null slots")));
        }
        depth += 1;
        if depth.is_power_of_two() {
            noted = next;
        }
        // SAFETY: a linked frame has `slot_count` readable slots, and `slots` is not null.
        (0..frame.slot_count as usize)
            .for_each(|index| visit(unsafe { frame.slots.add(index).read() }));
        next = frame.prev;
    }
    Ok(())
}
