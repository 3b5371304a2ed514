//! The parameters and bounds of the impls.

use super::model::Traced;
use crate::names::{BRAND, TWIN};
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{GenericParam, Generics, Ident, Lifetime, Type, TypeParamBound, WherePredicate};

/// What follows `impl`, and what follows `where`.
pub(super) struct Header {
    pub(super) parameters: TokenStream,
    pub(super) predicates: TokenStream,
}

impl Header {
    /// The type's own parameters and bounds, after an `extra` lifetime.
    fn new(generics: &Generics, extra: Option<&Lifetime>) -> Self {
        let extra = extra.into_iter();
        let mut parameters = quote!(#(#extra,)*);
        let mut predicates = TokenStream::new();
        for param in &generics.params {
            let (name, bounds) = match param {
                GenericParam::Lifetime(param) => {
                    (param.lifetime.to_token_stream(), param.bounds.to_token_stream())
                }
                GenericParam::Type(param) => {
                    (param.ident.to_token_stream(), param.bounds.to_token_stream())
                }
                GenericParam::Const(syn::ConstParam { ident, ty, .. }) => {
                    (quote!(const #ident: #ty), TokenStream::new())
                }
            };
            parameters.extend(quote!(#name,));
            if !bounds.is_empty() {
                predicates.extend(quote!(#name: #bounds,));
            }
        }
        let written = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        predicates.extend(quote!(#(#written,)*));
        Self { parameters, predicates }
    }
}

/// The header of the `Trace` impl, and its brand.
pub(super) fn for_trace(ty: &Traced) -> (Header, Lifetime) {
    let Traced { library, traced, untraced, .. } = ty;
    let generics = &ty.input.generics;
    let fresh = ty.brands.is_empty().then(|| BRAND.lifetime());
    let mut header = Header::new(generics, fresh.as_ref());
    let brand = fresh.unwrap_or_else(|| ty.brands[0].clone());
    for lifetime in generics.lifetimes().map(|param| &param.lifetime) {
        if !ty.brands.contains(&lifetime) {
            header.predicates.extend(quote!(#lifetime: 'static,));
        } else if *lifetime != brand {
            header.predicates.extend(quote!(#lifetime: #brand, #brand: #lifetime,));
        }
    }
    header.predicates.extend(quote!(#(#traced: #library::Trace<#brand>,)* #(#untraced: 'static,)*));
    (header, brand)
}

/// The header of the `Rebrand<new>` impl, and its `Output`.
///
/// Each type parameter gets a twin for the output, so that the type's bounds can be restated by
/// renaming alone. Only a parameter that must implement `Trace` is rebranded: in any other, a
/// lifetime need not be the brand, and changing it could turn `&'static` into `&'gc`.
pub(super) fn for_rebrand(ty: &Traced, new: &Lifetime) -> (Header, TokenStream) {
    let (name, generics, private) = (&ty.input.ident, &ty.input.generics, &ty.private);
    let mut header = Header::new(generics, Some(new));
    let mut renaming = Renaming { ty, new, output: quote!(Self) };
    let arguments = renaming.apply(generics.split_for_impl().1.into_token_stream());
    renaming.output = quote!(#name #arguments);
    header.predicates.extend(renaming.apply(header.predicates.clone()));

    let lifetimes = generics.lifetimes().map(|param| &param.lifetime);
    let lifetimes: Vec<_> = lifetimes.map(|name| renaming.apply(name.to_token_stream())).collect();
    for param in generics.type_params().map(|param| &param.ident) {
        let twin = twin(param);
        header.parameters.extend(quote!(#twin,));
        header.predicates.extend(if lists(&ty.traced, param) {
            quote!(#param: #private::Rebrand<#new, Output = #twin>,)
        } else {
            quote!(#param: #private::Same<Output = #twin>,)
        });
        // The compiler infers such bounds from the fields, and then demands them of the output.
        header.predicates.extend(quote!(#(#twin: #lifetimes,)*));
    }
    for kept in generics.lifetimes().filter(|param| !ty.brands.contains(&&param.lifetime)) {
        let kept = &kept.lifetime;
        header.predicates.extend(quote!(#kept: 'static,));
    }
    // The compiler cannot infer a twin under `for<'new>`, so the output itself names none.
    let arguments = generics.params.iter().map(|param| match param {
        syn::GenericParam::Lifetime(param) => renaming.apply(param.lifetime.to_token_stream()),
        syn::GenericParam::Type(syn::TypeParam { ident, .. }) if lists(&ty.traced, ident) => {
            quote!(<#ident as #private::Rebrand<#new>>::Output)
        }
        syn::GenericParam::Type(syn::TypeParam { ident, .. }) => {
            quote!(<#ident as #private::Same>::Output)
        }
        syn::GenericParam::Const(param) => param.ident.to_token_stream(),
    });
    (header, quote!(#name<#(#arguments),*>))
}

/// The header of the `Downcast` impl, unless `Trace` leaves the lifetimes in a type parameter free.
///
/// Lifetime parameters are never free: each is the brand or `'static`.
pub(super) fn for_downcast(ty: &Traced) -> Option<Header> {
    let (generics, private) = (&ty.input.generics, &ty.private);
    let mut header = Header::new(generics, None);
    for param in generics.type_params().map(|param| &param.ident) {
        if lists(&ty.untraced, param) {
            continue;
        }
        if !lists(&ty.traced, param) {
            return None;
        }
        header.predicates.extend(quote!(#param: #private::Downcast,));
    }
    Some(header)
}

/// Whether `types` has the parameter itself. A bound on a type that mentions it says nothing of it.
fn lists(types: &[Type], param: &Ident) -> bool {
    types.iter().any(
        |ty| matches!(ty, Type::Path(path) if path.qself.is_none() && path.path.is_ident(param)),
    )
}

fn twin(param: &Ident) -> Ident {
    TWIN.of(param.unraw())
}

/// Restates tokens about the type as tokens about its rebranded self.
struct Renaming<'a> {
    ty: &'a Traced<'a>,
    new: &'a Lifetime,
    output: TokenStream,
}

impl Renaming<'_> {
    fn apply(&self, tokens: TokenStream) -> TokenStream {
        let mut renamed = TokenStream::new();
        // The last two characters of punctuation, which tell `'a` and `path::T` from `T`.
        let mut before = [' '; 2];
        for token in tokens {
            match &token {
                TokenTree::Group(group) => {
                    Group::new(group.delimiter(), self.apply(group.stream()))
                        .to_tokens(&mut renamed);
                }
                TokenTree::Ident(ident) => renamed.extend(self.rename(ident, before)),
                _ => token.to_tokens(&mut renamed),
            }
            before = match token {
                TokenTree::Punct(punct) => [before[1], punct.as_char()],
                _ => [' '; 2],
            };
        }
        renamed
    }

    fn rename(&self, ident: &Ident, before: [char; 2]) -> TokenStream {
        match before {
            [_, '\''] if self.ty.brands.iter().any(|brand| brand.ident == *ident) => {
                self.new.ident.to_token_stream()
            }
            [_, '\''] | [':', ':'] => ident.to_token_stream(),
            _ if ident == "Self" => self.output.clone(),
            _ if self.ty.input.generics.type_params().any(|param| param.ident == *ident) => {
                twin(ident).into_token_stream()
            }
            _ => ident.to_token_stream(),
        }
    }
}

/// Whether `name` is a type parameter with the bound `?Sized`.
pub(super) fn is_relaxed(name: &Ident, generics: &Generics) -> bool {
    let inline = generics.type_params().filter(|param| param.ident == *name);
    let written = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let written = written.filter_map(|predicate| match predicate {
        WherePredicate::Type(syn::PredicateType { bounded_ty, bounds, .. }) => {
            (*name == bounded_ty.to_token_stream().to_string()).then_some(bounds)
        }
        _ => None,
    });
    let mut bounds = inline.map(|param| &param.bounds).chain(written).flatten();
    bounds.any(|bound| matches!(bound, TypeParamBound::Trait(bound) if bound.maybe.is_some()))
}
