//! Describes a function, and keeps its panics from C.

use crate::describe::{self, conditions, field_syntax, foreign_convention, infer_lifetimes};
use crate::errors::Errors;
use crate::names::ABI;
use crate::pieces::Piece;
use crate::signature::Signature;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Attribute, GenericParam, Type};

pub(crate) use crate::describe::Lookup;

/// The name and the docs of an export, with its type or its result.
pub(crate) fn subject(
    name: impl ToTokens,
    attributes: &[Attribute],
    ty: &Type,
    lookup: Lookup,
) -> TokenStream {
    describe::field(ty, field_syntax(name, attributes, quote!(0), ty), true, lookup)
}

/// An expression of type `Item`, unless the function is refused.
pub(crate) fn function(
    signature: &Signature,
    result: &TokenStream,
    address: &TokenStream,
    attributes: &str,
    lookup: Lookup,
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
    let mut parameters = TokenStream::new();
    for input in signature.receiver.iter().map(|it| &it.parameter).chain(&signature.parameters) {
        if let Type::ImplTrait(_) = input.ty {
            faults.at(&input.ty, "a generic function has no single symbol: name a concrete type");
        }
        let name = input.name.as_ref().map_or_else(|| "_".into(), |name| name.unraw().to_string());
        let conditions = conditions(&input.attributes);
        let parameter = describe::field(
            &input.ty,
            field_syntax(&name, &[], quote!(0), &input.ty),
            false,
            lookup,
        );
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

/// The function, with its body run so that a panic gives `fallback`.
pub(super) fn catching_panics(
    mut function: Piece,
    signature: &Signature,
    fallback: &TokenStream,
    krate: &TokenStream,
) -> TokenStream {
    let (body, output) = (function.tokens.pop(), &signature.output);
    quote!(#function { #krate::__private::on_panic(move || #output #body, || #fallback) })
}
