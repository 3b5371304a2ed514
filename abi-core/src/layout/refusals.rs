//! Gives each common type that has no C layout an error of its own, which names what to use.
//!
//! Each gets an impl that waits on a trait which nothing implements; the compiler then prints that
//! trait's message.

use super::callback::for_each_arity;
use super::class::Value;
use super::shapes::Depth;
use super::{AbiLayout, Niche};

macro_rules! reason {
    ($($(#[$attribute:meta])* $name:ident: $label:literal, $note:literal;)*) => {$(
        $(#[$attribute])*
        #[diagnostic::on_unimplemented(message = "`{Self}` has no C layout", label = $label, note = $note)]
        pub trait $name {}
    )*};
}

reason! {
    UseAbiStr: "Rust does not define the layout of a string or of a reference to one",
        "use `abi_core::ffi::AbiStr`, which converts to and from `&str`; for a C string, use `*const abi_core::ffi::CChar`";
    UseAbiSlice: "Rust does not define the layout of a slice or of a reference to one",
        "use `abi_core::ffi::AbiSlice` or `AbiSliceMut`, which convert to and from slices; for elements that end a struct, use `FlexArray`";
    UseAbiCStr: "Rust does not define the layout of a C string or of a reference to one",
        "use `abi_core::ffi::AbiCStr`, which is `const char *`, or `AbiCString`, an owned `char *`";
    #[cfg(feature = "alloc")]
    UseAbiString: "Rust does not define the layout of a `String`",
        "use `abi_core::ffi::AbiString`, which converts to and from `String`, or `AbiStr` to borrow; for a C string, use `AbiCString` or `AbiCStr`";
    #[cfg(feature = "alloc")]
    UseAbiVec: "Rust does not define the layout of a `Vec`",
        "use `abi_core::ffi::AbiVec`, which converts to and from `Vec`, or `AbiSlice` or `AbiSliceMut` to borrow";
    UseAbiResult: "Rust does not define how a `Result` is stored",
        "use `abi_core::ffi::AbiResult`, which converts to and from `Result`";
}

macro_rules! refuse {
    ($($(#[$attribute:meta])* [$($generics:tt)*] $ty:ty => $reason:ident;)*) => {$(
        $(#[$attribute])*
        #[doc(hidden)]
        // SAFETY: the bound never holds, as the trait cannot be named outside this module.
        unsafe impl<$($generics)*> AbiLayout for $ty where for<'never> $ty: $reason {
            type __At<D: Depth> = ();
            type __Class = Value;
        }
    )*};
}

refuse! {
    [] str => UseAbiStr;
    [] core::ffi::CStr => UseAbiCStr;
    #[cfg(feature = "alloc")]
    [] alloc::ffi::CString => UseAbiCStr;
    #[cfg(feature = "alloc")]
    [] alloc::string::String => UseAbiString;
    [T] [T] => UseAbiSlice;
    #[cfg(feature = "alloc")]
    [T] alloc::vec::Vec<T> => UseAbiVec;
    [T, E] Result<T, E> => UseAbiResult;
}

/// Implemented by nothing.
pub trait Decoy {}

// A pointer that borrows, behind an alias, half matches the real impl, and the compiler would say
// only that this is "not general enough". With a second candidate it rules out both, and prints
// our message.
macro_rules! decoys {
    () => {};
    ($($p:ident)*) => {
        decoys!(@one [$($p)*] extern "C" fn($($p),*) -> R);
        decoys!(@one [$($p)*] unsafe extern "C" fn($($p),*) -> R);
    };
    (@one [$($p:ident)*] $pointer:ty) => {
        refuse! { #[diagnostic::do_not_recommend] [$($p,)* R] $pointer => Decoy; }
        #[doc(hidden)]
        // SAFETY: the bound never holds.
        unsafe impl<$($p,)* R> Niche for $pointer where for<'never> $pointer: Decoy {}
    };
}

for_each_arity!(decoys: P1 P2 P3 P4 P5 P6 P7 P8 P9 P10 P11 P12);
