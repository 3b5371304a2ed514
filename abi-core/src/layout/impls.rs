//! `AbiLayout` for the types of `core` and `alloc`.

use super::class::{Flexible, Nullable, Opaque, Value};
use super::descriptor::TypeLayout;
use super::shapes::*;
use super::{AbiLayout, Kind, Niche};
use crate::ffi::{CChar, FlexArray};
use core::cell::{Cell, UnsafeCell};
use core::ffi::c_void;
use core::marker::{PhantomData, PhantomPinned};
use core::mem::{ManuallyDrop, MaybeUninit};
use core::num::{NonZero, Wrapping};
use core::pin::Pin;
use core::ptr::NonNull;
use core::sync::atomic;

/// `[generics] Type => descriptor, class;`, in which `D` is the depth.
macro_rules! layouts {
    ($($(#[$attribute:meta])* [$($generics:tt)*] $ty:ty => $at:ty, $class:ty;)*) => {$(
        $(#[$attribute])*
        // SAFETY: the Reference or the type's own documentation guarantees the layout in each row.
        unsafe impl<$($generics)*> AbiLayout for $ty {
            type __At<D: Depth> = $at;
            type __Class = $class;
        }
    )*};
}

macro_rules! niches {
    ($($(#[$attribute:meta])* [$($generics:tt)*] $ty:ty;)*) => {$(
        $(#[$attribute])*
        // SAFETY: `core::option` lists each of these, or a transparent wrapper of one, as having the niche.
        unsafe impl<$($generics)*> Niche for $ty {}
    )*};
}

pub(crate) use {layouts, niches};

macro_rules! primitives {
    ($($kind:ident: $($ty:ty = $name:expr),*;)*) => {$($(
        impl Described for $ty {
            const LAYOUT: &'static TypeLayout = &TypeLayout::primitive::<$ty>($name, Kind::$kind);
        }
        layouts! { [] $ty => $ty, Value; }
    )*)*};
}

macro_rules! integers {
    ($kind:ident: $($ty:ident)*) => {
        primitives! { $kind: $($ty = stringify!($ty)),*; }
        layouts! { $([] NonZero<$ty> => NonZeroInteger<$ty>, Value;)* }
        niches! { $([] NonZero<$ty>;)* }
    };
}

integers!(Signed: i8 i16 i32 i64 i128 isize);
integers!(Unsigned: u8 u16 u32 u64 u128 usize);

primitives! {
    Float: f32 = "f32", f64 = "f64";
    Bool: bool = "bool";
    Char: char = "char", CChar = "c_char";
    Unit: () = "()";
}

impl Described for c_void {
    const LAYOUT: &'static TypeLayout =
        &TypeLayout { opaque: true, ..TypeLayout::primitive::<()>("c_void", Kind::Opaque) };
}

// Pointees are `?Sized` only so that the error for `&str` is about `str`: no unsized type has a layout.
layouts! {
    [] c_void => c_void, Opaque;
    [T: ?Sized] PhantomData<T> => (), Value;
    [] PhantomPinned => (), Value;
    [T: AbiLayout, const N: usize] [T; N] => Array<T::__At<D>, N>, T::__Class;
    [T: AbiLayout] FlexArray<T> => FlexibleArray<T::__At<D>>, Flexible;
    [T: AbiLayout + ?Sized] *const T => ConstPointer<D::Behind<T>>, Value;
    [T: AbiLayout + ?Sized] *mut T => MutPointer<D::Behind<T>>, Value;
    [T: AbiLayout + ?Sized] &T => SharedPointer<D::Behind<T>>, Value;
    [T: AbiLayout + ?Sized] &mut T => UniquePointer<D::Behind<T>>, Value;
    [T: AbiLayout + ?Sized] NonNull<T> => NonNullPointer<D::Behind<T>>, Value;
    #[cfg(feature = "alloc")]
    [T: AbiLayout + ?Sized] alloc::boxed::Box<T> => BoxPointer<D::Behind<T>>, Value;
    [T: AbiLayout] Cell<T> => Writable<T::__At<D>>, T::__Class;
    [T: AbiLayout] UnsafeCell<T> => Writable<T::__At<D>>, T::__Class;
    [T: AbiLayout] MaybeUninit<T> => T::__At<D>, T::__Class;
    [T: AbiLayout] ManuallyDrop<T> => T::__At<D>, T::__Class;
    [T: AbiLayout] Wrapping<T> => T::__At<D>, T::__Class;
    [T: AbiLayout] Pin<T> => T::__At<D>, T::__Class;
}

// SAFETY: `Nullable` holds only where `T: Niche`, which promises this layout.
unsafe impl<T> AbiLayout for Option<T>
where
    Value: Nullable<T>,
{
    type __At<D: Depth> = Optional<<Value as Nullable<T>>::At<D>>;
    type __Class = Value;
}

niches! {
    [T: AbiLayout + ?Sized] &T;
    [T: AbiLayout + ?Sized] &mut T;
    [T: AbiLayout + ?Sized] NonNull<T>;
    #[cfg(feature = "alloc")]
    [T: AbiLayout + ?Sized] alloc::boxed::Box<T>;
    [T: Niche] ManuallyDrop<T>;
    [T: Niche] Wrapping<T>;
    [T: Niche] Pin<T>;
}

macro_rules! atomics {
    ($($width:literal: $($atomic:ident = $ty:ty),*;)*) => {
        layouts! { $($(#[cfg(target_has_atomic = $width)] [] atomic::$atomic => Atomic<$ty>, Value;)*)* }
    };
}

atomics! {
    "8": AtomicBool = bool, AtomicI8 = i8, AtomicU8 = u8;
    "16": AtomicI16 = i16, AtomicU16 = u16;
    "32": AtomicI32 = i32, AtomicU32 = u32;
    "64": AtomicI64 = i64, AtomicU64 = u64;
    "ptr": AtomicIsize = isize, AtomicUsize = usize;
}

layouts! {
    #[cfg(target_has_atomic = "ptr")]
    [T: AbiLayout] atomic::AtomicPtr<T> => Atomic<MutPointer<D::Behind<T>>>, Value;
}
