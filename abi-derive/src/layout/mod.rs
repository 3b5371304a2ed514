//! `#[derive(AbiLayout)]`.
//!
//! A type with mistakes is expanded all the same, as far as it can be. So the compiler adds its own
//! findings to ours in the same run, and code that uses the type gets no errors of its own.

mod bounds;
mod expand;
mod least;
mod model;
mod pins;
mod repr;

use crate::errors::Errors;
use proc_macro2::TokenStream;
use quote::quote;
use syn::DeriveInput;

pub(crate) fn derive(input: &DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    let model = model::Model::new(input, &mut errors);
    let mut items = expand::items(&model);
    if errors.is_empty() {
        items.extend(least::checks(&model));
    }
    let items = crate::describe::hidden_scope(&model.krate, &items);
    quote!(#errors #items)
}
