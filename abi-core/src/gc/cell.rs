//! Cells that tell the collector of their stores.

use super::scope::Scope;
use crate::gc::Gc;
use crate::trace::mutation::Level;
use crate::trace::{Downcast, Mutation, Pointers, Rebrand, Trace, Tracer};
use core::cell::{BorrowError, BorrowMutError, Cell, Ref, RefCell, RefMut};
use core::{fmt, ptr};

/// A `Cell` that records its stores, so that a partial collection looks at its object only after one.
///
/// It is for a field or an element of an object. Each store names that object, its *owner*, and
/// panics if the cell lies anywhere else, as it does on the stack or in a `Vec`.
///
/// ```
/// use abi_core::gc::GcCell;
/// use abi_core::{Gc, Heap, Trace};
///
/// #[derive(Trace)]
/// struct Stop<'gc> {
///     next: GcCell<Option<Gc<'gc, Stop<'gc>>>>,
/// }
///
/// Heap::new().enter(|cx| {
///     let stop = cx.alloc(Stop { next: GcCell::new(None) });
///     stop.next.set(cx, stop, Some(stop));
///     assert!(stop.next.get().is_some());
/// });
/// ```
#[derive(Default)]
#[repr(transparent)]
pub struct GcCell<T>(Cell<T>);

impl<T> GcCell<T> {
    /// A cell that holds `value`.
    pub const fn new(value: T) -> Self {
        Self(Cell::new(value))
    }

    /// A copy of the content.
    #[inline(always)]
    pub fn get(&self) -> T
    where
        T: Copy,
    {
        self.0.get()
    }

    /// Stores `value`.
    #[inline(always)]
    #[track_caller]
    pub fn set<'gc, O: ?Sized>(&self, cx: Scope<'gc>, owner: Gc<'gc, O>, value: T) {
        self.replace(cx, owner, value);
    }

    /// Stores `value`, and returns what was there.
    #[inline(always)]
    #[track_caller]
    pub fn replace<'gc, O: ?Sized>(&self, cx: Scope<'gc>, owner: Gc<'gc, O>, value: T) -> T {
        record(cx, owner, self);
        self.0.replace(value)
    }

    /// The content of a cell that is not shared.
    pub fn get_mut(&mut self) -> &mut T {
        self.0.get_mut()
    }

    /// Takes the content out.
    pub fn into_inner(self) -> T {
        self.0.into_inner()
    }
}

impl<T: Copy + fmt::Debug> fmt::Debug for GcCell<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("GcCell").field(&self.get()).finish()
    }
}

/// A `RefCell` that records each mutable borrow, as [`GcCell`] does each store. It suits a collection.
///
/// ```
/// use abi_core::{Heap, gc::GcRefCell};
///
/// Heap::new().enter(|cx| {
///     let names = cx.alloc(GcRefCell::new(Vec::new()));
///     names.borrow_mut(cx, names).push(cx.alloc_str("Depot"));
///     assert_eq!(&*names.borrow()[0], "Depot");
/// });
/// ```
#[derive(Debug, Default)]
pub struct GcRefCell<T>(RefCell<T>);

impl<T> GcRefCell<T> {
    /// A cell that holds `value`.
    pub const fn new(value: T) -> Self {
        Self(RefCell::new(value))
    }

    /// Borrows the content, or panics if it is mutably borrowed.
    #[inline]
    #[track_caller]
    pub fn borrow(&self) -> Ref<'_, T> {
        self.0.borrow()
    }

    /// Borrows the content.
    ///
    /// # Errors
    ///
    /// If it is mutably borrowed.
    #[inline]
    pub fn try_borrow(&self) -> Result<Ref<'_, T>, BorrowError> {
        self.0.try_borrow()
    }

    /// Borrows the content mutably, or panics if it is borrowed.
    #[inline]
    #[track_caller]
    pub fn borrow_mut<'gc, O: ?Sized>(&self, cx: Scope<'gc>, owner: Gc<'gc, O>) -> RefMut<'_, T> {
        record(cx, owner, self);
        self.0.borrow_mut()
    }

    /// Borrows the content mutably.
    ///
    /// # Errors
    ///
    /// If it is borrowed.
    #[inline]
    #[track_caller]
    pub fn try_borrow_mut<'gc, O: ?Sized>(
        &self,
        cx: Scope<'gc>,
        owner: Gc<'gc, O>,
    ) -> Result<RefMut<'_, T>, BorrowMutError> {
        record(cx, owner, self);
        self.0.try_borrow_mut()
    }

    /// The content of a cell that is not shared.
    pub fn get_mut(&mut self) -> &mut T {
        self.0.get_mut()
    }

    /// Takes the content out.
    pub fn into_inner(self) -> T {
        self.0.into_inner()
    }
}

#[inline(always)]
#[track_caller]
fn record<'gc, O: ?Sized, C>(cx: Scope<'gc>, owner: Gc<'gc, O>, cell: &C) {
    let object = Gc::as_raw(owner);
    let offset = ptr::from_ref(cell).addr().wrapping_sub(object.addr().get());
    // SAFETY: a `Gc` is a live object of the heap that its brand is a scope of.
    unsafe {
        assert!(
            (offset as u64) < object.as_ref().size_bytes || size_of::<C>() == 0,
            "a recording cell must lie within the object that is given as its owner"
        );
        cx.collector.record_store(object);
    }
}

macro_rules! recording {
    ($($name:ident($plain:ident)),*) => {$(
        // SAFETY: it has the slots of the plain cell: a `GcCell` is transparent, and a `RefCell` has no
        // table. Only the content's own cells change without a record. A guard cannot last from one
        // step to the next, so its record is as late as every boundary that its stores could cross.
        unsafe impl<'gc, T: Trace<'gc>> Trace<'gc> for $name<T> {
            const POINTERS: Pointers = <$plain<T>>::POINTERS;
            const MUTATION: Mutation = Mutation::of_cell::<T>(Level::Recorded);
            const __LEAF: bool = T::__LEAF;

            #[inline]
            fn trace<V: Tracer>(&self, tracer: &mut V) {
                self.0.trace(tracer);
            }
        }

        // SAFETY: the brand appears only in the content.
        unsafe impl<'new, T: Rebrand<'new, Output: Sized>> Rebrand<'new> for $name<T> {
            type Output = $name<T::Output>;
        }

        // SAFETY: `Trace` requires the content to be traced.
        unsafe impl<T: Downcast> Downcast for $name<T> {}
    )*};
}

recording!(GcCell(Cell), GcRefCell(RefCell));
