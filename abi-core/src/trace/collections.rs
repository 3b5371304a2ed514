//! Types that own their content through an allocation.

use super::inline::container;
use super::{Downcast, Mutation, Pointers, Rebrand, Trace, Tracer};
use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::vec::Vec;
#[cfg(feature = "std")]
use std::collections::{HashMap, HashSet};

/// # Safety
///
/// Each item stays where it is until the outermost `trace` call returns.
#[inline]
pub(super) unsafe fn trace_each<'a, 'gc, T: Trace<'gc> + ?Sized + 'a, V: Tracer>(
    contents: impl IntoIterator<Item = &'a T>,
    tracer: &mut V,
) {
    if const { !T::POINTERS.is_none() } {
        for content in contents {
            if const { T::POINTERS.is_fixed() } {
                // Nothing with a fixed table leads deeper.
                content.trace(tracer);
            } else {
                // SAFETY: `content` must stay in place until the outermost `trace` returns, and it is
                // one of the items, of which this function requires that.
                unsafe { tracer.__descend(content) };
            }
        }
    }
}

/// Takes iterators over references to all of the content. Iterating calls no `Hash` or `Ord`.
macro_rules! collection {
    (
        $name:ident<$($part:ident $(: ?$sized:ident)?),+ $(; $hasher:ident)?>,
        |$this:ident| $($contents:expr),+
    ) => {
        container!(
            $name<$($part $(: ?$sized)?),+ $(; $hasher)?>,
            Pointers::none_if(Self::__LEAF),
            mutation: Mutation::of_parts(&[$(Mutation::of_owned::<$part>()),+]),
            |$this, tracer| {$(
                // SAFETY: the contents are in allocations that the traced value owns.
                unsafe { trace_each($contents, tracer) };
            )+}
        );
    };
}

collection!(Box<T: ?Sized>, |this| [&**this]);
collection!(Vec<T>, |this| [this.as_slice()]);
collection!(VecDeque<T>, |this| <[&[T]; 2]>::from(this.as_slices()));
collection!(BinaryHeap<T>, |this| [this.as_slice()]);
collection!(LinkedList<T>, |this| this);
collection!(BTreeSet<T>, |this| this);
collection!(BTreeMap<K, T>, |this| this.keys(), this.values());

// The hasher is not traced, so it must be `'static`.
#[cfg(feature = "std")]
collection!(HashSet<T; S>, |this| this);
#[cfg(feature = "std")]
collection!(HashMap<K, T; S>, |this| this.keys(), this.values());

#[cfg(feature = "hashbrown")]
const _: () = {
    use hashbrown::{HashMap, HashSet, HashTable};

    collection!(HashMap<K, T; S>, |this| this.keys(), this.values());
    collection!(HashSet<T; S>, |this| this);
    collection!(HashTable<T>, |this| this);
};

#[cfg(feature = "indexmap")]
const _: () = {
    use indexmap::{IndexMap, IndexSet};

    collection!(IndexMap<K, T; S>, |this| this.keys(), this.values());
    collection!(IndexSet<T; S>, |this| this);
};
