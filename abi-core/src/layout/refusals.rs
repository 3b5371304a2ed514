//! Gives each common type that has no C layout an error of its own, which names what to use.
//!
//! Each gets an impl that waits on a trait which nothing implements; the compiler then prints that
//! trait's message.

use super::AbiLayout;
use super::callback::for_each_arity;
use super::class::Value;
use super::shapes::Depth;

macro_rules! reason {
    ($($name:ident: $label:literal, $note:literal;)*) => {$(
        #[diagnostic::on_unimplemented(message = "`{Self}` has no C layout", label = $label, note = $note)]
        pub trait $name {}
    )*};
}

reason! {
    UseAbiStr: "Rust does not define the layout of a string or of a reference to one",
        "use `abi_core::ffi::AbiStr`, which converts to and from `&str`; for a C string, use `*const abi_core::ffi::CChar`";
    UseAbiSlice: "Rust does not define the layout of a slice or of a reference to one",
        "use `abi_core::ffi::AbiSlice` or `AbiSliceMut`, which convert to and from slices; for elements that end a struct, use `FlexArray`";
    UseAbiResult: "Rust does not define how a `Result` is stored",
        "use `abi_core::ffi::AbiResult`, which converts to and from `Result`";
    UseStruct: "Rust may reorder the fields of a tuple",
        "use a `#[repr(C)]` struct that derives `AbiLayout`";
    UseExternC: "C cannot call a function with Rust's calling convention",
        "write `extern \"C\" fn`";
}

macro_rules! refuse {
    ($($(#[$attribute:meta])* [$($generics:tt)*] $ty:ty => $reason:ident;)*) => {$(
        $(#[$attribute])*
        #[doc(hidden)]
        // SAFETY: the bound never holds, as the trait cannot be named outside this module.
        unsafe impl<$($generics)*> AbiLayout for $ty where for<'never> $ty: $reason {
            type At<D: Depth> = ();
            type Class = Value;
        }
    )*};
}

refuse! {
    [] str => UseAbiStr;
    [] core::ffi::CStr => UseAbiStr;
    #[cfg(feature = "alloc")]
    [] alloc::string::String => UseAbiStr;
    [T] [T] => UseAbiSlice;
    #[cfg(feature = "alloc")]
    [T] alloc::vec::Vec<T> => UseAbiSlice;
    [T, E] Result<T, E> => UseAbiResult;
}

macro_rules! tuples_and_functions {
    ($($p:ident)*) => {
        refuse! {
            [R, $($p),*] (R, $($p),*) => UseStruct;
            [R, $($p),*] fn($($p),*) -> R => UseExternC;
        }
    };
}

for_each_arity!(tuples_and_functions: P1 P2 P3 P4 P5 P6);
