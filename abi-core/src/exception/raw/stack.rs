//! A stack that is pushed and popped by moving one pointer.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};
use core::{ptr, slice};

/// Every slot is initialised, and keeps its content when it is popped. It derefs to those in use.
pub(super) struct Stack<T: Copy> {
    /// `start..end` is a boxed slice, and `next` lies within it or at its end.
    start: *mut T,
    next: *mut T,
    end: *mut T,
}

impl<T: Copy> Stack<T> {
    pub(super) const fn new() -> Self {
        Self { start: ptr::dangling_mut(), next: ptr::dangling_mut(), end: ptr::dangling_mut() }
    }

    #[inline(always)]
    pub(super) fn top(&self) -> Option<&T> {
        // SAFETY: a slot comes before `next`.
        (self.next != self.start).then(|| unsafe { &*self.next.sub(1) })
    }

    /// The slot that the next push takes, unless the stack is full.
    #[inline(always)]
    pub(super) fn vacant(&mut self) -> Option<&mut T> {
        // SAFETY: `next` is a slot.
        (self.next != self.end).then(|| unsafe { &mut *self.next })
    }

    /// Takes the vacant slot into use.
    ///
    /// # Safety
    ///
    /// There is one.
    #[inline(always)]
    pub(super) unsafe fn push(&mut self) -> &mut T {
        let slot = self.next;
        // SAFETY: the caller's promise.
        unsafe {
            self.next = slot.add(1);
            &mut *slot
        }
    }

    /// The top slot, by a load that the compiler cannot replace with a pointer that it has kept.
    ///
    /// # Safety
    ///
    /// There is one.
    #[inline(always)]
    pub(super) unsafe fn reload_top(&mut self) -> &mut T {
        // SAFETY: the caller's promise.
        unsafe { &mut *(&raw const self.next).read_volatile().sub(1) }
    }

    /// Pops the top slot if it passes `test`, and tells whether it did.
    #[inline(always)]
    pub(super) fn pop_if(&mut self, test: impl FnOnce(&T) -> bool) -> bool {
        let passes = self.next != self.start && {
            // SAFETY: a slot comes before `next`.
            test(unsafe { &*self.next.sub(1) })
        };
        if passes {
            self.next = self.next.wrapping_sub(1);
        }
        passes
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.next = self.start.wrapping_add(len.min(self.len()));
    }

    /// All slots, in use or not.
    pub(super) fn slots(&self) -> &[T] {
        // SAFETY: this is the boxed slice.
        unsafe { slice::from_raw_parts(self.start, self.end.offset_from_unsigned(self.start)) }
    }

    /// Doubles the slots. The new ones hold `filler`.
    pub(super) fn grow(&mut self, filler: T) {
        let count = (2 * self.slots().len()).max(16);
        let mut slots = Vec::with_capacity(count);
        slots.extend_from_slice(self.slots());
        slots.resize(count, filler);
        let start = Box::into_raw(slots.into_boxed_slice()).cast::<T>();
        *self =
            Self { start, next: start.wrapping_add(self.len()), end: start.wrapping_add(count) };
    }
}

impl<T: Copy> Deref for Stack<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        // SAFETY: this is the start of the boxed slice.
        unsafe { slice::from_raw_parts(self.start, self.next.offset_from_unsigned(self.start)) }
    }
}

impl<T: Copy> DerefMut for Stack<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as in `deref`.
        unsafe { slice::from_raw_parts_mut(self.start, self.len()) }
    }
}

impl<T: Copy> Drop for Stack<T> {
    fn drop(&mut self) {
        let slots = ptr::slice_from_raw_parts_mut(self.start, self.slots().len());
        // SAFETY: `grow` boxed the slots, or there are none and the pointer is aligned.
        drop(unsafe { Box::from_raw(slots) });
    }
}
