//! `#[object]`: a trait with a vtable that C can read and write.

mod expand;
mod model;

use crate::describe::hidden_scope;
use crate::errors::Errors;
use crate::items::Trait;
use crate::methods::move_bodies;
use crate::options::{Key, Options};
use crate::pieces::Block;
use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;

const KEYS: &[Key] = &[("rename", "\"new_name\""), ("crate", "path")];

pub(crate) fn expand(arguments: TokenStream, outline: &Trait, item: &TokenStream) -> TokenStream {
    let (mut errors, mut options) = (Errors::default(), Options::default());
    options.extend(arguments, "an object", KEYS, &mut errors);
    let krate = options.crate_path(&mut errors);
    let name = options.identifier("rename", &mut errors);
    let name = name.map_or_else(|| outline.ident.unraw().to_string(), |name| name.value());
    let model = model::Model::new(outline, name, &mut errors);
    let Some(mut block) =
        errors.keep(syn::parse2::<Block>(item.clone())).filter(|_| errors.is_empty())
    else {
        return quote!(#errors #item);
    };
    // Under another trait's name, a supertrait could lead from `&mut dyn Trait` back to the box
    // that a borrowed object only passes for. So the names mean what they say.
    let keyword = block.head.tokens.iter().position(|token| token.to_string() == "trait");
    block.head.tokens.truncate(keyword.map_or(0, |keyword| keyword + 2));
    block.head.tokens.extend(model.bounds.supertraits());
    move_bodies(outline, &mut block);
    let generated = hidden_scope(&krate, &expand::items(&model, item));
    quote!(#block #generated)
}
