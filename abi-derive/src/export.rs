//! `#[export]`.

use crate::describe::{
    call_at, conditions, field, field_syntax, foreign_convention, hidden_scope, infer_lifetimes,
    result_type,
};
use crate::errors::Errors;
use crate::items::{Item, Kind};
use crate::names::ABI;
use crate::options::{Key, Options};
use crate::signature::Signature;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Attribute, GenericParam, Ident, Type};

/// In the order in which a manifest writes them.
const FUNCTION_ATTRIBUTES: [&str; 2] = ["returns_twice", "swiftcall"];
const KEYS: [Key; 4] = [
    ("name", "\"c_name\""),
    ("crate", "path"),
    (FUNCTION_ATTRIBUTES[0], ""),
    (FUNCTION_ATTRIBUTES[1], ""),
];

pub(crate) fn expand(arguments: TokenStream, outline: &Item, item: &TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let Item { attributes, visibility, kind } = outline;
    let (ident, place, keys) = match kind {
        Kind::Function(signature) => (&signature.ident, "an exported function", &KEYS[..]),
        Kind::Static { ident, .. } => (ident, "an exported static", &KEYS[..2]),
        Kind::Const { ident, .. } => (ident, "an exported constant", &KEYS[..2]),
        Kind::Other => {
            let advice = "`#[export]` goes on a function, a static or a constant: list a type under `types` in `abi!`";
            return quote!(::core::compile_error! { #advice } #item);
        }
    };
    let mut options = Options::default();
    options.extend(arguments, place, keys, &mut errors);
    let name = options
        .identifier("name", &mut errors)
        .map_or_else(|| ident.unraw().to_string(), |name| name.value());
    if !name.is_ascii() {
        errors.at(
            ident,
            "a symbol's name must be ASCII: give it one with `#[export(name = \"..\")]`",
        );
    }
    let krate = options.crate_path(&mut errors);
    let subject = |ty: &Type| subject(&name, attributes, ty);
    let description = match kind {
        Kind::Function(signature) => {
            let given = FUNCTION_ATTRIBUTES.iter().filter(|key| options.get(key).is_some());
            let attributes: String = given.flat_map(|key| [" ", key]).collect();
            let result = subject(&result_type(&signature.output));
            function(signature, &result, &quote!(#ident as *const ()), &attributes, &mut errors)
        }
        Kind::Static { ty, mutable, .. } => {
            let subject = subject(ty);
            let address = quote!(#ABI::Address((&raw const #ident).cast()));
            Some(
                quote!(#ABI::Item { subject: #subject, role: #ABI::Role::Static { address: #address, mutable: #mutable } }),
            )
        }
        Kind::Const { ty, .. } => {
            let subject = subject(ty);
            Some(call_at(ty, "constant", quote!(), quote!(#subject, #ident as #ABI::i128)))
        }
        Kind::Other => unreachable!("refused above"),
    };
    let link_name = match description {
        Some(_) if !matches!(kind, Kind::Const { .. }) => {
            link_name(attributes, ident, &name, &mut errors)
        }
        _ => TokenStream::new(),
    };
    // A stand-in keeps `abi!` quiet about a function that was refused.
    let description = description.unwrap_or_else(|| quote!(#ABI::listed_type::<()>(#name)));
    let export = hidden_scope(
        &krate,
        &quote! {
            impl #ABI::Export for #ident {
                const ITEM: &'static #ABI::Item = &#description;
            }
        },
    );
    quote! {
        #errors
        #link_name
        #item
        #[doc(hidden)]
        #[allow(dead_code, non_camel_case_types, missing_copy_implementations, missing_debug_implementations, unreachable_pub, clippy::style, clippy::pedantic)]
        #visibility enum #ident {}
        #export
    }
}

/// The attribute that names the symbol, unless the user's own `no_mangle` already does.
fn link_name(
    attributes: &[Attribute],
    ident: &Ident,
    name: &str,
    errors: &mut Errors,
) -> TokenStream {
    for attribute in attributes {
        let text = attribute.meta.to_token_stream().to_string();
        let text = text.trim_start_matches("unsafe").trim_start_matches([' ', '(']);
        if text.starts_with("no_mangle") && ident.unraw() == name {
            return TokenStream::new();
        }
        if text.starts_with("no_mangle") || text.starts_with("export_name") {
            errors.at(attribute, "`#[export]` names the symbol: remove this, and use `#[export(name = \"..\")]` for another name");
            return TokenStream::new();
        }
    }
    quote!(#[unsafe(export_name = #name)])
}

/// The name and the docs of an export, with its type or its result.
pub(crate) fn subject(name: &str, attributes: &[Attribute], ty: &Type) -> TokenStream {
    field(ty, field_syntax(name, attributes, quote!(0), ty), true)
}

/// An expression of type `Item`, unless the function is refused.
pub(crate) fn function(
    signature: &Signature,
    result: &TokenStream,
    address: &TokenStream,
    attributes: &str,
    errors: &mut Errors,
) -> Option<TokenStream> {
    let mut faults = Errors::default();
    let convention = foreign_convention(signature.abi.as_ref());
    if convention.is_none() {
        faults.at(
            signature.fn_token,
            "C cannot call a function with Rust's calling convention: write `extern \"C\" fn`",
        );
    }
    if let Some(token) = signature.asyncness {
        faults.at(token, "C cannot call an `async` function: export one that starts or polls it");
    }
    for parameter in signature
        .generics
        .params
        .iter()
        .filter(|parameter| !matches!(parameter, GenericParam::Lifetime(_)))
    {
        faults.at(
            parameter,
            "a generic function has no single symbol: export one function for each instance",
        );
    }
    if let Some(receiver) = &signature.receiver {
        faults.at(
            &receiver.tokens,
            "a method cannot be exported: write a free function that calls it",
        );
    }
    let mut parameters = TokenStream::new();
    for input in &signature.parameters {
        if let Type::ImplTrait(_) = input.ty {
            faults.at(&input.ty, "a generic function has no single symbol: name a concrete type");
        }
        let name = input.name.as_ref().map_or_else(|| "_".into(), |name| name.unraw().to_string());
        let conditions = conditions(&input.attributes);
        let parameter = field(&input.ty, field_syntax(&name, &[], quote!(0), &input.ty), false);
        parameters.extend(quote!(#conditions #parameter,));
    }
    if !faults.is_empty() {
        errors.append(faults);
        return None;
    }
    let description = quote! {
        #ABI::Item {
            subject: #result,
            role: #ABI::Role::Function {
                address: #ABI::Address(#address),
                convention: #convention,
                parameters: &[#parameters],
                attributes: #attributes,
            },
        }
    };
    Some(infer_lifetimes(description, &signature.generics.params))
}
