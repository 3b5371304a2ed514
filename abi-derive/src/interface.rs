//! `#[interface]`: a trait as an ABI, and the table through which a host calls a plugin.

use crate::abi::{Contents, Manifest, check_name, export_entry};
use crate::describe::{conditions, hidden_scope, result_type};
use crate::errors::Errors;
use crate::export::{Lookup, function, subject};
use crate::items::{Method, Trait};
use crate::methods::{call_address, call_body, move_bodies, name_parameters, presence};
use crate::names::{ABI, ADDRESSES, ARGUMENT, TABLE};
use crate::options::{Key, Options};
use crate::pieces::Block;
use crate::signature::Signature;
use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;
use syn::{Ident, parse_quote};

pub(crate) const PREFIX: Key = ("prefix", "\"shapes_\"");
const KEYS: &[Key] = &[
    ("name", "\"shapes\""),
    ("version", "1"),
    ("constants", "[LIMIT]"),
    PREFIX,
    ("crate", "path"),
];

pub(crate) fn expand(arguments: TokenStream, outline: &Trait, item: &TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let mut options = Options::default();
    options.extend(arguments, "an interface", KEYS, &mut errors);
    let ident = &outline.ident;
    let krate = options.crate_path(&mut errors);
    let prefix = prefix(&options, ident, &mut errors);
    let name = options.string("name", &mut errors);
    name.iter().for_each(|name| check_name(name, &mut errors));
    for (key, example) in KEYS[..2].iter().filter(|(key, _)| options.get(key).is_none()) {
        errors.at(ident, format!("an interface needs a {key}: add `{key} = {example}`"));
    }
    if !outline.generics.params.is_empty() {
        errors.at(&outline.generics, "a generic trait has no single ABI: name concrete types");
    }
    let mut items: Vec<_> =
        options.paths("constants", &mut errors).iter().map(export_entry).collect();
    let (mut fields, mut lookups, mut calls) = (quote!(), quote!(), quote!());
    for member in &outline.members {
        let method = match member {
            Ok(method) => method,
            Err(other) => {
                errors.at(other, "an interface holds only methods: move this out of the trait");
                continue;
            }
        };
        let Some(foreign) = foreign_signature(&method.signature, &mut errors) else { continue };
        let (field, conditions) = (&foreign.ident, conditions(&method.attributes));
        let symbol = format!("{prefix}{}", field.unraw());
        if !symbol.is_ascii() {
            errors.at(field, "a symbol's name must be ASCII: rename this");
        }
        let result =
            subject(&symbol, &method.attributes, &result_type(&foreign.output), Lookup::Direct);
        let description = function(
            &foreign,
            &result,
            &quote!(#ABI::null()),
            presence(method),
            Lookup::Direct,
            &mut errors,
        );
        items.push(quote!(#conditions &const { #description }));
        fields.extend(quote!(#conditions #field: #ABI::Address,));
        lookups.extend(quote!(#conditions #field: #ARGUMENT(#symbol),));
        let call = call_through_table(ident, method);
        calls.extend(quote!(#conditions #call));
    }
    if !errors.is_empty() {
        return quote!(#errors #item);
    }
    let abi = Contents {
        ident,
        name: name.map(|name| name.value()).unwrap_or_default(),
        attributes: &outline.attributes,
        version: options.value("version"),
        items,
        included: Vec::new(),
    }
    .expand(Manifest::Expected);
    let unsafety = outline.unsafety;
    let generated = quote! {
        struct #ADDRESSES { #fields }
        #[allow(missing_copy_implementations, missing_debug_implementations, unnameable_types, unreachable_pub)]
        pub struct #TABLE(#ABI::SealedAddresses<#ADDRESSES>);
        #unsafety impl #ident for #TABLE { #calls }
        #[allow(long_running_const_eval)]
        unsafe impl #krate::Interface for dyn #ident {
            const ABI: &'static #ABI::Abi = &{ #abi };
            const __PREFIX: &'static #ABI::str = #prefix;
            type __Table = #TABLE;
            unsafe fn __bind(#ARGUMENT: #ABI::Find<'_>) -> #TABLE {
                // SAFETY: each address must implement its method, as `__bind` requires of the lookup.
                #TABLE(unsafe { #ABI::SealedAddresses::new(#ADDRESSES { #lookups }) })
            }
            fn __as_dyn(#ARGUMENT: &#TABLE) -> &Self {
                #ARGUMENT
            }
        }
    };
    let generated = hidden_scope(&krate, &generated);
    match syn::parse2::<Block>(item.clone()) {
        Ok(mut block) if outline.members.iter().flatten().any(|it| it.body.is_some()) => {
            move_bodies(outline, &mut block);
            quote!(#block #generated)
        }
        _ => quote!(#item #generated),
    }
}

/// What the symbols of an interface start with. A bare `open` or `free` would clash with libc's.
pub(crate) fn prefix(options: &Options, interface: &Ident, errors: &mut Errors) -> String {
    options.prefix(errors).unwrap_or_else(|| format!("{}_", interface.unraw()))
}

/// The signature of the function that stands for a method: `extern "C"`, and without `&self`.
pub(crate) fn foreign_signature(method: &Signature, errors: &mut Errors) -> Option<Signature> {
    let receiver = method.receiver.as_ref();
    if !receiver.is_some_and(|receiver| receiver.is_shared) {
        let advice = "a method of an interface takes `&self`, which borrows the plugin";
        match receiver {
            Some(receiver) => errors.at(&receiver.tokens, advice),
            None => errors.at(&method.ident, advice),
        }
        return None;
    }
    if let Some(abi) = &method.abi {
        errors.at(abi, "the method is exported as `extern \"C\"` already: remove this");
    }
    let mut foreign = method.clone();
    (foreign.abi, foreign.receiver) = (Some(parse_quote!(extern "C")), None);
    Some(foreign)
}

fn call_through_table(owner: &Ident, method: &Method) -> TokenStream {
    let mut signature = method.signature.clone();
    let arguments = name_parameters(&mut signature);
    let (field, this) = (&signature.ident, signature.receiver.as_ref().map(|it| it.self_token));
    let address = quote!(#this.0.get().#field);
    let stand_in = method.body.as_ref().map(|_| {
        let call = call_body(owner, &signature, &arguments);
        quote!(if #address.0.is_null() { return #call; })
    });
    let call = call_address(&signature, &address, None, &arguments);
    quote! {
        #[inline]
        #signature {
            #stand_in
            // SAFETY: whoever called `__bind` vouches that this function implements the method.
            unsafe { #call }
        }
    }
}
