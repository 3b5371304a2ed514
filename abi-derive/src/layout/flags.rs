//! Types made with `bitflags!`: an integer, and a constant for each flag.

use super::model::{Form, Model};
use crate::errors::Errors;
use crate::names::{ABI, ARGUMENT};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Ident, Type};

/// If `bitflags!` wrote this struct: gives its field the integer type that it wraps, and returns the
/// path of that crate.
pub(super) fn unwrap_field(input: &mut DeriveInput) -> Option<TokenStream> {
    let Data::Struct(data) = &mut input.data else { return None };
    let Type::Path(ty) = &mut data.fields.iter_mut().next()?.ty else { return None };
    let segments: Vec<Ident> = ty.path.segments.iter().map(|it| it.ident.clone()).collect();
    let [krate, _, owner, last] = &segments[..] else { return None };
    (owner == "PublicFlags" && last == "Internal").then(|| {
        ty.path.segments[3].ident = Ident::new("Primitive", last.span());
        quote!(#krate)
    })
}

pub(super) fn check(model: &Model<'_>, errors: &mut Errors) {
    if model.bitflags.is_some() && (model.form != Form::Transparent || model.is_generic()) {
        errors.at(
            &model.input.ident,
            "flags are an integer to C: write `#[repr(transparent)]`, and no other `repr`",
        );
    }
}

/// An expression of type `&[Variant]`.
pub(super) fn list(model: &Model<'_>) -> TokenStream {
    let Some(bitflags) = &model.bitflags else { return quote!(&[]) };
    let (ident, flags, at) = (&model.input.ident, ARGUMENT.of(0), ARGUMENT.of(1));
    let all = quote!(<#ident as #bitflags::Flags>::FLAGS);
    quote! {
        &const {
            let (mut #flags, mut #at) = ([#ABI::flag("", 0); #all.len()], 0);
            while #at < #flags.len() {
                #flags[#at] = #ABI::flag(#all[#at].name(), #all[#at].value().bits() as #ABI::i128);
                #at += 1;
            }
            #flags
        }
    }
}
