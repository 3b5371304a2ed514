//! `extensible`, `since` and `open`: types that a later release may add to.

use super::expand::implement;
use super::model::{Field, Form, Model};
use crate::describe::call_at;
use crate::errors::Errors;
use crate::names::{ABI, ARGUMENT};
use proc_macro2::TokenStream;
use quote::quote;
use syn::LitInt;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Growth {
    Fixed,
    Extensible,
    Open,
}

impl Growth {
    /// What the type asks for, if it can have that.
    pub(super) fn of(model: &Model<'_>, errors: &mut Errors) -> Self {
        let (extensible, open) = (model.options.get("extensible"), model.options.get("open"));
        let Some(option) = extensible.or(open) else { return Self::Fixed };
        let is_foreign = ["remote", "header"].iter().any(|key| model.options.get(key).is_some());
        let fault = match model.form {
            // That has an error of its own.
            Form::Undefined | Form::Unsized => return Self::Fixed,
            Form::Enum if extensible.is_some() => {
                "an enum gains variants, not fields: write `open`"
            }
            Form::Struct if open.is_some() => {
                "a struct gains fields, not variants: write `extensible`"
            }
            Form::Union | Form::Transparent | Form::Opaque => {
                "only a `repr(C)` struct or an enum can grow: remove this"
            }
            _ if model.is_generic() => "a generic type cannot grow: name concrete types",
            _ if is_foreign => "a type that is declared elsewhere cannot grow here: remove this",
            Form::Struct if model.repr.packed > 0 => "a packed struct cannot grow: remove `packed`",
            Form::Struct => return Self::Extensible,
            Form::Enum if model.fields.is_empty() => return Self::Open,
            Form::Enum => {
                "a new variant with fields could change the size of an open enum: \
                 put the enum and the fields in an `extensible` struct"
            }
        };
        errors.at(option, fault);
        Self::Fixed
    }

    /// What ends the type's statement in a manifest.
    pub(super) fn words(self) -> &'static str {
        match self {
            Self::Fixed => "",
            Self::Extensible => " extensible",
            Self::Open => " open",
        }
    }
}

/// 1 for a field that every release has, and `None` for a mistake.
fn since(field: &Field<'_>) -> Option<u32> {
    let Some(value) = field.options.value("since") else { return Some(1) };
    let number = syn::parse2::<LitInt>(value.clone()).and_then(|it| it.base10_parse());
    number.ok().filter(|&number| number > 0)
}

pub(super) fn check_additions(model: &Model<'_>, errors: &mut Errors) {
    let mut latest = 1;
    for field in &model.fields {
        let option = field.options.get("since");
        match since(field) {
            _ if option.is_some() && model.options.get("extensible").is_none() => errors.at(
                option,
                "only the fields of a struct with `#[abi(extensible)]` can be additions: add that",
            ),
            None => errors.at(option, "`since` takes a number that counts up, as in `since = 2`"),
            Some(number) if number < latest => {
                let advice = format!("move it up, or write `#[abi(since = {latest})]` or more");
                errors.at(
                    &field.syntax.ty,
                    format!("`{}` follows a later addition: {advice}", field.label),
                );
            }
            Some(number) => latest = number,
        }
    }
}

/// The description of a field, marked if it is an addition.
pub(super) fn marked(field: &Field<'_>, description: TokenStream) -> TokenStream {
    let Some(number @ 2..) = since(field) else { return description };
    let presence = format!(" since {number}");
    quote!(#ABI::addition(#description, #presence))
}

/// The item of `Declare` that refuses the type outside its wrapper.
pub(super) fn needs_wrapper(model: &Model<'_>) -> Option<TokenStream> {
    let name = &model.input.ident;
    let advice = match model.growth {
        Growth::Fixed => return None,
        Growth::Extensible => format!(
            "`{name}` gains a field: write `Ext<'_, {name}>`, or `ExtMut<'_, {name}>` for a result"
        ),
        Growth::Open => format!("`{name}` gains a variant: write `Open<{name}>`"),
    };
    Some(
        quote!(const NEEDS_WRAPPER: #ABI::Option<&'static #ABI::str> = #ABI::Option::Some(#advice);),
    )
}

/// The impl that the wrapper asks for.
pub(super) fn items(model: &Model<'_>) -> TokenStream {
    match model.growth {
        Growth::Fixed => TokenStream::new(),
        Growth::Extensible => extensible(model),
        Growth::Open => open(model),
    }
}

fn extensible(model: &Model<'_>) -> TokenStream {
    let ends = model.fields.iter().map(|Field { member, .. }| {
        quote!(#ABI::field_end::<Self, _>(#ABI::offset_of!(Self, #member), |#ARGUMENT| &#ARGUMENT.#member))
    });
    let clones = model.fields.iter().map(|Field { syntax, member, .. }| {
        let (field, offset) = (quote!(&mut self.#member), quote!(#ABI::offset_of!(Self, #member)));
        call_at(&syntax.ty, "clone_field", quote!(Self, _), quote!(#field, #ARGUMENT, #offset))
    });
    let items = quote! {
        const __ENDS: &'static [#ABI::usize] = &[#(#ends),*];
        #[inline]
        fn __clone_fields(&mut self, #ARGUMENT: #ABI::Ext<'_, Self>) {
            // SAFETY: each call has one field and its offset.
            unsafe { #(#clones;)* }
        }
    };
    implement(model, &model.input.generics, &quote!(Extensible), &items)
}

fn open(model: &Model<'_>) -> TokenStream {
    let ident = &model.input.ident;
    let tag = model.repr.integer.as_ref().map_or(quote!(c_int), |integer| quote!(#integer));
    let variants = model.variants.iter().map(|variant| {
        let name = &variant.syntax.ident;
        quote!(if #ARGUMENT == #ABI::Open::new(Self::#name {}).tag() { #ABI::Option::Some(Self::#name {}) } else)
    });
    let items = quote! {
        type Tag = #ABI::#tag;
        #[inline]
        fn __from_tag(#ARGUMENT: #ABI::#tag) -> #ABI::Option<Self> {
            #(#variants)* { #ABI::Option::None }
        }
    };
    let open = implement(model, &model.input.generics, &quote!(OpenEnum), &items);
    let check = call_at(ident, "require_bare_tag", quote!(#ident), quote!());
    quote!(#open const _: () = #check;)
}
