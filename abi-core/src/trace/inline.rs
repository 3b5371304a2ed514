//! Types that keep their content inside themselves.

use super::mutation::Level;
use super::{Downcast, Mutation, Pointers, Rebrand, Trace, Tracer};
use core::cell::{Cell, OnceCell, RefCell, UnsafeCell};
use core::cmp::Reverse;
use core::mem::{ManuallyDrop, offset_of};
use core::num::{Saturating, Wrapping};
use core::ops::{Bound, Range, RangeInclusive};

/// Implements the traits for a type that owns values of its parameters, and nothing else. Without
/// `mutation`, they lie within it and it has no interior mutability.
macro_rules! container {
    (
        $name:ident<$($part:ident $(: ?$sized:ident)?),+ $(; $other:ident)?>, $pointers:expr,
        |$this:ident, $tracer:ident| $body:expr
    ) => {
        $crate::trace::inline::container!(
            $name<$($part $(: ?$sized)?),+ $(; $other)?>, $pointers,
            mutation: $crate::trace::Mutation::of_parts(&[$($part::MUTATION),+]),
            |$this, $tracer| $body
        );
    };
    (
        $name:ident<$($part:ident $(: ?$sized:ident)?),+ $(; $other:ident)?>, $pointers:expr,
        mutation: $mutation:expr, |$this:ident, $tracer:ident| $body:expr
    ) => {
        // SAFETY: the body visits every part in place. The type's own destructor only drops them.
        unsafe impl<'gc, $($part: Trace<'gc> $(+ ?$sized)?),+ $(, $other: 'static)?> Trace<'gc>
            for $name<$($part),+ $(, $other)?>
        {
            const POINTERS: Pointers = $pointers;
            const MUTATION: $crate::trace::Mutation = $mutation;
            const __LEAF: bool = $($part::__LEAF)&&+;

            #[inline]
            fn trace<V: Tracer>(&self, $tracer: &mut V) {
                let $this = self;
                if const { $(!$part::POINTERS.is_none())||+ } {
                    $body;
                }
            }
        }

        // SAFETY: `Trace` requires each part to be traced, and any other parameter to be `'static`.
        unsafe impl<$($part: Downcast $(+ ?$sized)?),+ $(, $other)?> Downcast
            for $name<$($part),+ $(, $other)?>
        {
        }

        $crate::trace::inline::container!(@rebrand $name [$($part $(?$sized)?),+] $($other)?);
    };
    (@rebrand $name:ident [$part:ident ?Sized]) => {
        // SAFETY: the brand appears only in the part.
        unsafe impl<'new, $part: Rebrand<'new> + ?Sized> Rebrand<'new> for $name<$part> {
            type Output = $name<$part::Output>;
        }
    };
    (@rebrand $name:ident [$($part:ident),+] $($other:ident)?) => {
        // SAFETY: the brand appears only in the parts.
        unsafe impl<'new, $($part: Rebrand<'new, Output: Sized>),+ $(, $other)?> Rebrand<'new>
            for $name<$($part),+ $(, $other)?>
        {
            type Output = $name<$($part::Output),+ $(, $other)?>;
        }
    };
}
pub(super) use container;

/// Traces the content of a cell without borrowing it.
///
/// # Safety
///
/// `content` is the inside of a cell that the caller holds a reference to.
#[inline]
unsafe fn trace_cell<'gc, T: Trace<'gc> + ?Sized, V: Tracer>(content: *mut T, tracer: &mut V) {
    // SAFETY: the content is valid, and `Tracer` promises that nothing writes to it meanwhile.
    unsafe { &*content }.trace(tracer);
}

// These have the layout of their content.
container!(ManuallyDrop<T: ?Sized>, T::POINTERS, |this, tracer| T::trace(this, tracer));
container!(Reverse<T>, T::POINTERS, |this, tracer| this.0.trace(tracer));
container!(Saturating<T>, T::POINTERS, |this, tracer| this.0.trace(tracer));
container!(Wrapping<T>, T::POINTERS, |this, tracer| this.0.trace(tracer));
container!(Cell<T: ?Sized>, T::POINTERS, mutation: Mutation::of_cell::<T>(Level::Unrecorded), |this, tracer| {
    // SAFETY: the pointer is the inside of `this`.
    unsafe { trace_cell(this.as_ptr(), tracer) }
});
container!(UnsafeCell<T: ?Sized>, T::POINTERS, mutation: Mutation::of_cell::<T>(Level::Unknown), |this, tracer| {
    // SAFETY: the pointer is the inside of `this`.
    unsafe { trace_cell(this.get(), tracer) }
});

// In these the content is optional, or its offset is private.
container!(
    RefCell<T: ?Sized>,
    Pointers::none_if(T::POINTERS.is_none()),
    mutation: Mutation::of_cell::<T>(Level::Unrecorded),
    |this, tracer| {
        // SAFETY: the reference that only tests the flag is dropped at once, and the pointer is the
        // inside of `this`.
        unsafe {
            if this.try_borrow_unguarded().is_ok() || tracer.__may_read_borrowed() {
                trace_cell(this.as_ptr(), tracer);
            }
        }
    }
);
container!(
    OnceCell<T>,
    Pointers::none_if(T::POINTERS.is_none()),
    mutation: Mutation::of_cell::<T>(Level::Unrecorded),
    |this, tracer| if let Some(value) = this.get() {
        value.trace(tracer);
    }
);
container!(Bound<T>, Pointers::none_if(T::POINTERS.is_none()), |this, tracer| {
    if let Bound::Included(value) | Bound::Excluded(value) = this {
        value.trace(tracer);
    }
});
container!(RangeInclusive<T>, Pointers::none_if(T::POINTERS.is_none()), |this, tracer| {
    this.start().trace(tracer);
    this.end().trace(tracer);
});
container!(
    Result<T, E>,
    Pointers::none_if(T::POINTERS.is_none() && E::POINTERS.is_none()),
    |this, tracer| match this {
        Ok(value) => value.trace(tracer),
        Err(error) => error.trace(tracer),
    }
);
container!(
    Range<T>,
    Pointers::fields(&[
        (offset_of!(Self, start), T::POINTERS),
        (offset_of!(Self, end), T::POINTERS)
    ]),
    |this, tracer| {
        this.start.trace(tracer);
        this.end.trace(tracer);
    }
);

container!(
    Option<T>,
    if T::POINTERS.is_single() && none_is_null::<T>() {
        Pointers::SLOT
    } else {
        Pointers::none_if(T::POINTERS.is_none())
    },
    |this, tracer| if let Some(value) = this {
        value.trace(tracer);
    }
);

/// Whether `Option<T>` is one word that is null for `None`, given that `T` has one slot.
///
/// Anything larger leaves the slot of a `None` uninitialised. That includes `Option<Cell<Gc>>`,
/// since a cell hides its niche.
const fn none_is_null<T>() -> bool {
    let none = ManuallyDrop::new(None::<T>);
    size_of::<Option<T>>() == size_of::<usize>()
        // SAFETY: the slot fills the word, so `None` is a value of that slot, stored whole.
        && unsafe { (&raw const none).cast::<usize>().read_unaligned() } == 0
}

// SAFETY: every element is visited in place.
unsafe impl<'gc, T: Trace<'gc>> Trace<'gc> for [T] {
    const POINTERS: Pointers = Pointers::none_if(T::POINTERS.is_none());
    const MUTATION: Mutation = T::MUTATION;
    const __LEAF: bool = T::__LEAF;

    #[inline]
    fn trace<V: Tracer>(&self, tracer: &mut V) {
        if const { !T::POINTERS.is_none() } {
            for element in self {
                element.trace(tracer);
            }
        }
    }
}

// SAFETY: the brand appears only in the elements.
unsafe impl<'new, T: Rebrand<'new, Output: Sized>> Rebrand<'new> for [T] {
    type Output = [T::Output];
}

// SAFETY: every lifetime is in the elements, which `Trace` requires to be traced.
unsafe impl<T: Downcast> Downcast for [T] {}

// SAFETY: the table and the function both cover every element.
unsafe impl<'gc, T: Trace<'gc>, const N: usize> Trace<'gc> for [T; N] {
    const POINTERS: Pointers = Pointers::array(&T::POINTERS, size_of::<T>(), N);
    const MUTATION: Mutation = T::MUTATION;
    const __LEAF: bool = T::__LEAF;

    #[inline]
    fn trace<V: Tracer>(&self, tracer: &mut V) {
        self.as_slice().trace(tracer);
    }
}

// SAFETY: the brand appears only in the elements.
unsafe impl<'new, T: Rebrand<'new, Output: Sized>, const N: usize> Rebrand<'new> for [T; N] {
    type Output = [T::Output; N];
}

// SAFETY: as for a slice.
unsafe impl<T: Downcast, const N: usize> Downcast for [T; N] {}

/// Implements the traits for each prefix of the list.
macro_rules! tuples {
    ([$($part:ident $index:tt)*]) => {};
    ([$($part:ident $index:tt)*] $next:ident $next_index:tt $($rest:tt)*) => {
        tuples!(@one $($part $index)* $next $next_index);
        tuples!([$($part $index)* $next $next_index] $($rest)*);
    };
    (@one $($part:ident $index:tt)+) => {
        // SAFETY: the table and the function both cover every element.
        unsafe impl<'gc, $($part: Trace<'gc>),+> Trace<'gc> for ($($part,)+) {
            const POINTERS: Pointers =
                Pointers::fields(&[$((offset_of!(Self, $index), $part::POINTERS)),+]);
            const MUTATION: Mutation = Mutation::of_parts(&[$($part::MUTATION),+]);
            const __LEAF: bool = $($part::__LEAF)&&+;

            #[inline]
            fn trace<V: Tracer>(&self, tracer: &mut V) {
                $(self.$index.trace(tracer);)+
            }
        }

        // SAFETY: the brand appears only in the elements.
        unsafe impl<'new, $($part: Rebrand<'new, Output: Sized>),+> Rebrand<'new> for ($($part,)+) {
            type Output = ($($part::Output,)+);
        }

        // SAFETY: as for a slice.
        unsafe impl<$($part: Downcast),+> Downcast for ($($part,)+) {}
    };
}

tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);
