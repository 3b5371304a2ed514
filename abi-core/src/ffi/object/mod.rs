//! Trait objects with a C layout: a pointer to the value, and one to a table of its methods.

pub(crate) mod vtable;

use crate::AbiLayout;
use crate::layout::class::Value;
use crate::layout::describe;
use crate::layout::growth::member_named;
use crate::layout::impls::layouts;
use crate::layout::shapes::Depth;
use core::ffi::c_void;
use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};
use core::{fmt, ptr};
use vtable::Parts;

/// `dyn Trait`, where the trait is marked [`#[object]`](macro@crate::object).
///
/// # Safety
///
/// Only that macro may implement it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an object",
    label = "expected `dyn Trait`, where the trait is marked `#[object]`",
    note = "write `Send` and `Sync` as supertraits, and not after `dyn Trait`"
)]
pub unsafe trait DynObject {
    /// A `vtable::Head`, and then an address for each method.
    #[doc(hidden)]
    type __Table: AbiLayout + 'static;

    /// The box implements the trait by calling through its table. Unsized, it cannot be moved or
    /// replaced, so a borrowed object may pass for a box behind these references.
    #[doc(hidden)]
    fn __as_dyn(object: &DynBox<Self>) -> &Self;

    #[doc(hidden)]
    fn __as_dyn_mut(object: &mut DynBox<Self>) -> &mut Self;
}

/// A [`DynObject`] whose trait `T` implements.
///
/// # Safety
///
/// Only [`#[object]`](macro@crate::object) may implement it.
#[diagnostic::on_unimplemented(
    message = "`{T}` cannot be a `{Self}`",
    label = "expected a type that implements a trait marked `#[object]`"
)]
pub unsafe trait ObjectOf<T>: DynObject {
    #[doc(hidden)]
    const __VTABLE: &'static Self::__Table;
}

/// An owned [object](macro@crate::object), which either side may call and drop.
///
/// It implements the trait, and dereferences to `dyn Trait`. Its own functions are not methods, so
/// that they hide none of the trait's.
#[repr(transparent)]
pub struct DynBox<I: DynObject + ?Sized>(Parts, PhantomData<I>);

/// A shared [object](macro@crate::object). It dereferences to `dyn Trait`.
#[repr(transparent)]
pub struct DynRef<'a, I: DynObject + ?Sized + 'a>(Parts, PhantomData<&'a I>);

/// An exclusively borrowed [object](macro@crate::object). It dereferences to `dyn Trait`.
// Covariant, unlike `&mut I`: the value cannot be replaced with one that lives less long.
#[repr(transparent)]
pub struct DynMut<'a, I: DynObject + ?Sized + 'a>(Parts, PhantomData<(&'a mut (), I)>);

macro_rules! in_c {
    ($($(#[$doc:meta])* $name:ident($data:ty);)*) => {
        mod in_c {$(
            $(#[$doc])*
            #[derive(crate::AbiLayout, Debug)]
            #[repr(C)]
            pub struct $name<T> {
                /// The first argument of each method.
                data: $data,
                vtable: *const T,
            }
        )*}
    };
}

in_c! {
    /// An owned object. Its `abi_drop` frees it, and so does a method that consumes it.
    DynBox(*mut core::ffi::c_void);
    /// A borrowed object, of which only the methods that take a `const` pointer may be called.
    DynRef(*const core::ffi::c_void);
    /// A borrowed object, which may be changed, but not freed or consumed.
    DynMut(*mut core::ffi::c_void);
}

layouts! {
    [I: DynObject + ?Sized] DynBox<I> => <in_c::DynBox<I::__Table> as AbiLayout>::__At<D>, Value;
    [I: DynObject + ?Sized] DynRef<'_, I> => <in_c::DynRef<I::__Table> as AbiLayout>::__At<D>, Value;
    [I: DynObject + ?Sized] DynMut<'_, I> => <in_c::DynMut<I::__Table> as AbiLayout>::__At<D>, Value;
}

// SAFETY: each has the bounds of the `Box` or the reference that it stands for. The manifest records
// the supertraits, so the other side has promised the same.
unsafe impl<I: DynObject + ?Sized + Send> Send for DynBox<I> {}
// SAFETY: as above.
unsafe impl<I: DynObject + ?Sized + Sync> Sync for DynBox<I> {}
// SAFETY: as above.
unsafe impl<I: DynObject + ?Sized + Sync> Send for DynRef<'_, I> {}
// SAFETY: as above.
unsafe impl<I: DynObject + ?Sized + Sync> Sync for DynRef<'_, I> {}
// SAFETY: as above.
unsafe impl<I: DynObject + ?Sized + Send> Send for DynMut<'_, I> {}
// SAFETY: as above.
unsafe impl<I: DynObject + ?Sized + Sync> Sync for DynMut<'_, I> {}

impl Parts {
    const fn of<I: ObjectOf<T> + ?Sized, T>(value: *const T) -> Self {
        Self { data: value.cast::<c_void>().cast_mut(), vtable: ptr::from_ref(I::__VTABLE).cast() }
    }
}

impl<I: DynObject + ?Sized> DynBox<I> {
    /// Moves `value` to this binary's heap, where it is freed whichever side drops it.
    #[cfg(feature = "alloc")]
    pub fn new<T>(value: T) -> Self
    where
        I: ObjectOf<T>,
    {
        let value = alloc::boxed::Box::into_raw(alloc::boxed::Box::new(value));
        Self(Parts::of::<I, T>(value), PhantomData)
    }
}

impl<'a, I: DynObject + ?Sized> DynRef<'a, I> {
    /// Lends `value`.
    pub const fn new<T>(value: &'a T) -> Self
    where
        I: ObjectOf<T>,
    {
        Self(Parts::of::<I, T>(value), PhantomData)
    }
}

impl<'a, I: DynObject + ?Sized> DynMut<'a, I> {
    /// Lends `value` exclusively.
    pub const fn new<T>(value: &'a mut T) -> Self
    where
        I: ObjectOf<T>,
    {
        Self(Parts::of::<I, T>(ptr::from_mut(value)), PhantomData)
    }
}

impl<I: DynObject + ?Sized> Drop for DynBox<I> {
    fn drop(&mut self) {
        // SAFETY: the box owns the value, and this is its last use.
        unsafe { self.0.free() }
    }
}

macro_rules! shared {
    ($($name:ident<$($lifetime:lifetime,)? I>),*) => {$(
        impl<I: DynObject + ?Sized> $name<$($lifetime,)? I> {
            /// Whether the side that made the object has `method`. If not, the caller's own body
            /// serves for it. An object made in Rust has every method of its release.
            ///
            /// # Panics
            ///
            /// If the trait has no such method.
            #[must_use]
            #[track_caller]
            pub fn has(this: &Self, method: &str) -> bool {
                let method = member_named(describe::<I::__Table>(), "method", method);
                // SAFETY: the offset is that of a field of the table.
                unsafe { this.0.entry(method.offset()) }.is_some()
            }
        }

        impl<I: DynObject + ?Sized> Deref for $name<$($lifetime,)? I> {
            type Target = I;

            #[inline]
            fn deref(&self) -> &I {
                // SAFETY: all three types are a `Parts`. Through `&I`, only methods that take
                // `&self` can be called, which each of them allows.
                I::__as_dyn(unsafe { &*ptr::from_ref(self).cast::<DynBox<I>>() })
            }
        }

        /// Lends the same object, with its own vtable.
        impl<'b, I: DynObject + ?Sized> From<&'b $name<$($lifetime,)? I>> for DynRef<'b, I> {
            fn from(object: &'b $name<$($lifetime,)? I>) -> Self {
                Self(object.0, PhantomData)
            }
        }

        impl<I: DynObject + ?Sized> fmt::Debug for $name<$($lifetime,)? I> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let (name, data) = (describe::<I::__Table>().name(), self.0.data);
                write!(f, "{}<dyn {name}>({data:p})", stringify!($name))
            }
        }
    )*};
}

shared!(DynBox<I>, DynRef<'_, I>, DynMut<'_, I>);

macro_rules! exclusive {
    ($($ty:ty),*) => {$(
        impl<I: DynObject + ?Sized> DerefMut for $ty {
            #[inline]
            fn deref_mut(&mut self) -> &mut I {
                // SAFETY: both types are a `Parts`, with exclusive access to the value. Through
                // `&mut I`, the box can be neither dropped nor consumed.
                I::__as_dyn_mut(unsafe { &mut *ptr::from_mut(self).cast::<DynBox<I>>() })
            }
        }

        /// Lends the same object, with its own vtable.
        impl<'b, I: DynObject + ?Sized> From<&'b mut $ty> for DynMut<'b, I> {
            fn from(object: &'b mut $ty) -> Self {
                Self(object.0, PhantomData)
            }
        }
    )*};
}

exclusive!(DynBox<I>, DynMut<'_, I>);

impl<I: DynObject + ?Sized> Copy for DynRef<'_, I> {}

impl<I: DynObject + ?Sized> Clone for DynRef<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}
