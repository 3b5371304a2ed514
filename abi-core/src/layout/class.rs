//! Where a type may stand: anywhere, only last in a struct, or only behind a pointer.
//!
//! These are traits rather than const assertions so that every misplaced field gets its own error.

#![expect(missing_debug_implementations, reason = "these types have no values")]

use super::Niche;
use super::shapes::{Depth, Described};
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

/// `T: Niche`, asked of [`Value`]. An error about `Niche` itself would list every transparent
/// struct as having one, since the derive leaves that to a `where` clause.
#[diagnostic::on_unimplemented(
    message = "`Option<{T}>` has no C layout",
    label = "Rust does not define how this `Option` is stored",
    note = "use `abi_core::ffi::AbiOption<{T}>`, which converts to and from `Option`",
    note = "`Option` itself works around a reference, `NonNull`, `Box`, `Gc`, `NonZero` or an `extern \"C\"` function pointer; write out one that borrows, in place of a `type` alias",
    note = "for a type parameter, add the bound `abi_core::layout::Niche`"
)]
pub trait Nullable<T> {
    type At<D: Depth>: Described;
}

#[diagnostic::do_not_recommend]
impl<T: Niche> Nullable<T> for Value {
    type At<D: Depth> = T::__At<D>;
}

/// The field types of a transparent struct, as nested pairs, where the one with a size has a niche.
pub trait OneNiche {}

// The others have no size, or the struct could not be transparent.
impl<T: Niche, Rest> OneNiche for (T, Rest) {}
impl<T: ?Sized, Rest: OneNiche> OneNiche for (PhantomData<T>, Rest) {}
impl<Rest: OneNiche> OneNiche for (PhantomPinned, Rest) {}
impl<Rest: OneNiche> OneNiche for ((), Rest) {}
impl<T, Rest: OneNiche> OneNiche for ([T; 0], Rest) {}
