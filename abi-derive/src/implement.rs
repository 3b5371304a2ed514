//! `#[implement]`: exports an impl of an interface, and embeds the interface's manifest.

use crate::abi::embedded;
use crate::describe::{call_at, conditions, hidden_scope};
use crate::errors::Errors;
use crate::interface::{PREFIX, foreign_signature, prefix};
use crate::items::Impl;
use crate::methods::{catching, name_parameters};
use crate::names::{ABI, EXPORT, PLUGIN};
use crate::options::{Key, Options};
use crate::parts::Parts;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Lifetime, ReturnType, Type};

const KEYS: &[Key] = &[("value", "Counter::new()"), PREFIX, ("crate", "path")];

pub(crate) fn expand(arguments: TokenStream, outline: &Impl, item: &TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let mut options = Options::default();
    options.extend(arguments, "`#[implement]`", KEYS, &mut errors);
    let krate = options.crate_path(&mut errors);
    let ty = &outline.ty;
    let Some(interface) = &outline.of_trait else {
        errors.at(ty, "`#[implement]` goes on `impl Trait for Type`, where the trait is marked `#[interface]`");
        return quote!(#errors #item);
    };
    if !outline.generics.params.is_empty() {
        errors.at(&outline.generics, "a generic impl has no single symbol: name a concrete type");
    }
    let name = &interface.segments.last().expect("a path has a segment").ident;
    let prefix = prefix(&options, name, &mut errors);
    let mut functions = TokenStream::new();
    for member in &outline.members {
        let method = match member {
            Ok(method) => method,
            Err(other) => {
                errors.at(other, "`#[implement]` exports only methods that are written out here");
                continue;
            }
        };
        let Some(mut signature) = foreign_signature(&method.signature, &mut errors) else {
            continue;
        };
        let (ident, conditions) = (&method.signature.ident, conditions(&method.attributes));
        let symbol = format!("{prefix}{}", ident.unraw());
        let arguments = name_parameters(&mut signature);
        signature.ident = EXPORT.of(ident.unraw());
        if let ReturnType::Type(_, result) = &mut signature.output {
            borrow_from_plugin(result);
        }
        let body = catching(&signature, &quote!(<#ty as #interface>::#ident(&#PLUGIN, #arguments)));
        functions.extend(quote! {
            #conditions
            #[unsafe(export_name = #symbol)]
            #[allow(improper_ctypes_definitions)]
            #signature { #body }
        });
    }
    if !errors.is_empty() {
        return quote!(#errors #item);
    }
    let value = options.value("value").map_or_else(|| ty.to_token_stream(), |value| quote!(#value));
    let manifest = embedded(
        &quote!(#ABI::manifest_len::<dyn #interface>()),
        &call_at(interface, "implemented", quote!(dyn #interface, _), quote!(#prefix)),
    );
    let generated = quote! {
        static #PLUGIN: #ty = #value;
        #manifest
        #functions
    };
    let generated = hidden_scope(&krate, &generated);
    quote!(#item #generated)
}

/// A result's elided lifetimes are those of `&self`, which in the plugin is a static.
fn borrow_from_plugin(ty: &mut Type) {
    let forever = || Lifetime::new("'static", Span::call_site());
    match ty {
        // A function pointer's elided lifetimes are its own.
        Type::FnPtr(_) => return,
        Type::Reference(reference) if reference.lifetime.is_none() => {
            reference.lifetime = Some(forever());
        }
        _ => {}
    }
    let Parts { types, lifetimes } = Parts::of(ty);
    for lifetime in lifetimes {
        if lifetime.ident == "_" {
            *lifetime = forever();
        }
    }
    for part in types {
        borrow_from_plugin(part);
    }
}
