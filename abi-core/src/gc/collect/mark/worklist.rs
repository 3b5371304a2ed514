//! The objects that are marked and not yet scanned.

use crate::gc::object::ObjectHeader;
use alloc::vec::Vec;
use core::ptr::NonNull;
use core::{mem, slice};

pub(super) type Object = NonNull<ObjectHeader>;

/// The top of a worklist. It is kept apart so that a loop can hold it in a register.
#[derive(Clone, Copy)]
pub(super) struct Top(*mut Object);

impl Top {
    /// # Safety
    ///
    /// The stack is not full.
    #[inline(always)]
    pub(super) unsafe fn push(&mut self, object: Object) {
        // SAFETY: the top is below the end of the buffer.
        unsafe {
            self.0.write(object);
            self.0 = self.0.add(1);
        }
    }
}

/// A stack that survives a lack of memory. Every method takes the one current [`Top`] of this list.
pub(super) struct Worklist<'a> {
    /// Only its capacity is used.
    buffer: &'a mut Vec<Object>,
    bottom: *mut Object,
    end: *mut Object,
    /// Whether an object was dropped for lack of memory.
    overflowed: bool,
}

impl<'a> Worklist<'a> {
    /// Starts with what `buffer` holds.
    pub(super) fn new(buffer: &'a mut Vec<Object>) -> (Self, Top) {
        let length = buffer.len();
        buffer.clear();
        let bottom = buffer.as_mut_ptr();
        let end = bottom.wrapping_add(buffer.capacity());
        (Self { buffer, bottom, end, overflowed: false }, Top(bottom.wrapping_add(length)))
    }

    /// Leaves the objects in the buffer, for the next list.
    pub(super) fn save(self, top: Top) {
        let length = self.len(top);
        // SAFETY: all between the bottom and the top has been written.
        unsafe { self.buffer.set_len(length) };
    }

    #[inline(always)]
    pub(super) fn len(&self, top: Top) -> usize {
        (top.0.addr() - self.bottom.addr()) / size_of::<Object>()
    }

    #[inline(always)]
    pub(super) fn is_full(&self, top: Top) -> bool {
        top.0 == self.end
    }

    /// Adds an object, or drops it if there is no memory.
    pub(super) fn push(&mut self, top: &mut Top, object: Object) {
        if self.is_full(*top) {
            *top = self.grow();
        }
        if !self.is_full(*top) {
            // SAFETY: that was just checked.
            unsafe { top.push(object) };
        }
    }

    #[inline(always)]
    pub(super) fn pop(&self, top: &mut Top) -> Option<Object> {
        if top.0 == self.bottom {
            return None;
        }
        // SAFETY: all between the bottom and the top has been written.
        unsafe {
            top.0 = top.0.sub(1);
            Some(top.0.read())
        }
    }

    /// The objects on the stack, oldest first.
    pub(super) fn objects(&mut self, top: Top) -> &mut [Object] {
        // SAFETY: all between the bottom and the top has been written.
        unsafe { slice::from_raw_parts_mut(self.bottom, self.len(top)) }
    }

    /// Makes room in a full stack, if there is memory, and returns its top.
    #[cold]
    #[inline(never)]
    fn grow(&mut self) -> Top {
        let length = self.buffer.capacity();
        // After one failure, do not ask again for every object of this pass.
        if !self.overflowed {
            // SAFETY: the stack is full, so every element has been written.
            unsafe { self.buffer.set_len(length) };
            self.overflowed = self.buffer.try_reserve(1).is_err();
            self.buffer.clear();
            self.bottom = self.buffer.as_mut_ptr();
            self.end = self.bottom.wrapping_add(self.buffer.capacity());
        }
        Top(self.bottom.wrapping_add(length))
    }

    /// Whether an object has been dropped since the last call.
    pub(super) fn take_overflow(&mut self) -> bool {
        mem::take(&mut self.overflowed)
    }
}
