//! `#[implement]`: exports an impl of an interface, and embeds the interface's manifest.

use crate::abi::embedded;
use crate::describe::{call_at, conditions, hidden_scope};
use crate::errors::Errors;
use crate::interface::{PREFIX, foreign_signature, name_parameters, prefix};
use crate::options::{Key, Options};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::visit_mut::{self, VisitMut};
use syn::{ImplItem, ItemImpl, Lifetime, TypeFnPtr, TypeReference};

const KEYS: &[Key] = &[("value", "Counter::new()"), PREFIX, ("crate", "path")];

pub(crate) fn expand(arguments: TokenStream, item: &ItemImpl) -> TokenStream {
    let mut errors = Errors::default();
    let mut options = Options::default();
    options.extend(arguments, "`#[implement]`", KEYS, &mut errors);
    let krate = options.crate_path(&mut errors);
    let ty = &item.self_ty;
    let Some((interface, _)) = &item.trait_ else {
        errors.at(ty, "`#[implement]` goes on `impl Trait for Type`, where the trait is marked `#[interface]`");
        return quote!(#errors #item);
    };
    if !item.generics.params.is_empty() {
        errors.at(&item.generics, "a generic impl has no single symbol: name a concrete type");
    }
    let name = &interface.segments.last().expect("a path has a segment").ident;
    let prefix = prefix(&options, name, &mut errors);
    let mut functions = TokenStream::new();
    for member in &item.items {
        let ImplItem::Fn(method) = member else {
            errors.at(member, "`#[implement]` exports only methods that are written out here");
            continue;
        };
        let Some(mut signature) = foreign_signature(&method.sig, &mut errors) else { continue };
        let (ident, conditions) = (&method.sig.ident, conditions(&method.attrs));
        let symbol = format!("{prefix}{}", ident.unraw());
        let arguments = name_parameters(&mut signature);
        signature.ident = format_ident!("__abi_export_{}", ident, span = Span::call_site());
        BorrowsFromPlugin.visit_return_type_mut(&mut signature.output);
        functions.extend(quote! {
            #conditions
            #[unsafe(export_name = #symbol)]
            #[allow(improper_ctypes_definitions, unused_unsafe)]
            #signature {
                // SAFETY: the function is `unsafe` if the method is, and has the same contract.
                unsafe { <#ty as #interface>::#ident(&__ABI_PLUGIN, #arguments) }
            }
        });
    }
    if !errors.is_empty() {
        return quote!(#errors #item);
    }
    let value = options.value("value").map_or_else(|| ty.to_token_stream(), |value| quote!(#value));
    let manifest = embedded(
        &quote!(__abi::manifest_len::<dyn #interface>()),
        &call_at(interface, "implemented", quote!(dyn #interface, _), quote!(#prefix)),
    );
    let generated = quote! {
        static __ABI_PLUGIN: #ty = #value;
        #manifest
        #functions
    };
    let generated = hidden_scope(&krate, &generated);
    quote!(#item #generated)
}

/// A result's elided lifetimes are those of `&self`, which in the plugin is a static.
struct BorrowsFromPlugin;

impl VisitMut for BorrowsFromPlugin {
    fn visit_type_reference_mut(&mut self, reference: &mut TypeReference) {
        reference.lifetime.get_or_insert_with(|| Lifetime::new("'_", Span::call_site()));
        visit_mut::visit_type_reference_mut(self, reference);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident == "_" {
            *lifetime = Lifetime::new("'static", Span::call_site());
        }
    }

    /// A function pointer's elided lifetimes are its own.
    fn visit_type_fn_ptr_mut(&mut self, _: &mut TypeFnPtr) {}
}
