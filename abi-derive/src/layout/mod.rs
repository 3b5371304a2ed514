//! `#[derive(AbiLayout)]`.
//!
//! A type with mistakes is expanded all the same, as far as it can be. So the compiler adds its own
//! findings to ours in the same run, and code that uses the type gets no errors of its own.

mod bounds;
mod c_names;
mod expand;
mod flags;
mod growth;
mod least;
mod model;
mod pins;
mod remote;
mod repr;

use crate::errors::Errors;
use proc_macro2::TokenStream;
use quote::quote;
use syn::DeriveInput;

pub(crate) fn derive(mut input: DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    let bitflags = flags::unwrap_field(&mut input);
    let model = model::Model::new(&input, bitflags, &mut errors);
    flags::check(&model, &mut errors);
    growth::check_additions(&model, &mut errors);
    let mut items = expand::items(&model);
    items.extend(growth::items(&model));
    items.extend(remote::items(&model, &mut errors));
    if errors.is_empty() {
        items.extend(least::checks(&model));
    }
    let items = crate::describe::hidden_scope(&model.krate, &items);
    quote!(#errors #items)
}
