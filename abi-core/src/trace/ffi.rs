//! The stand-ins of [`crate::ffi`], each traced as the type that it stands for.

use super::inline::container;
use super::leaves::{leaves, loose_leaves};
use super::{Downcast, Pointers, Rebrand, Trace, Tracer};
use crate::ffi::{AbiOption, AbiResult, AbiSlice, AbiSliceMut, AbiStr, CChar, FlexArray, SwiftFn};

leaves!(CChar, AbiStr<'static>);
leaves!([T: 'static] AbiSlice<'static, T>, [T: 'static] AbiSliceMut<'static, T>);
leaves!(crate::ffi::AbiCStr<'static>);
#[cfg(all(feature = "std", not(target_os = "unknown")))]
leaves!(crate::ffi::AbiCString);
// Their elements are `'static`, and so hold no collected pointer.
#[cfg(feature = "alloc")]
leaves!([] crate::ffi::AbiString, [T: 'static] crate::ffi::AbiVec<T>, [T: 'static] crate::ffi::AbiBox<T>);
leaves!([T: crate::ffi::OpenEnum + 'static] crate::ffi::Open<T>);
// A flexible array does not know its length, so its elements cannot be traced.
leaves!([T: 'static] FlexArray<T>);
loose_leaves!([P, R] SwiftFn<P, R>);

container!(AbiOption<T>, Pointers::none_if(T::POINTERS.is_none()), |this, tracer| {
    if let AbiOption::Some(value) = this {
        value.trace(tracer);
    }
});
container!(
    AbiResult<T, E>,
    Pointers::none_if(T::POINTERS.is_none() && E::POINTERS.is_none()),
    |this, tracer| match this {
        AbiResult::Ok(value) => value.trace(tracer),
        AbiResult::Err(error) => error.trace(tracer),
    }
);
