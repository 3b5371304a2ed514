//! Describes types that later releases may add to, and keeps them from where they could not grow.

#![expect(missing_debug_implementations, reason = "these types have no values")]

use super::AbiLayout;
use super::canonical::spell;
use super::class::Value;
use super::descriptor::{FieldLayout, Spelt, TypeLayout};
use super::impls::layouts;
use super::message::Message;
use super::shapes::{Depth, Described};
use core::marker::PhantomData;

/// Stands for `T` within the wrapper that lets it grow. A manifest writes it as `T`.
pub struct Wrapped<T>(PhantomData<T>);

impl<T: Described> Described for Wrapped<T> {
    const LAYOUT: &'static TypeLayout = &TypeLayout { needs_wrapper: None, ..*T::LAYOUT };
}

layouts! { #[doc(hidden)] [T: AbiLayout] Wrapped<T> => Wrapped<T::__At<D>>, Value; }

/// Stops the build if `ty` is, or leads to, a growing type without its wrapper.
#[track_caller]
pub(crate) const fn require_wrappers(name: &str, ty: &TypeLayout) {
    if let Some(advice) = ty.needs_wrapper {
        let message = Message::new().text("`").text(name);
        let message = message.text(if name.is_empty() { "" } else { ": " });
        message.text(spell(ty).as_str()).text("` would break when ").text(advice).raise()
    }
}

/// What the first of these fields that lacks a wrapper needs.
pub(super) const fn needs_wrapper(mut fields: &[FieldLayout]) -> Option<&'static str> {
    while let [field, rest @ ..] = fields {
        if let Some(advice) = field.ty.needs_wrapper {
            return Some(advice);
        }
        fields = rest;
    }
    None
}

/// A field that the other side may lack. `presence` ends its statement.
#[must_use]
pub const fn addition(field: FieldLayout, presence: &'static str) -> FieldLayout {
    FieldLayout { presence, ..field }
}

/// An entry of a vtable, whose spelling gives C the names of the parameters.
#[must_use]
pub const fn method(field: FieldLayout, presence: &'static str) -> FieldLayout {
    FieldLayout { presence, spelt: Spelt { is_always_needed: true, ..field.spelt }, ..field }
}

/// The field that a caller asks the other side about.
///
/// # Panics
///
/// If there is none of that name, which is a mistake that "no" would hide.
#[track_caller]
pub(crate) fn member_named(owner: &TypeLayout, what: &str, name: &str) -> &'static FieldLayout {
    let Some(field) = owner.fields().iter().find(|field| field.name == name) else {
        panic!("`{}` has no {what} `{name}`", owner.name())
    };
    field
}
