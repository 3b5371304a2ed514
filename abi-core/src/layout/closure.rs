//! `AbiLayout` for [`AbiCallback`].
//!
//! As with function pointers, no impl can cover `dyn for<'a> FnMut(&'a T)`. Where the macros see one
//! written out, they describe a [`Closure`] in its place; behind an alias, a probe finds the same.

#![expect(missing_debug_implementations, reason = "these types have no values")]

use super::AbiLayout;
use super::callback::{Callback, for_each_arity};
use super::class::Value;
use super::impls::layouts;
use super::remote::{Probe, described_as};
use super::shapes::Depth;
use crate::ffi::AbiCallback;
use core::ffi::c_void;
use core::marker::PhantomData;

/// Stands for `dyn FnMut(..) -> R`. `P` is the tuple of its parameters.
pub struct Closure<P, R, const SEND: bool>(PhantomData<fn(P) -> R>);

/// What the parameter of an [`AbiCallback`] may be.
#[diagnostic::on_unimplemented(
    message = "`AbiCallback<{Self}>` has no C layout",
    label = "write `dyn FnMut(..) -> R`, with up to 8 parameters that each have a C layout",
    note = "it may have a lifetime and `Send` as further bounds"
)]
pub trait CallbackSignature {
    /// A struct with the fields that C sees.
    type InC: AbiLayout;
}

layouts! { [F: ?Sized + CallbackSignature] AbiCallback<F> => <F::InC as AbiLayout>::__At<D>, Value; }

macro_rules! in_c {
    ($($(#[$attribute:meta])* $name:ident;)*) => {$(
        #[derive(crate::AbiLayout)]
        #[repr(C)]
        $(#[$attribute])*
        pub struct $name<F: super::Niche> {
            /// Takes `user_data` first. No two calls overlap.
            call: Option<F>,
            user_data: *mut c_void,
            /// Called once, when the owner is done with the callback. May be null.
            release: Option<unsafe extern "C" fn(user_data: *mut c_void)>,
        }
    )*};
}

in_c! {
    /// A function with its user data. It stays on the thread that made it.
    #[abi(rename = "AbiCallback")]
    LocalInC;
    /// A function with its user data. Any thread may call and release it.
    #[abi(rename = "AbiSendCallback")]
    SendInC;
}

macro_rules! signatures {
    ($($p:ident)*) => {
        signatures!(@one [$($p)*] LocalInC false);
        signatures!(@one [$($p)*] SendInC true + Send);
    };
    (@one [$($p:ident)*] $in_c:ident $send:literal $($bound:tt)*) => {
        signatures!(@for [$($p)*] $in_c Closure<($($p,)*), R, $send>);
        signatures!(@for [$($p)*] $in_c dyn FnMut($($p),*) -> R $($bound)* + '_);
        described_as!(1 ['a, $($p,)* R] AbiCallback<dyn FnMut($($p),*) -> R $($bound)* + 'a>
            => AbiCallback<Closure<($($p,)*), R, $send>>);
    };
    (@for [$($p:ident)*] $in_c:ident $signature:ty) => {
        #[diagnostic::do_not_recommend]
        impl<$($p: AbiLayout,)* R: AbiLayout> CallbackSignature for $signature {
            type InC = $in_c<Callback<(*mut c_void, $($p,)*), R, 0, false>>;
        }
    };
}

for_each_arity!(signatures: P1 P2 P3 P4 P5 P6 P7 P8);
