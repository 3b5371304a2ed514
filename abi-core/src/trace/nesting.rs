//! Keeps the stack shallow while tracing boxes within boxes, such as an `Option<Box<Self>>` chain.

use super::{Trace, Tracer};
use alloc::vec::Vec;
use core::mem::MaybeUninit;

/// How many allocations deep tracing recurses before it puts the rest off.
const MAX_DEPTH: u32 = 32;

/// Room for a thin or a wide reference.
type Erased = MaybeUninit<[*const (); 2]>;

struct Postponed<V> {
    content: Erased,
    resume: unsafe fn(Erased, &mut Nested<'_, V>),
}

/// Stands in for a tracer from the first allocation down, and counts the depth.
struct Nested<'a, V> {
    tracer: &'a mut V,
    depth: u32,
    postponed: Vec<Postponed<V>>,
}

#[inline]
pub(super) fn trace_nested<'gc, T: Trace<'gc> + ?Sized, V: Tracer>(content: &T, tracer: &mut V) {
    let mut nested = Nested { tracer, depth: 0, postponed: Vec::new() };
    content.trace(&mut nested);
    while let Some(Postponed { content, resume }) = nested.postponed.pop() {
        // SAFETY: `__descend` paired the two, and its caller keeps the content in place.
        unsafe { resume(content, &mut nested) };
    }
}

/// # Safety
///
/// `content` holds a `&T` that is still valid.
unsafe fn resume<'gc, T: Trace<'gc> + ?Sized, V: Tracer>(
    content: Erased,
    nested: &mut Nested<'_, V>,
) {
    // SAFETY: the read needs an aligned `&T`. `Erased` is aligned for a pointer, and this function
    // requires it to hold a live reference.
    unsafe { content.as_ptr().cast::<&T>().read() }.trace(nested);
}

// SAFETY: it lives within one `trace` call of the tracer that it wraps, and runs nothing else.
unsafe impl<V: Tracer> Tracer for Nested<'_, V> {
    #[inline]
    unsafe fn visit(&mut self, slot: *const *mut u8) {
        // SAFETY: the inner tracer needs a readable slot that holds null or an object of its heap.
        // This method requires that of `slot`, and both trace the same heap.
        unsafe { self.tracer.visit(slot) }
    }

    #[inline]
    fn __may_read_borrowed(&mut self) -> bool {
        self.tracer.__may_read_borrowed()
    }

    #[inline]
    unsafe fn __descend<'gc, T: Trace<'gc> + ?Sized>(&mut self, content: &T) {
        // Without memory for the list, recursion is the only way left to reach the content.
        if self.depth < MAX_DEPTH || self.postponed.try_reserve(1).is_err() {
            self.depth += 1;
            content.trace(self);
            self.depth -= 1;
        } else {
            const { assert!(size_of::<&T>() <= size_of::<Erased>()) };
            let mut erased = Erased::uninit();
            // SAFETY: the reference fits, and is aligned as a pointer is.
            unsafe { erased.as_mut_ptr().cast::<&T>().write(content) };
            self.postponed.push(Postponed { content: erased, resume: resume::<T, V> });
        }
    }
}
