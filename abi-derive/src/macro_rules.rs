//! What the runtime's `macro_rules!` cannot do by themselves.

use crate::names::FRESH;
use proc_macro::{Ident, TokenStream, TokenTree};
use quote::quote_spanned;

/// A type parameter has no hygiene. This replaces each `@` outside brackets with a name for one,
/// and leaves every other token as it is, with its span.
pub(crate) fn with_fresh_name(input: TokenStream) -> TokenStream {
    let name = FRESH.of("").to_string();
    let replace = |token| match token {
        TokenTree::Punct(mark) if mark == '@' => Ident::new(&name, mark.span()).into(),
        other => other,
    };
    input.into_iter().map(replace).collect()
}

/// The lint passes over another crate's macro, so this item claims to be where the user's literal is.
pub(crate) fn unsafe_at(literal: syn::Lit) -> proc_macro2::TokenStream {
    quote_spanned!(literal.span()=> unsafe extern "C" {})
}
