//! `#[export]`.

mod function;
mod members;
mod placement;
mod symbol;

pub(crate) use function::{Lookup, function, subject};
pub(crate) use members::expand_impl;

use crate::describe::{
    call_at, describable, field_syntax, hidden_scope, infer_lifetimes, probe, result_type,
};
use crate::errors::Errors;
use crate::expressions::parse;
use crate::hints::{hint, spelling};
use crate::items::{Item, Kind};
use crate::names::ABI;
use crate::options::{Key, Options};
use proc_macro2::TokenStream;
use quote::quote;
use symbol::Symbol;
use syn::Ident;
use syn::ext::IdentExt;

/// In the order in which a manifest writes them.
const FUNCTION_ATTRIBUTES: [&str; 2] = ["returns_twice", "swiftcall"];
/// Those for any item come first.
const KEYS: [Key; 9] = [
    ("name", "\"c_name\""),
    ("prefix", "\"shapes_\""),
    ("listed_as", "other_name"),
    ("skip", ""),
    ("crate", "path"),
    // The item is in a library, which lists it under this name.
    ("__library", "name"),
    ("on_panic", "-1"),
    (FUNCTION_ATTRIBUTES[0], ""),
    (FUNCTION_ATTRIBUTES[1], ""),
];

pub(crate) fn expand(arguments: TokenStream, outline: &Item, item: &TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    if is_skipped(&arguments) {
        return item.clone();
    }
    let ident = match &outline.kind {
        Kind::Impl => return members::expand(arguments, item),
        kind if let Some(ident) = kind.exported_name() => ident,
        _ => {
            let advice = "`#[export]` goes on a function, a static, a constant, an alias or an impl: list a type under `types` in `abi!`";
            return quote!(::core::compile_error! { #advice } #item);
        }
    };
    let options = options(arguments, &outline.kind, &mut errors);
    let krate = options.crate_path(&mut errors);
    let in_library = options.get("__library").is_some();
    let listed_as = options.name(if in_library { "__library" } else { "listed_as" }, &mut errors);
    if !in_library && let Err(error) = placement::check(outline, item, listed_as.is_some()) {
        errors.keep::<()>(Err(error));
        return quote!(#errors #item);
    }
    let export = Export { outline, options: &options, krate: &krate, path: quote!(#ident) };
    let prefix = options.prefix(&mut errors).unwrap_or_default();
    let (item, description) = export.expand(ident, item, &prefix, &mut errors);
    let visibility = &outline.visibility;
    let visibility = if in_library { quote!(pub(crate)) } else { quote!(#visibility) };
    let name = listed_as.as_ref().unwrap_or(ident);
    let entry = match outline.kind {
        Kind::Alias { .. } => alias_entry(&krate, &visibility, name, &description),
        _ => entry(&krate, &quote!(), &visibility, name, &quote!(&#description)),
    };
    quote!(#errors #item #entry)
}

/// Whether these arguments of `#[export]` leave the item out.
pub(crate) fn is_skipped(arguments: &TokenStream) -> bool {
    arguments.to_string() == "skip"
}

fn options(arguments: TokenStream, kind: &Kind, errors: &mut Errors) -> Options {
    let (place, keys) = match kind {
        Kind::Function(_) => ("an exported function", &KEYS[..]),
        Kind::Static { .. } => ("an exported static", &KEYS[..6]),
        Kind::Alias { .. } => ("an exported alias", &KEYS[..6]),
        _ => ("an exported constant", &KEYS[..6]),
    };
    let mut options = Options::default();
    options.extend(arguments, place, keys, errors);
    if let Some(skip) = options.get("skip") {
        errors.at(skip, "an item that is skipped takes no other option: write `skip` alone");
    }
    options
}

/// What `abi!` finds an export by: a type of the same name, which every `use` of it brings along.
fn entry(
    krate: &TokenStream,
    conditions: &TokenStream,
    visibility: &TokenStream,
    name: &Ident,
    item: &TokenStream,
) -> TokenStream {
    let export = quote! {
        impl #ABI::Export for #name {
            const ITEM: &'static #ABI::Item = #item;
        }
    };
    let export = hidden_scope(krate, &export);
    quote! {
        #conditions
        #[doc(hidden)]
        #[allow(dead_code, non_camel_case_types, missing_copy_implementations, missing_debug_implementations, unreachable_pub, clippy::style, clippy::pedantic)]
        #visibility enum #name {}
        #conditions #export
    }
}

/// An alias is a type already, so it is found by a function of the same name.
fn alias_entry(
    krate: &TokenStream,
    visibility: &TokenStream,
    name: &Ident,
    item: &TokenStream,
) -> TokenStream {
    quote! {
        #[doc(hidden)]
        #[allow(dead_code, deprecated, non_snake_case, unreachable_pub, clippy::style, clippy::pedantic)]
        #visibility const fn #name() -> &'static #krate::__private::layout::Item {
            use #krate::__private::layout as #ABI;
            &const { #item }
        }
    }
}

/// One item, alone or in an impl.
struct Export<'a> {
    outline: &'a Item,
    options: &'a Options,
    krate: &'a TokenStream,
    /// How its description names it.
    path: TokenStream,
}

impl Export<'_> {
    /// The item as it is exported, and an expression of type `Item`.
    fn expand(
        &self,
        ident: &Ident,
        item: &TokenStream,
        prefix: &str,
        errors: &mut Errors,
    ) -> (TokenStream, TokenStream) {
        let Symbol { name, attribute } =
            Symbol::new(ident, self.outline, self.options, prefix, errors);
        let Some(description) = self.describe(&name, errors) else {
            let name = ident.unraw().to_string();
            return (item.clone(), quote!(#ABI::refused(#name)));
        };
        let guarded = match (&self.outline.kind, self.options.value("on_panic")) {
            (Kind::Function(signature), Some(fallback)) => errors
                .keep(parse(item.clone()))
                .map(|piece| function::catching_panics(piece, signature, fallback, self.krate)),
            _ => None,
        };
        let item = guarded.as_ref().unwrap_or(item);
        (quote!(#attribute #item), description)
    }

    fn describe(&self, name: &TokenStream, errors: &mut Errors) -> Option<TokenStream> {
        let Self { outline: Item { attributes, kind, .. }, options, path, .. } = self;
        Some(match kind {
            Kind::Function(signature) => {
                let given = FUNCTION_ATTRIBUTES.iter().filter(|key| options.get(key).is_some());
                let words: String = given.flat_map(|key| [" ", key]).collect();
                let result =
                    subject(name, attributes, &result_type(&signature.output), Lookup::Probe);
                let address = quote!(#path as *const ());
                function(signature, &result, &address, &words, Lookup::Probe, errors)?
            }
            Kind::Static { ty, mutable, .. } => {
                let subject = subject(name, attributes, ty, Lookup::Probe);
                let address = quote!(#ABI::Address((&raw const #path).cast()));
                quote!(#ABI::Item { subject: #subject, role: #ABI::Role::Static { address: #address, mutable: #mutable } })
            }
            Kind::Const { ty, .. } => {
                let syntax = field_syntax(name, attributes, quote!(0), ty);
                call_at(ty, "constant", quote!(_), quote!(#syntax, const { &#path }))
            }
            Kind::Alias { ident, generics, ty } => {
                if generics.lifetimes().count() < generics.params.len() {
                    errors
                        .at(generics, "C has no generic typedef: export an alias of each instance");
                    return None;
                }
                let (alias, spelling) = (ident.unraw().to_string(), spelling(ty));
                let mut attributes = attributes.clone();
                attributes.push(hint(&format!("alias {alias}")));
                // In `type Point = other::Point`, that name is not this alias.
                if spelling != alias {
                    attributes.push(hint(&format!("spelt {spelling}")));
                }
                let (syntax, real) =
                    (field_syntax(name, &attributes, quote!(0), ty), describable(ty));
                let probe = probe(ty);
                let item =
                    call_at(ty, "listed_type", quote!(#real, _), quote!(#probe, #syntax, #alias));
                infer_lifetimes(item, &generics.params)
            }
            _ => unreachable!("only these have an exported name"),
        })
    }
}
