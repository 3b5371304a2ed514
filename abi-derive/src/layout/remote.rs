//! `#[abi(remote = Type)]`: the declaration mirrors a type of another crate, and is checked against it.

use super::model::{Form, Model};
use crate::describe::{call_at, ends, substitute};
use crate::errors::Errors;
use crate::names::{ABI, ARGUMENT};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Ident, Type};

pub(super) fn items(model: &Model<'_>, errors: &mut Errors) -> Option<TokenStream> {
    let remote: Type = model.options.parsed("remote", "a type", errors)?;
    let (ident, generics) = (&model.input.ident, &model.input.generics);
    let has_payload = !model.variants.is_empty() && !model.fields.is_empty();
    if model.is_generic() {
        errors.at(generics, "a mirror cannot be generic: write one for each instance");
        return None;
    }
    if has_payload && model.form != Form::Opaque {
        errors.at(
            ident,
            "Rust cannot tell where a remote enum keeps its fields: make the mirror `opaque`",
        );
        return None;
    }
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let checks = match model.form {
        Form::Opaque | Form::Undefined | Form::Unsized => Vec::new(),
        _ => checks(model, &remote),
    };
    // The checks compare all that can be seen of the two layouts.
    let mirrored = quote! {
        unsafe impl #parameters #ABI::Mirrored<#ident #arguments, #ABI::Here> for #remote #bounds {
            type Output = #ident #arguments;
        }
    };
    let checks = substitute(quote!(#(const _: () = #checks;)*), &|_, is_lifetime| {
        is_lifetime.then(|| Ident::new("static", Span::call_site()))
    });
    Some(quote!(#mirrored #checks))
}

/// Expressions, each placed at what it checks.
fn checks(model: &Model<'_>, remote: &Type) -> Vec<TokenStream> {
    let (ident, value) = (&model.input.ident, ARGUMENT);
    let (name, mirror) = (ident.unraw().to_string(), super::expand::static_type(model));
    let compare = |at: &dyn ToTokens, key: &str, subject: &str, ours, theirs| {
        let numbers = quote!(#ours as #ABI::i128, #theirs as #ABI::i128);
        call_at(at, "like_remote", quote!(), quote!(#key, #subject, #numbers))
    };
    let mut checks = Vec::new();
    for (key, measure) in [("size", quote!(size_of)), ("alignment", quote!(align_of))] {
        let (ours, theirs) =
            (quote!(#ABI::#measure::<#mirror>()), quote!(#ABI::#measure::<#remote>()));
        checks.push(compare(ident, key, &name, ours, theirs));
    }
    for field in model.fields.iter().filter(|field| field.options.get("private").is_none()) {
        let (member, ty) = (&field.member, &field.syntax.ty);
        let (ours, theirs) = (
            quote!(#ABI::offset_of!(#mirror, #member)),
            quote!(#ABI::offset_of!(#remote, #member)),
        );
        checks.push(compare(ty, "offset", &field.label, ours, theirs));
        let (at, _) = ends(ty);
        let address = quote_spanned!(at=> &raw const (#value.#member));
        checks.push(quote!({ let _: fn(&#remote) -> *const #ty = |#value| #address; }));
    }
    let variants: Vec<_> = model.variants.iter().map(|variant| &variant.syntax.ident).collect();
    for variant in &variants {
        let label = format!("{name}::{}", variant.unraw());
        checks.push(compare(
            variant,
            "discriminant",
            &label,
            quote!(#ident::#variant),
            quote!(<#remote>::#variant),
        ));
    }
    if !variants.is_empty()
        && !model.input.attrs.iter().any(|it| it.path().is_ident("non_exhaustive"))
    {
        checks.push(quote!({ let _: fn(&#remote) = |#value| match #value { #(<#remote>::#variants => (),)* }; }));
    }
    checks
}
