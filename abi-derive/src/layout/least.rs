//! Checks the pins of a generic type with no instance at hand.
//!
//! A `repr(C)` struct only grows with its fields. So a copy that has `()` for each field that depends
//! on a parameter gives the least number that any instance has, and up to the first such field the
//! number that all of them have.

use super::model::{Field, Form, Model};
use crate::describe::{call_at, calls_macro, mentions, substitute, ungroup};
use crate::names::{ABI, LEAST};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Ident, Index, Type};

pub(super) fn checks(model: &Model<'_>) -> TokenStream {
    if !model.is_generic() {
        return TokenStream::new();
    }
    match model.form {
        Form::Struct => record(model, None, &model.fields),
        Form::Union => model.fields.chunks(1).map(|field| record(model, None, field)).collect(),
        Form::Enum => {
            // No target has a `repr(C)` tag of less than a byte.
            let tag = model.repr.integer.as_ref().map_or(quote!(u8), ToTokens::to_token_stream);
            let fields = model.variants.iter().map(|it| &model.fields[it.fields.clone()]);
            fields.map(|fields| record(model, Some(quote!(#ABI::#tag)), fields)).collect()
        }
        Form::Transparent if matches!(model.input.data, syn::Data::Struct(_)) => {
            record(model, None, &model.fields)
        }
        _ => TokenStream::new(),
    }
}

/// The checks on fields that lie one after another.
fn record(model: &Model<'_>, tag: Option<TokenStream>, fields: &[Field<'_>]) -> TokenStream {
    let check = |key: &str, subject: &str, pinned: Option<&TokenStream>, is_exact, least, step| {
        let pinned = pinned.filter(|pinned| !varies(model, pinned))?;
        let check = match is_exact {
            true => call_at(pinned, "pin", quote!(), quote!(#key, #subject, #pinned, #least)),
            false => {
                let arguments = quote!(#key, #subject, #pinned, #least, #step);
                call_at(pinned, "pin_in_reach", quote!(), arguments)
            }
        };
        Some(quote!(const _: () = #check;))
    };
    let is_struct = matches!(model.input.data, syn::Data::Struct(_));
    let mut is_exact = tag.is_none() || !model.repr.c;
    let (mut types, mut checks) = (Vec::from_iter(tag), TokenStream::new());
    for field in fields {
        let fixed = fixed_type(model, &field.syntax.ty);
        is_exact &= fixed.is_some();
        let (index, ty) = (Index::from(types.len()), fixed.unwrap_or_else(|| quote!(())));
        let least = quote!(#ABI::offset_of!(#LEAST, #index));
        let step = if model.repr.packed > 0 { quote!(1) } else { quote!(#ABI::align_of::<#ty>()) };
        // Rust does not say where a transparent struct keeps its fields of size 0.
        let pinned = field.options.value("offset").filter(|_| model.form != Form::Transparent);
        checks.extend(check("offset", &field.label, pinned, is_exact, least, step));
        types.push(ty);
    }
    let (name, align) = (model.input.ident.unraw().to_string(), quote!(#ABI::align_of::<#LEAST>()));
    for (key, least) in [("size", quote!(#ABI::size_of::<#LEAST>())), ("align", align.clone())] {
        let pinned = model.options.value(key);
        checks.extend(check(key, &name, pinned, is_exact && is_struct, least, align.clone()));
    }
    if checks.is_empty() {
        return checks;
    }
    let own = model.input.attrs.iter().filter(|attribute| attribute.path().is_ident("repr"));
    let repr = if model.form == Form::Enum { quote!(#[repr(C)]) } else { quote!(#(#own)*) };
    quote!(const _: () = { #repr struct #LEAST(#(#types),*); #checks };)
}

/// A type that has the layout of `ty` in every instance, and can be named outside of one.
fn fixed_type(model: &Model<'_>, ty: &Type) -> Option<TokenStream> {
    let is_phantom = |path: &syn::Path| path.segments.iter().any(|it| it.ident == "PhantomData");
    match ungroup(ty) {
        // Only what has a size can be pointed at.
        Type::Ptr(_) | Type::Reference(_) | Type::FnPtr(_) => Some(quote!(*const ())),
        Type::Path(path) if is_phantom(&path.path) => Some(quote!(())),
        _ if varies(model, &ty.to_token_stream()) => None,
        _ => Some(substitute(ty.to_token_stream(), &|word, is_lifetime| {
            let mut own = model.input.generics.lifetimes();
            (is_lifetime && own.any(|it| it.lifetime.ident == *word))
                .then(|| Ident::new("static", Span::call_site()))
        })),
    }
}

/// Whether the tokens could mean something else in another instance.
fn varies(model: &Model<'_>, tokens: &TokenStream) -> bool {
    let generics = &model.input.generics;
    let is_parameter = |word: &Ident| {
        generics.type_params().any(|it| it.ident.unraw() == word.unraw())
            || generics.const_params().any(|it| it.ident.unraw() == word.unraw())
    };
    calls_macro(tokens) || mentions(tokens.clone(), &|word| word == "Self" || is_parameter(word))
}
