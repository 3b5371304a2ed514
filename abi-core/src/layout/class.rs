//! Where a type may stand: anywhere, only last in a struct, or only behind a pointer.
//!
//! These are traits rather than const assertions so that every misplaced field gets its own error.

#![expect(missing_debug_implementations, reason = "these types have no values")]

use super::Niche;
use core::marker::{PhantomData, PhantomPinned};

/// May stand anywhere.
pub enum Value {}
/// May stand only behind a pointer.
pub enum Opaque {}
/// May stand only last in a struct.
pub enum Flexible {}

/// The classes that C can hold by value.
#[diagnostic::on_unimplemented(
    message = "`{T}` is opaque, so C cannot hold it by value",
    label = "put it behind a pointer, a reference or a `Box`"
)]
pub trait ByValue<T> {}

#[diagnostic::do_not_recommend]
impl<T> ByValue<T> for Value {}
#[diagnostic::do_not_recommend]
impl<T> ByValue<T> for Flexible {}

/// The classes that may stand last, or elsewhere.
#[diagnostic::on_unimplemented(
    message = "`{T}` has no end, so it must be the last field of a struct",
    label = "move this field to the end of a struct"
)]
pub trait Placed<T, const LAST: bool> {}

#[diagnostic::do_not_recommend]
impl<T, const LAST: bool> Placed<T, LAST> for Value {}
#[diagnostic::do_not_recommend]
impl<T, const LAST: bool> Placed<T, LAST> for Opaque {}
#[diagnostic::do_not_recommend]
impl<T> Placed<T, true> for Flexible {}

/// The field types of a transparent struct, as nested pairs, where the one with a size has a niche.
#[diagnostic::on_unimplemented(
    message = "an `Option` of this transparent struct has no C layout",
    label = "what the struct wraps may be zero, so Rust does not define how the `Option` is stored",
    note = "use `abi_core::ffi::AbiOption`, which converts to and from `Option`"
)]
pub trait OneNiche {}

// The others have no size, or the struct could not be transparent.
#[diagnostic::do_not_recommend]
impl<T: Niche, Rest> OneNiche for (T, Rest) {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized, Rest: OneNiche> OneNiche for (PhantomData<T>, Rest) {}
#[diagnostic::do_not_recommend]
impl<Rest: OneNiche> OneNiche for (PhantomPinned, Rest) {}
#[diagnostic::do_not_recommend]
impl<Rest: OneNiche> OneNiche for ((), Rest) {}
#[diagnostic::do_not_recommend]
impl<T, Rest: OneNiche> OneNiche for ([T; 0], Rest) {}
