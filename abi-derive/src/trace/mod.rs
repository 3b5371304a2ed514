//! `#[derive(Trace)]`.
//!
//! How a type is spelt steers only which bounds the impls get, and which mistakes have a message
//! of their own. Slots and safety rest on the trait system, so an alias cannot defeat them.

mod attributes;
mod expand;
mod generics;
mod model;
mod spelling;

use crate::errors::Errors;
use proc_macro2::TokenStream;
use quote::quote;

pub(crate) fn derive(input: &syn::DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    // A field with a mistake is left out of the impls, which then stand in as stubs.
    let ty = model::Traced::new(input, &mut errors);
    let left_out = ty.fields().any(|field| matches!(field.role, model::Role::Refused));
    assert!(!left_out || !errors.is_empty(), "a field would go untraced without an error");
    let impls = expand::impls(&ty);
    quote!(#errors #impls)
}
