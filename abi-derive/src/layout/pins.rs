//! The checks that `#[abi(size, align, offset)]` ask for.

use super::expand::struct_offset;
use super::model::{Form, Model};
use crate::describe::call_at;
use crate::names::ABI;
use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;

/// One expression for each pin, placed at the pinned number. `definition` describes `ty`.
pub(super) fn checks(
    model: &Model<'_>,
    ty: &TokenStream,
    definition: &TokenStream,
) -> Vec<TokenStream> {
    if model.form == Form::Undefined {
        return Vec::new();
    }
    let name = model.input.ident.unraw().to_string();
    let whole = [("size", quote!(size_of)), ("align", quote!(align_of))].into_iter().filter_map(
        |(key, measure)| {
            Some((key, &name, model.options.value(key)?, quote!(#ABI::#measure::<#ty>())))
        },
    );
    let offsets = model.fields.iter().enumerate().filter_map(|(index, field)| {
        let pinned = field.options.value("offset")?;
        let actual = struct_offset(model, field, ty)
            .unwrap_or_else(|| quote!(#definition.fields[#index].offset()));
        Some(("offset", &field.label, pinned, actual))
    });
    let check = |(key, subject, pinned, actual)| {
        call_at(pinned, "pin", quote!(), quote!(#key, #subject, #pinned, #actual))
    };
    whole.chain(offsets).map(check).collect()
}
