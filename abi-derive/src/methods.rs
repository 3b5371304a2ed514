//! What the methods of an interface and of an object share: bodies that stand in for the other side,
//! calls through an address, and panics.

use crate::describe::{conditions, ungroup};
use crate::expressions::ungroup_tokens;
use crate::items::{Method, Trait};
use crate::names::{ABI, ARGUMENT, EXPORT};
use crate::pieces::{Block, Piece};
use crate::signature::Signature;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Attribute, Ident, ReturnType, Type, parse_quote};

/// What a method's statement in a manifest ends in.
pub(crate) fn presence(method: &Method) -> &'static str {
    if method.body.is_some() { " optional" } else { "" }
}

/// Gives the parameters names in place of their patterns, and returns the arguments that pass them on.
pub(crate) fn name_parameters(signature: &mut Signature) -> TokenStream {
    rename_parameters(signature, |_| None)
}

fn rename_parameters(signature: &mut Signature, keep: fn(Ident) -> Option<Ident>) -> TokenStream {
    let mut arguments = TokenStream::new();
    for (position, parameter) in signature.parameters.iter_mut().enumerate() {
        let name = parameter.name.take().and_then(keep).unwrap_or_else(|| ARGUMENT.of(position));
        let conditions = conditions(&parameter.attributes);
        arguments.extend(quote!(#conditions #name,));
        parameter.name = Some(name);
        parameter.attributes.retain(|it| it.path().is_ident("cfg"));
    }
    // `mut self` is for a body, and these have none that needs it.
    if let Some(receiver) = &mut signature.receiver {
        let tokens = std::mem::take(&mut receiver.tokens).into_iter();
        receiver.tokens = tokens.skip_while(|token| token.to_string() == "mut").collect();
    }
    arguments
}

/// The hidden method that holds the body of an optional one. An impl cannot call a body that it
/// overrides, and ours must when the other side lacks the method.
fn body_name(method: &Ident) -> Ident {
    EXPORT.of(format!("body_{}", method.unraw()))
}

/// Runs the body of an optional method. The signature has named parameters.
pub(crate) fn call_body(
    owner: &Ident,
    signature: &Signature,
    arguments: &TokenStream,
) -> TokenStream {
    let (name, unsafety) =
        (body_name(&signature.ident), signature.unsafety.map(|_| quote!(unsafe)));
    let this = signature.receiver.as_ref().map(|receiver| receiver.self_token);
    // SAFETY, where the method is `unsafe`: both have one contract.
    quote!(#unsafety { <Self as #owner>::#name(#this, #arguments) })
}

/// Moves each body to its hidden method, and leaves a call of that in its place.
pub(crate) fn move_bodies(outline: &Trait, block: &mut Block) {
    const OF_THE_BODY: [&str; 7] = ["cfg", "cfg_attr", "allow", "expect", "warn", "deny", "inline"];
    let is_any = |it: &Attribute, names: &[&str]| names.iter().any(|name| it.path().is_ident(name));
    let mut hidden = Vec::new();
    for (piece, member) in block.pieces.iter_mut().zip(&outline.members) {
        let Ok(method @ Method { body: Some(_), .. }) = member else { continue };
        let mut signature = method.signature.clone();
        let whole = std::mem::take(&mut piece.tokens).into_iter().collect();
        let mut tokens: Vec<TokenTree> = ungroup_tokens(whole).into_iter().collect();
        if let Some(keyword) = tokens.iter().position(|token| token.to_string() == "fn") {
            tokens[keyword + 1] = body_name(&signature.ident).into();
        }
        let mut attributes = piece.attributes.clone();
        attributes.retain(|it| is_any(it, &OF_THE_BODY));
        attributes.push(parse_quote!(#[doc(hidden)]));
        hidden.push(Piece { attributes, tokens });

        // The docs show these names. With the macro's span, no lint looks at their use.
        let arguments = rename_parameters(&mut signature, |mut name| {
            name.set_span(Span::call_site());
            Some(name)
        });
        let call = call_body(&outline.ident, &signature, &arguments);
        piece.attributes.retain(|it| !is_any(it, &["expect"]));
        piece.tokens = quote!(#signature { #call }).into_iter().collect();
    }
    block.pieces.extend(hidden);
}

fn never_returns(signature: &Signature) -> bool {
    matches!(&signature.output, ReturnType::Type(_, ty) if matches!(ungroup(ty), Type::Never(_)))
}

/// Calls the function at `address` with `data`, if any, and then the arguments. It needs `unsafe`.
pub(crate) fn call_address(
    signature: &Signature,
    address: impl ToTokens,
    data: Option<&Ident>,
    arguments: &TokenStream,
) -> TokenStream {
    let parameters = signature.parameters.iter().map(|it| conditions(&it.attributes));
    // The types are inferred from the call, lifetimes and all. Only `!` cannot be.
    let result = if never_returns(signature) { quote!(!) } else { quote!(_) };
    let (first, data) = (data.map(|_| quote!(_,)), data.map(|data| quote!(#data,)));
    quote! {
        #ABI::transmute::<#ABI::Address, unsafe extern "C" fn(#first #(#parameters _),*) -> #result>(#address)(#data #arguments)
    }
}

/// The body of the `extern "C"` function that makes `call`: see `Call` in `abi-core`.
pub(crate) fn catching(signature: &Signature, call: &TokenStream) -> TokenStream {
    // SAFETY, where the method is `unsafe`: the function is too, and has the same contract.
    let unsafety = signature.unsafety.map(|_| quote!(unsafe));
    if never_returns(signature) {
        return quote!(#unsafety { #call });
    }
    quote! {
        use #ABI::Uncaught as _;
        #ABI::Call::new(move || #unsafety { #call }).abi_run()
    }
}
