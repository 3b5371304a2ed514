//! A pointer that does not keep its object alive.

use super::scope::{Scope, or_panic};
use crate::AbiLayout;
use crate::gc::collect::collector::allocate_listed;
use crate::gc::collect::weak::{Target, WeakCell};
use crate::gc::{AllocError, Gc};
use crate::layout::Niche;
use crate::layout::class::Value;
use crate::layout::impls::{layouts, niches};
use crate::layout::shapes::Depth;
use crate::trace::{Downcast, Mutation, Pointers, Rebrand, Trace, Tracer};
use core::cell::Cell;
use core::fmt;
use core::marker::PhantomData;

/// A pointer that does not keep its object alive. It is one word, and `Copy`.
///
/// It is cleared by the collection that finds the object unreachable, before any destructor runs.
#[repr(transparent)]
pub struct Weak<'gc, T: ?Sized> {
    /// A strong pointer, so a type that holds a `Weak` still has a pointer table.
    cell: Gc<'gc, WeakCell<Target>>,
    value: PhantomData<*mut T>,
}

/// A pointer that does not keep its object alive.
// `Weak<T>` has this layout, with `Gc<T>` for `P`: a derive cannot describe an unsized `T`.
#[derive(AbiLayout)]
#[expect(missing_debug_implementations, reason = "it has no values")]
#[repr(transparent)]
#[abi(rename = "GcWeak")]
pub struct WeakLayout<'gc, P: Niche> {
    cell: Gc<'gc, WeakCell<P>>,
}

macro_rules! weak_pointers {
    ($([$($generics:tt)*] $target:ty;)*) => {$(
        layouts! {
            ['gc, $($generics)*] Weak<'gc, $target> => <WeakLayout<'gc, Gc<'gc, $target>> as AbiLayout>::__At<D>, Value;
        }
        niches! { [$($generics)*] Weak<'_, $target>; }
    )*};
}

weak_pointers! { [T: AbiLayout] T; [T: AbiLayout] [T]; [] str; }

impl<'gc> Scope<'gc> {
    /// Makes a weak pointer, which allocates a small object.
    ///
    /// ```
    /// use abi_core::Heap;
    ///
    /// let mut heap = Heap::new();
    /// let (strong, weak) = heap.enter(|cx| {
    ///     let number = cx.alloc(7_u8);
    ///     (cx.root(number), cx.root(cx.alloc(cx.weak(number))))
    /// });
    /// heap.enter(|cx| assert_eq!(weak.get(cx).upgrade().as_deref(), Some(&7)));
    /// drop(strong);
    /// heap.collect();
    /// heap.enter(|cx| assert!(weak.get(cx).upgrade().is_none()));
    /// ```
    #[track_caller]
    pub fn weak<T: ?Sized>(self, target: Gc<'gc, T>) -> Weak<'gc, T> {
        or_panic(self.try_weak(target))
    }

    /// Makes a weak pointer, which allocates a small object.
    ///
    /// # Errors
    ///
    /// As [`try_alloc`](Self::try_alloc).
    pub fn try_weak<T: ?Sized>(self, target: Gc<'gc, T>) -> Result<Weak<'gc, T>, AllocError> {
        let cell = WeakCell { target: Cell::new(Some(Gc::as_raw(target))) };
        let cell =
            allocate_listed(&self.collector.weak_cells, || self.try_alloc(cell).map(Gc::as_raw))?;
        // SAFETY: the object was just allocated as a `WeakCell`.
        Ok(Weak { cell: unsafe { Gc::from_raw(cell) }, value: PhantomData })
    }
}

impl<'gc, T: ?Sized> Weak<'gc, T> {
    /// The object, unless it has been collected.
    #[inline]
    #[must_use]
    pub fn upgrade(self) -> Option<Gc<'gc, T>> {
        // SAFETY: the target was a `Gc<T>` of this heap, and has survived every collection since.
        self.cell.target.get().map(|target| unsafe { Gc::from_raw(target) })
    }
}

// SAFETY: a `Weak` is transparent over one `Gc`. The bound on `T` is there for the same reason.
unsafe impl<'gc, T: Trace<'gc> + ?Sized> Trace<'gc> for Weak<'gc, T> {
    const POINTERS: Pointers = Pointers::SLOT;
    const MUTATION: Mutation = Mutation::NEVER;

    #[inline(always)]
    fn trace<V: Tracer>(&self, tracer: &mut V) {
        self.cell.trace(tracer);
    }
}

// SAFETY: the brand changes here and in `T`, and nothing else does.
unsafe impl<'new, T: Rebrand<'new> + ?Sized> Rebrand<'new> for Weak<'_, T> {
    type Output = Weak<'new, T::Output>;
}

// SAFETY: `Trace` fixes the brand, and requires `T` to be traced.
unsafe impl<T: Downcast + ?Sized> Downcast for Weak<'_, T> {}

impl<T: ?Sized> Clone for Weak<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Weak<'_, T> {}

impl<T: ?Sized> fmt::Debug for Weak<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Weak").field(&self.cell.target.get()).finish()
    }
}
