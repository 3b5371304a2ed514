//! `AbiLayout` for function pointers.
//!
//! No impl can cover `for<'a> fn(&'a T)` in general. So where the macros see a function pointer
//! written out, they describe a [`Callback`] in its place, whose lifetimes are ordinary ones.

#![expect(missing_debug_implementations, reason = "these types have no values")]

use super::class::Value;
use super::descriptor::{Shape, Signature, TypeLayout, mix, mix_all};
use super::impls::{layouts, niches};
use super::message::Message;
use super::shapes::{Depth, Described};
use super::{AbiLayout, Kind, Niche};
use crate::ffi::SwiftFn;
use abi_manifest::text::fnv1a;
use core::marker::PhantomData;

const CONVENTIONS: [&str; 20] = [
    "C",
    "C-unwind",
    "system",
    "system-unwind",
    "cdecl",
    "cdecl-unwind",
    "stdcall",
    "stdcall-unwind",
    "fastcall",
    "fastcall-unwind",
    "thiscall",
    "thiscall-unwind",
    "aapcs",
    "aapcs-unwind",
    "win64",
    "win64-unwind",
    "sysv64",
    "sysv64-unwind",
    "efiapi",
    "swiftself",
];

/// The index of a calling convention, since a const parameter cannot be a string.
#[must_use]
#[track_caller]
pub const fn convention(name: &str) -> usize {
    let (wanted, mut index) = (fnv1a(name.as_bytes()), 0);
    while index < CONVENTIONS.len() {
        if fnv1a(CONVENTIONS[index].as_bytes()) == wanted {
            return index;
        }
        index += 1;
    }
    Message::new()
        .text("C has no calling convention \"")
        .text(name)
        .text("\": write `extern \"C\"`")
        .raise()
}

/// Has the layout, the niche and the auto traits of a function pointer. `P` is a tuple.
#[repr(transparent)]
pub struct Callback<P, R, const CONVENTION: usize, const VARIADIC: bool>(
    extern "C" fn(),
    PhantomData<fn(P) -> R>,
);

impl<P, R, const CONVENTION: usize, const VARIADIC: bool> Copy
    for Callback<P, R, CONVENTION, VARIADIC>
{
}

impl<P, R, const CONVENTION: usize, const VARIADIC: bool> Clone
    for Callback<P, R, CONVENTION, VARIADIC>
{
    fn clone(&self) -> Self {
        *self
    }
}

/// Stands for `!`, which stable Rust allows only after an arrow.
pub enum Never {}

impl Described for Never {
    const LAYOUT: &'static TypeLayout = &TypeLayout::primitive::<()>("!", Kind::Never);
}

/// A tuple of parameter types.
#[diagnostic::on_unimplemented(
    message = "a function pointer may have 16 parameters at most",
    label = "group some of them in a struct"
)]
pub trait Parameters {
    type At<D: Depth>: DescribedList;
}

pub trait DescribedList {
    const LAYOUTS: &'static [&'static TypeLayout];
}

layouts! {
    #[doc(hidden)]
    [] Never => Never, Value;
    #[doc(hidden)]
    [P: Parameters, R: AbiLayout, const CONVENTION: usize, const VARIADIC: bool]
    Callback<P, R, CONVENTION, VARIADIC> => Callback<P::At<D>, D::Behind<R>, CONVENTION, VARIADIC>, Value;
}

// SAFETY: it is a transparent wrapper of a function pointer.
#[doc(hidden)]
unsafe impl<P: Parameters, R: AbiLayout, const CONVENTION: usize, const VARIADIC: bool> Niche
    for Callback<P, R, CONVENTION, VARIADIC>
{
}

layouts! {
    [P: Parameters, R: AbiLayout] SwiftFn<P, R>
        => Callback<P::At<D>, R::__At<D>, { convention("swiftself") }, false>, Value;
}

// SAFETY: it is a transparent wrapper of a `NonNull`.
#[diagnostic::do_not_recommend]
unsafe impl<P: Parameters, R: AbiLayout> Niche for SwiftFn<P, R> {}

impl<P: DescribedList, R: Described, const CONVENTION: usize, const VARIADIC: bool> Described
    for Callback<P, R, CONVENTION, VARIADIC>
{
    const LAYOUT: &'static TypeLayout = &function(
        &const {
            Signature {
                convention: CONVENTIONS[CONVENTION],
                parameters: P::LAYOUTS,
                variadic: VARIADIC,
                result: R::LAYOUT,
            }
        },
        CONVENTION,
    );
}

const fn function(signature: &'static Signature, convention: usize) -> TypeLayout {
    let mut misuses_opaque = signature.result.opaque || signature.result.misuses_opaque;
    let (mut parameters, mut needs_wrapper) =
        (signature.parameters, signature.result.needs_wrapper);
    while let [parameter, rest @ ..] = parameters {
        misuses_opaque |= parameter.opaque || parameter.misuses_opaque;
        if let Some(advice) = parameter.needs_wrapper {
            needs_wrapper = Some(advice);
        }
        parameters = rest;
    }
    let id = mix(mix(105, convention as u64 * 2 + signature.variadic as u64), signature.result.id);
    let layout = TypeLayout::of::<extern "C" fn()>(
        mix_all(id, signature.parameters),
        Shape::Function(signature),
    );
    TypeLayout { misuses_opaque, needs_wrapper, ..layout }
}

/// Calls `$each!` with every suffix of the list, down to the empty one.
macro_rules! for_each_arity {
    ($each:ident:) => { $each!(); };
    ($each:ident: $first:ident $($rest:ident)*) => {
        $each!($first $($rest)*);
        for_each_arity!($each: $($rest)*);
    };
}

pub(crate) use for_each_arity;

macro_rules! parameters {
    ($($p:ident)*) => {
        impl<$($p: AbiLayout),*> Parameters for ($($p,)*) {
            type At<D: Depth> = ($(D::Behind<$p>,)*);
        }

        impl<$($p: Described),*> DescribedList for ($($p,)*) {
            const LAYOUTS: &'static [&'static TypeLayout] = &[$($p::LAYOUT),*];
        }
    };
}

for_each_arity!(parameters: P1 P2 P3 P4 P5 P6 P7 P8 P9 P10 P11 P12 P13 P14 P15 P16);

/// The pointers that reach us behind an alias or as a type argument.
macro_rules! pointers {
    ($($p:ident)*) => {
        pointers!(@results [$($p)*] 0 false extern "C" fn($($p),*));
        pointers!(@results [$($p)*] 0 false unsafe extern "C" fn($($p),*));
        pointers!(@results [$($p)*] 1 false extern "C-unwind" fn($($p),*));
        pointers!(@results [$($p)*] 1 false unsafe extern "C-unwind" fn($($p),*));
        pointers!(@results [$($p)*] 2 false extern "system" fn($($p),*));
        pointers!(@results [$($p)*] 2 false unsafe extern "system" fn($($p),*));
        pointers!(@results [P0 $($p)*] 0 true unsafe extern "C" fn(P0, $($p,)* ...));
    };
    (@results [$($p:ident)*] $convention:literal $variadic:literal $($pointer:tt)*) => {
        layouts! {
            #[doc(hidden)]
            [$($p: AbiLayout,)* R: AbiLayout] $($pointer)* -> R
                => Callback<($(D::Behind<$p>,)*), D::Behind<R>, $convention, $variadic>, Value;
            #[doc(hidden)]
            [$($p: AbiLayout,)*] $($pointer)* -> !
                => Callback<($(D::Behind<$p>,)*), Never, $convention, $variadic>, Value;
        }
        niches! {
            #[doc(hidden)]
            [$($p: AbiLayout,)* R: AbiLayout] $($pointer)* -> R;
            #[doc(hidden)]
            [$($p: AbiLayout,)*] $($pointer)* -> !;
        }
    };
}

for_each_arity!(pointers: P1 P2 P3 P4 P5 P6 P7 P8 P9 P10 P11 P12);
