//! Passes expressions through unparsed.
//!
//! Without its `full` feature, which takes as long to compile as the rest of it, syn parses only
//! simple expressions. The macros need no more than to find where one ends.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{Parse, ParseStream};
use syn::{Expr, Token};

/// Takes an expression that ends at a comma, or with the input.
pub(crate) fn expression(input: ParseStream<'_>) -> syn::Result<TokenStream> {
    if input.is_empty() || input.peek(Token![,]) {
        return Err(input.error("expected an expression"));
    }
    let (mut tokens, mut first_error) = (TokenStream::new(), None);
    loop {
        tokens.extend([input.parse::<TokenTree>()?]);
        if !input.is_empty() && !input.peek(Token![,]) {
            continue;
        }
        // A comma may also be part of it, as in `size_of::<Pair<u8, u8>>()`. syn knows where any
        // expression ends if it is a discriminant.
        match syn::parse2::<syn::Variant>(quote!(V = #tokens)) {
            Ok(_) => return Ok(ungroup_tokens(tokens)),
            Err(error) if input.is_empty() => return Err(first_error.unwrap_or(error)),
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }
}

/// A `macro_rules!` fragment arrives wrapped in an invisible group.
pub(crate) fn ungroup_tokens(tokens: TokenStream) -> TokenStream {
    let mut each = tokens.clone().into_iter();
    match (each.next(), each.next()) {
        (Some(TokenTree::Group(only)), None) if only.delimiter() == Delimiter::None => {
            ungroup_tokens(only.stream())
        }
        _ => tokens,
    }
}

/// Parses syntax in which an array's length or a const argument may be any expression.
pub(crate) fn parse<T: Parse>(tokens: TokenStream) -> syn::Result<T> {
    syn::parse2(tokens.clone()).or_else(|_| syn::parse2(shield_constants(tokens)))
}

fn shield_constants(tokens: TokenStream) -> TokenStream {
    let mut tokens: Vec<_> = tokens.into_iter().collect();
    for at in 0..tokens.len() {
        let TokenTree::Group(group) = &tokens[at] else { continue };
        let follows = |marks| at > 0 && is_punct(&tokens[at - 1], marks);
        let ends_argument = tokens.get(at + 1).is_some_and(|next| is_punct(next, ">,"));
        let inside: Vec<_> = group.stream().into_iter().collect();
        let semicolon = inside.iter().position(|token| is_punct(token, ";"));
        let stream = match (group.delimiter(), semicolon) {
            // The arguments of a macro.
            _ if follows("!") => continue,
            (Delimiter::Brace, _) if follows("<,=") && ends_argument => shield(group.stream()),
            (Delimiter::Bracket, Some(semicolon)) => {
                let (element, length) = inside.split_at(semicolon + 1);
                let mut array = shield_constants(element.iter().cloned().collect());
                array.extend(shield(length.iter().cloned().collect()));
                array
            }
            _ => shield_constants(group.stream()),
        };
        let mut shielded = Group::new(group.delimiter(), stream);
        shielded.set_span(group.span());
        tokens[at] = shielded.into();
    }
    tokens.into_iter().collect()
}

/// Where syn cannot parse the expression: a macro call, which it does not look into, of that value.
fn shield(expression: TokenStream) -> TokenStream {
    match syn::parse2::<Expr>(expression.clone()) {
        Ok(_) => expression,
        Err(_) => quote!(::core::cfg_select! { _ => {{ #expression }} }),
    }
}

pub(crate) fn is_punct(token: &TokenTree, marks: &str) -> bool {
    matches!(token, TokenTree::Punct(punct) if marks.contains(punct.as_char()))
}
