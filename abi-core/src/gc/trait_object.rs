//! Objects whose type is hidden behind a trait.

use super::scope::Scope;
use crate::Trace;
use crate::gc::{CastError, Gc};
use crate::trace::Downcast;
use core::ops::Deref;
use core::{fmt, ptr};

/// Names a trait object under every brand, for [`GcDyn`]. Implement it for a type of your own.
pub trait TraitObject: 'static {
    /// Such as `dyn Shape<'gc> + 'gc`, or `dyn Display + 'gc`.
    type Dyn<'gc>: ?Sized + 'gc;
}

/// A pointer to a collected object, seen through a trait. It is `Copy`, and three words long.
///
/// The object is traced as the type that it was allocated with, so the trait needs no supertrait.
///
/// ```
/// use abi_core::gc::{GcDyn, TraitObject};
/// use abi_core::{Gc, Heap};
/// use std::fmt::Display;
///
/// struct Shown;
///
/// impl TraitObject for Shown {
///     type Dyn<'gc> = dyn Display + 'gc;
/// }
///
/// Heap::new().enter(|cx| {
///     let shown = GcDyn::<Shown>::new(cx.alloc(cx.alloc_str("Depot")), |it| it);
///     assert_eq!(shown.to_string(), "Depot");
///     assert!(GcDyn::downcast::<Gc<str>>(shown, cx).is_ok());
///     assert!(GcDyn::downcast::<u32>(shown, cx).is_err());
/// });
/// ```
#[derive(Trace)]
pub struct GcDyn<'gc, #[trace(skip)] D: TraitObject> {
    object: Gc<'gc, ()>,
    /// The value of that object.
    view: *const D::Dyn<'gc>,
}

impl<'gc, D: TraitObject> GcDyn<'gc, D> {
    /// Sees `object` through the trait. Write `GcDyn::<D>::new(object, |it| it)`: the compiler adds the
    /// vtable within the closure.
    ///
    /// # Panics
    ///
    /// If `coerce` returns anything but its argument.
    #[inline]
    #[track_caller]
    pub fn new<T: 'gc>(object: Gc<'gc, T>, coerce: fn(&'gc T) -> &'gc D::Dyn<'gc>) -> Self {
        let value = Gc::get_ref(object);
        let view = coerce(value);
        assert!(
            ptr::addr_eq(view, value) && size_of_val(view) == size_of::<T>(),
            "a trait object must be the whole value of its object"
        );
        Self { object: Gc::erase(object), view }
    }

    /// The object without a type. It gives an identity, a weak pointer or a [`Word`](crate::gc::Word).
    #[inline]
    #[must_use]
    pub fn erase(this: Self) -> Gc<'gc, ()> {
        this.object
    }

    /// Gives back the object's own type.
    ///
    /// # Errors
    ///
    /// If it has another.
    pub fn downcast<T: Trace<'gc> + Downcast + 'gc>(
        this: Self,
        cx: Scope<'gc>,
    ) -> Result<Gc<'gc, T>, CastError> {
        cx.downcast(this.object)
    }
}

impl<'gc, D: TraitObject> Deref for GcDyn<'gc, D> {
    type Target = D::Dyn<'gc>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        // SAFETY: the referent must be alive and shared. `new` checked that it is the value of
        // `object`, which never moves and to which nobody has a `&mut`.
        unsafe { &*self.view }
    }
}

impl<D: TraitObject> Clone for GcDyn<'_, D> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<D: TraitObject> Copy for GcDyn<'_, D> {}

impl<D: TraitObject> fmt::Debug for GcDyn<'_, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GcDyn({:p})", self.object)
    }
}
