//! The name that C and the linker know an export by.

use crate::describe::call_at;
use crate::errors::Errors;
use crate::expressions::{is_punct, ungroup_tokens};
use crate::items::{Item, Kind};
use crate::options::Options;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::ext::IdentExt;
use syn::{Attribute, Ident, Meta};

pub(super) struct Symbol {
    /// A string expression.
    pub(super) name: TokenStream,
    /// The attribute that names the symbol, unless the item needs none or has its own.
    pub(super) attribute: Option<TokenStream>,
}

impl Symbol {
    pub(super) fn new(
        ident: &Ident,
        item: &Item,
        options: &Options,
        prefix: &str,
        errors: &mut Errors,
    ) -> Self {
        let checked = |name: &TokenStream| call_at(name, "symbol", quote!(), name.clone());
        let own = item.attributes.iter().find_map(|it| Some((it, own_name(it, ident)?)));
        let given = match options.value("name") {
            Some(call) if call.clone().into_iter().any(|token| is_punct(&token, "!")) => {
                Some((call.clone(), checked(call)))
            }
            _ => {
                options.identifier("name", errors).map(|name| literal(ident, &name.value(), errors))
            }
        };
        if let Some((attribute, own)) = own {
            if given.is_some_and(|(given, _)| given.to_string() != own.to_string()) {
                errors.at(
                    attribute,
                    "`#[export(name = ..)]` names the symbol too: remove one of the two",
                );
            }
            return Self { name: checked(&own), attribute: None };
        }
        let (text, name) = given.unwrap_or_else(|| {
            let is_constant = matches!(item.kind, Kind::Const { .. });
            let prefix = if is_constant { prefix.to_ascii_uppercase() } else { prefix.into() };
            literal(ident, &format!("{prefix}{}", ident.unraw()), errors)
        });
        let is_linked = matches!(item.kind, Kind::Function(_) | Kind::Static { .. });
        Self { name, attribute: is_linked.then(|| quote!(#[unsafe(export_name = #text)])) }
    }
}

/// The name for an attribute, and for an expression.
fn literal(ident: &Ident, name: &str, errors: &mut Errors) -> (TokenStream, TokenStream) {
    if !name.is_ascii() {
        errors.at(
            ident,
            "a symbol's name must be ASCII: give it one with `#[export(name = \"..\")]`",
        );
    }
    (quote!(#name), quote!(#name))
}

/// The name that a `no_mangle` or an `export_name` gives.
fn own_name(attribute: &Attribute, ident: &Ident) -> Option<TokenStream> {
    let tokens = match &attribute.meta {
        Meta::List(list) if list.path.is_ident("unsafe") => list.tokens.clone(),
        meta => quote!(#meta),
    };
    let mut tokens = ungroup_tokens(tokens).into_iter();
    match tokens.next()? {
        TokenTree::Ident(key) if key == "export_name" => Some(tokens.skip(1).collect()),
        TokenTree::Ident(key) if key == "no_mangle" => {
            let name = ident.unraw().to_string();
            Some(quote!(#name))
        }
        _ => None,
    }
}
