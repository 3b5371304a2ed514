//! Writes the impls. They only list the fields: `abi-core` does the arithmetic.

use super::bounds::{Argument, arguments};
use super::model::{Field, Form, Model};
use super::{flags, growth, pins};
use crate::describe::{
    self, Lookup, call_at, describable, doc, field_syntax, identity, replace_callbacks,
    spelt_alike, substitute,
};
use crate::names::{ABI, DEFINITION, DEPTH, TAG, TAG_ENUM, VARIANTS, digest};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{ConstParam, Data, GenericParam, Generics, LifetimeParam, TypeParam, parse_quote};

pub(super) fn items(model: &Model<'_>) -> TokenStream {
    let arguments = if model.form == Form::Opaque { Vec::new() } else { arguments(model) };
    let mut generics = model.input.generics.clone();
    for argument in &arguments {
        if let Argument::Type(ty) = argument {
            generics
                .make_where_clause()
                .predicates
                .push(parse_quote!(#ty: #ABI::AbiLayout + #ABI::Sized));
        }
    }
    let (class, at, description) = match model.form {
        Form::Unsized => (quote!(Value), quote!(()), TokenStream::new()),
        Form::Opaque => (quote!(Opaque), quote!(#ABI::Declared<Self, true>), opaque(model)),
        _ if model.is_generic() => (
            quote!(Value),
            quote!(#ABI::Instance<Self, #DEPTH>),
            instantiated(model, &generics, &arguments),
        ),
        _ => (quote!(Value), quote!(#ABI::Declared<Self, false>), declared(model)),
    };
    let layout = implement(
        model,
        &generics,
        &quote!(AbiLayout),
        &quote! {
            type __At<#DEPTH: #ABI::Depth> = #at;
            type __Class = #ABI::#class;
        },
    );
    let extra = match model.form {
        Form::Transparent => niche(model, generics),
        Form::Enum => variants_and_tag(model),
        _ => TokenStream::new(),
    };
    quote!(#layout #description #extra)
}

pub(super) fn implement(
    model: &Model<'_>,
    generics: &Generics,
    name: &TokenStream,
    items: &TokenStream,
) -> TokenStream {
    let ident = &model.input.ident;
    let mut generics = generics.clone();
    for parameter in &mut generics.params {
        let (GenericParam::Lifetime(LifetimeParam { attrs, .. })
        | GenericParam::Type(TypeParam { attrs, .. })
        | GenericParam::Const(ConstParam { attrs, .. })) = parameter;
        attrs.retain(|attribute| !attribute.path().is_ident("abi"));
    }
    let (parameters, _, bounds) = generics.split_for_impl();
    let (_, arguments, _) = model.input.generics.split_for_impl();
    // The derive writes the whole description from the declaration, which is what these traits require.
    quote! {
        #[automatically_derived]
        unsafe impl #parameters #ABI::#name for #ident #arguments #bounds { #items }
    }
}

/// The type with `'static` for each lifetime, which a static or a free constant can name.
pub(super) fn static_type(model: &Model<'_>) -> TokenStream {
    let ident = &model.input.ident;
    let lifetimes = model.input.generics.lifetimes().map(|_| quote!('static));
    quote!(#ident<#(#lifetimes),*>)
}

fn declared(model: &Model<'_>) -> TokenStream {
    let ty = static_type(model);
    let own_definition = quote!(<#ty as #ABI::Declare>::DEFINITION);
    declare(
        model,
        &definition(model, &[]),
        &own_definition,
        &pins::checks(model, &ty, &own_definition),
    )
}

/// All instances of an opaque type are one type to C, so they share a static.
fn opaque(model: &Model<'_>) -> TokenStream {
    let (name, key, doc) = (&model.name, digest(&model.name), doc(&model.attributes));
    let definition = quote!(#ABI::opaque(#name, #key, #doc));
    let pins = if model.is_generic() {
        Vec::new()
    } else {
        pins::checks(model, &static_type(model), &definition)
    };
    declare(model, &definition, &definition, &pins)
}

fn declare(
    model: &Model<'_>,
    definition: &TokenStream,
    initializer: &TokenStream,
    pins: &[TokenStream],
) -> TokenStream {
    let (identity, needs_wrapper) = (identity(model.input), growth::needs_wrapper(model));
    let declare = implement(
        model,
        &model.input.generics,
        &quote!(Declare),
        &quote! {
            const ID: #ABI::u64 = #identity;
            const ADDRESS: *const #ABI::Definition = &raw const #DEFINITION;
            const DEFINITION: #ABI::Definition = #definition;
            #needs_wrapper
        },
    );
    // A constant for each pin, so that every wrong one is reported.
    quote! {
        #declare
        static #DEFINITION: #ABI::Definition = #initializer;
        #(const _: () = #pins;)*
    }
}

fn instantiated(model: &Model<'_>, generics: &Generics, arguments: &[Argument]) -> TokenStream {
    let mut generics = generics.clone();
    generics.params.push(parse_quote!(#DEPTH: #ABI::Depth));
    let pins = pins::checks(
        model,
        &quote!(Self),
        &quote!(<Self as #ABI::Instantiate<#DEPTH>>::DEFINITION),
    );
    let (identity, definition) = (identity(model.input), definition(model, arguments));
    implement(
        model,
        &generics,
        &quote!(Instantiate<#DEPTH>),
        &quote! {
            const ID: #ABI::u64 = { #(const { #pins };)* #identity };
            const DEFINITION: &'static #ABI::Definition = &#definition;
        },
    )
}

fn definition(model: &Model<'_>, arguments: &[Argument]) -> TokenStream {
    let (name, key, doc) = (&model.name, digest(&model.name), doc(&model.attributes));
    let has_phantom = model.input.generics.type_params().any(|TypeParam { ident, .. }| {
        !arguments.iter().any(|it| matches!(it, Argument::Type(ty) if spelt_alike(ty, ident)))
    });
    let arguments = arguments.iter().map(|argument| match argument {
        Argument::Type(ty) => quote!(#ABI::type_argument::<#ty, #DEPTH>()),
        Argument::Const(value) => quote!(&#ABI::const_argument(#value as #ABI::i128)),
    });
    let count = model.fields.len();
    let fields =
        model.fields.iter().enumerate().map(|(index, each)| field(model, each, index + 1 == count));
    let mut fields = quote!([#(#fields),*]);
    let (packed, growth) = (model.repr.packed, model.growth.words());
    let body = match model.form {
        Form::Union => quote!(Union { packed: #packed }),
        Form::Transparent => {
            let flags = flags::list(model);
            quote!(Transparent { flags: #flags })
        }
        Form::Enum => {
            let inline = !model.repr.c && count > 0;
            fields =
                quote!(#ABI::place_variants::<Self, #count>(#TAG, #inline, #VARIANTS, #fields));
            quote!(Enum { tag: #TAG, inline: #inline, variants: #VARIANTS })
        }
        _ => quote!(Struct { packed: #packed }),
    };
    quote! {
        #ABI::Definition {
            name: #name, name_key: #key, doc: #doc, arguments: &[#(#arguments),*], has_phantom: #has_phantom,
            body: #ABI::Body::#body, growth: #growth, fields: &#fields,
        }
    }
}

/// The offset of a field of `ty`, unless that is an enum, whose fields `offset_of!` cannot name.
pub(super) fn struct_offset(
    model: &Model<'_>,
    field: &Field<'_>,
    ty: &TokenStream,
) -> Option<TokenStream> {
    let member = &field.member;
    (!matches!(model.input.data, Data::Enum(_))).then(|| quote!(#ABI::offset_of!(#ty, #member)))
}

fn field(model: &Model<'_>, field: &Field<'_>, is_last: bool) -> TokenStream {
    let declared = &field.syntax.ty;
    let offset = struct_offset(model, field, &quote!(Self)).unwrap_or_else(|| quote!(0));
    let syntax = field_syntax(&field.name, &field.attributes, offset, declared);
    let ends_struct = is_last && matches!(model.input.data, Data::Struct(_));
    if model.is_generic() {
        let ty = describable(declared);
        call_at(declared, "generic_field", quote!(#ty, #DEPTH), quote!(#syntax, #ends_struct))
    } else {
        let is_probed = field.options.get("remote").is_some()
            || ["remote", "__library"].iter().any(|key| model.options.get(key).is_some());
        let lookup = if is_probed { Lookup::Probe } else { Lookup::Direct };
        growth::marked(field, describe::field(declared, syntax, ends_struct, lookup))
    }
}

/// A copy of the enum without its fields gives each discriminant, however it was written.
fn variants_and_tag(model: &Model<'_>) -> TokenStream {
    let ident = &model.input.ident;
    let (mut copies, mut variants) = (TokenStream::new(), TokenStream::new());
    for (index, variant) in model.variants.iter().enumerate() {
        let copy = format_ident!("V{index}");
        let discriminant = variant.syntax.discriminant.as_ref().map(|(equals, value)| {
            substitute(quote!(#equals #value), &|word, _| (word == "Self").then(|| ident.clone()))
        });
        copies.extend(quote!(#copy #discriminant,));
        let (name, doc) = (&variant.name, doc(&variant.attributes));
        let (start, end) = (variant.fields.start, variant.fields.end);
        variants.extend(quote! {
            #ABI::Variant { name: #name, doc: #doc, discriminant: #TAG_ENUM::#copy as #ABI::i128, start: #start, end: #end },
        });
    }
    let (repr, tag) = match &model.repr.integer {
        Some(integer) => (quote!(#integer), quote!(#ABI::describe::<#ABI::#integer>())),
        None => (quote!(C), quote!(#ABI::c_tag(#ABI::size_of::<#TAG_ENUM>(), #VARIANTS))),
    };
    quote! {
        #[repr(#repr)]
        enum #TAG_ENUM { #copies }
        const #VARIANTS: &[#ABI::Variant] = &[#variants];
        const #TAG: &#ABI::TypeLayout = #tag;
    }
}

/// A transparent struct has a niche if its field does. Rust promises none for a transparent enum.
fn niche(model: &Model<'_>, mut generics: Generics) -> TokenStream {
    if !matches!(model.input.data, Data::Struct(_)) {
        return TokenStream::new();
    }
    let fields = model.fields.iter().rev().fold(quote!(()), |rest, field| {
        let ty = replace_callbacks(&field.syntax.ty, &|_, _| quote!(extern "C" fn()));
        quote!((#ty, #rest))
    });
    let unused = ABI.lifetime();
    // Without the binder, a bound that does not hold would be an error.
    generics
        .make_where_clause()
        .predicates
        .push(parse_quote!(for<#unused> #fields: #ABI::OneNiche));
    implement(model, &generics, &quote!(Niche), &TokenStream::new())
}
