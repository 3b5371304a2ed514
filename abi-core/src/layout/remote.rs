//! Finds a description for a type that cannot have `AbiLayout`: one of another crate, or a function
//! pointer that borrows, behind an alias.
//!
//! Method lookup tries each tier of a [`Probe`] in turn, and takes the first that applies. Unlike a
//! trait's impl, a method also accepts a subtype, which `for<'a> fn(&'a T)` is of `fn(&'x T)`.

#![expect(missing_debug_implementations, reason = "only generated code names these")]

use super::callback::{Callback, for_each_arity};
use super::derived::{Allowed, FieldSyntax, Slot, field};
use super::message::Message;
use super::{AbiLayout, FieldLayout};
use crate::ffi::{AbiOption, AbiSlice, AbiSliceMut, FlexArray};
use core::cell::{Cell, UnsafeCell};
use core::marker::PhantomData;
use core::mem::{ManuallyDrop, MaybeUninit};
use core::ops::Deref;
use core::ptr::NonNull;

/// A type that the local type `Mirror` describes, or that leads to one by `Path`. The parameters are
/// inferred; they are here to satisfy the orphan rule, and to keep the impls apart.
///
/// # Safety
///
/// `Output` must have the layout of `Self`.
pub unsafe trait Mirrored<Mirror, Path> {
    /// `Self`, with the mirror in place of the remote type.
    type Output;
}

/// The path to the remote type itself.
pub enum Here {}
/// The path through a pointer or a wrapper.
pub struct Inside<Path>(PhantomData<Path>);

macro_rules! through {
    ($($(#[$attribute:meta])* [$($generics:tt)*] $ty:ty => $output:ty;)*) => {$(
        $(#[$attribute])*
        // SAFETY: the layout of each of these follows from that of `T`.
        unsafe impl<$($generics)* T: Mirrored<M, P>, M, P> Mirrored<M, Inside<P>> for $ty {
            type Output = $output;
        }
    )*};
}

through! {
    [] *const T => *const T::Output;
    [] *mut T => *mut T::Output;
    [] NonNull<T> => NonNull<T::Output>;
    #[cfg(feature = "alloc")]
    [] alloc::boxed::Box<T> => alloc::boxed::Box<T::Output>;
    [] Option<T> => Option<T::Output>;
    [] AbiOption<T> => AbiOption<T::Output>;
    [] MaybeUninit<T> => MaybeUninit<T::Output>;
    [] ManuallyDrop<T> => ManuallyDrop<T::Output>;
    [] Cell<T> => Cell<T::Output>;
    [] UnsafeCell<T> => UnsafeCell<T::Output>;
    [] FlexArray<T> => FlexArray<T::Output>;
    [const N: usize,] [T; N] => [T::Output; N];
}

macro_rules! through_borrows {
    ($($ty:ty => $output:ty;)*) => {$(
        // SAFETY: the layout of each of these follows from that of `T`.
        unsafe impl<'a, T: Mirrored<M, P, Output: 'a>, M, P> Mirrored<M, Inside<P>> for $ty {
            type Output = $output;
        }
    )*};
}

through_borrows! {
    &'a T => &'a T::Output;
    &'a mut T => &'a mut T::Output;
    AbiSlice<'a, T> => AbiSlice<'a, T::Output>;
    AbiSliceMut<'a, T> => AbiSliceMut<'a, T::Output>;
}

/// A part of a callback's signature, which has a description of its own or a mirror.
pub trait Part<How> {
    /// What describes it.
    type Output;
}

impl<T: AbiLayout> Part<Here> for T {
    type Output = T;
}

impl<T: Mirrored<M, P>, M, P> Part<(M, P)> for T {
    type Output = T::Output;
}

/// Such parts, as a tuple. Their `How`s are nested pairs.
pub trait Parts<How> {
    /// What describes them.
    type Output;
}

macro_rules! nested_pairs {
    () => { () };
    ($first:ident $($rest:ident)*) => { ($first, nested_pairs!($($rest)*)) };
}

macro_rules! parts {
    () => {
        impl Parts<()> for () {
            type Output = ();
        }
    };
    ($p:ident $how:ident $($ps:ident $hows:ident)*) => {
        impl<$p: Part<$how>, $how, $($ps: Part<$hows>, $hows),*> Parts<nested_pairs!($how $($hows)*)> for ($p, $($ps),*) {
            type Output = ($p::Output, $($ps::Output),*);
        }
        parts!($($ps $hows)*);
    };
}

parts!(P1 H1 P2 H2 P3 H3 P4 H4 P5 H5 P6 H6 P7 H7 P8 H8 P9 H9 P10 H10 P11 H11 P12 H12);

// SAFETY: all function pointers have one layout.
unsafe impl<P: Parts<PH>, R: Part<RH>, PH, RH, const CONVENTION: usize, const VARIADIC: bool>
    Mirrored<PH, Inside<RH>> for Callback<P, R, CONVENTION, VARIADIC>
{
    type Output = Callback<P::Output, R::Output, CONVENTION, VARIADIC>;
}

/// Stands for the type `T`. Generated code never runs its methods: it needs only their result types.
pub struct Probe<T, const TIER: u8 = 0>(pub(super) PhantomData<T>);

macro_rules! tiers {
    ($($tier:literal => $next:literal),*) => {$(
        impl<T> Deref for Probe<T, $tier> {
            type Target = Probe<T, $next>;

            fn deref(&self) -> &Self::Target {
                &Probe(PhantomData)
            }
        }
    )*};
}

tiers!(0 => 1, 1 => 2, 2 => 3);

macro_rules! described_as {
    ($tier:literal [$($generics:tt)*] $ty:ty => $output:ty) => {
        impl<$($generics)*> Probe<$ty, $tier> {
            /// What describes the type.
            pub fn abi_described(&self) -> Probe<$output> {
                Probe(PhantomData)
            }
        }
    };
}

pub(super) use described_as;

described_as!(0 [T: AbiLayout] T => T);

macro_rules! callbacks {
    ($($p:ident)*) => {
        callbacks!(@both [$($p)*] extern "C" fn($($p),*) -> R);
        callbacks!(@both [$($p)*] unsafe extern "C" fn($($p),*) -> R);
    };
    (@both [$($p:ident)*] $pointer:ty) => {
        described_as!(1 [$($p,)* R] $pointer => Callback<($($p,)*), R, 0, false>);
        described_as!(1 [$($p,)* R] Option<$pointer> => Option<Callback<($($p,)*), R, 0, false>>);
    };
}

for_each_arity!(callbacks: P1 P2 P3 P4 P5 P6 P7 P8 P9 P10 P11 P12);

/// Tier 2, which as an inherent impl could not have these parameters.
pub trait ThroughMirror<Mirror, Path> {
    /// What describes the type.
    type Output;

    /// The same.
    fn abi_described(&self) -> Probe<Self::Output> {
        Probe(PhantomData)
    }
}

impl<T: Mirrored<M, P>, M, P> ThroughMirror<M, P> for Probe<T, 2> {
    type Output = T::Output;
}

// Nothing describes it, which `probed_field` then reports in the usual words.
described_as!(3 [T] T => T);

/// A field or a parameter of type `Real`, which is described as `T`.
#[must_use]
#[track_caller]
pub const fn probed_field<Real, T, const LAST: bool>(
    _: fn(Probe<Real>) -> Probe<T>,
    syntax: FieldSyntax,
) -> FieldLayout
where
    Slot<T, LAST>: Allowed,
{
    let field = field::<T, LAST>(syntax);
    // The mirror of a remote type may have a niche that the type itself lacks.
    like_remote("size", field.name, size_of::<T>() as i128, size_of::<Real>() as i128);
    FieldLayout { is_remote: true, ..field }
}

/// Stops the build unless a number of a mirror is that of its remote type.
#[track_caller]
pub const fn like_remote(key: &str, subject: &str, mirror: i128, remote: i128) {
    if mirror != remote {
        let message = Message::new().text("the ").text(key).text(" of `").text(subject);
        let message = message.text("` is ").integer(mirror);
        message.text(" here, but ").integer(remote).text(" in the remote type").raise();
    }
}
