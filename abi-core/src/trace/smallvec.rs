//! `SmallVec`, whose elements lie now within it and now in an allocation.

use super::collections::trace_each;
use super::{Downcast, Mutation, Pointers, Rebrand, Trace, Tracer};
use smallvec::SmallVec;

// SAFETY: every element is visited in place, and the destructor only drops them.
unsafe impl<'gc, T: Trace<'gc>, const N: usize> Trace<'gc> for SmallVec<[T; N]> {
    const POINTERS: Pointers = Pointers::none_if(T::__LEAF);
    const MUTATION: Mutation = Mutation::of_owned::<T>();
    const __LEAF: bool = T::__LEAF;

    #[inline]
    fn trace<V: Tracer>(&self, tracer: &mut V) {
        if self.spilled() {
            // SAFETY: the elements must stay in place, and are in an allocation that the value owns.
            unsafe { trace_each([self.as_slice()], tracer) };
        } else {
            // These cannot wait: `self` may be the passing copy of a packed struct's field.
            self.as_slice().trace(tracer);
        }
    }
}

// SAFETY: the brand appears only in the elements.
unsafe impl<'new, T: Rebrand<'new, Output: Sized>, const N: usize> Rebrand<'new>
    for SmallVec<[T; N]>
{
    type Output = SmallVec<[T::Output; N]>;
}

// SAFETY: `Trace` requires the elements to be traced.
unsafe impl<T: Downcast, const N: usize> Downcast for SmallVec<[T; N]> {}
