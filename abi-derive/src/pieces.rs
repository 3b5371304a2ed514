//! Cuts a module, an impl or a trait into its items, and puts it together again. What is within an
//! item stays the tokens that it was.

use crate::expressions::{is_punct, ungroup_tokens};
use crate::signature::Signature;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Attribute, Meta, Token, Visibility, parse_quote};

/// One item.
#[derive(Default)]
pub(crate) struct Piece {
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) tokens: Vec<TokenTree>,
}

impl Piece {
    pub(crate) fn verbatim(tokens: TokenStream) -> Self {
        Self { attributes: Vec::new(), tokens: tokens.into_iter().collect() }
    }

    /// Gives the item's `#[export]` other arguments, and returns those that it had.
    pub(crate) fn replace_export(
        &mut self,
        replace: impl FnOnce(&TokenStream) -> TokenStream,
    ) -> Option<TokenStream> {
        let is_export =
            |it: &&mut Attribute| it.path().segments.last().is_some_and(|it| it.ident == "export");
        let attribute = self.attributes.iter_mut().find(is_export)?;
        let old = match &attribute.meta {
            Meta::List(list) => list.tokens.clone(),
            _ => TokenStream::new(),
        };
        let (path, new) = (attribute.path(), replace(&old));
        attribute.meta = parse_quote!(#path(#new));
        Some(old)
    }
}

impl Parse for Piece {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let attributes = input.call(Attribute::parse_outer)?;
        let ahead = input.fork();
        ahead.parse::<Visibility>()?;
        // These may have braces before their end.
        let needs_semicolon = !Signature::is_next(&ahead)
            && (ahead.peek(Token![const])
                || ahead.peek(Token![static])
                || ahead.peek(Token![type])
                || ahead.peek(Token![use]));
        let mut tokens = Vec::new();
        while !input.is_empty() {
            let token: TokenTree = input.parse()?;
            let last = innermost_last(&token);
            tokens.push(token);
            // Braces may also be a const argument, or be followed by a semicolon.
            let goes_on = needs_semicolon
                || input.peek(Token![>])
                || input.peek(Token![,])
                || input.peek(Token![;]);
            if is_punct(&last, ";") || (braces(&last).is_some() && !goes_on) {
                break;
            }
        }
        Ok(Self { attributes, tokens })
    }
}

impl ToTokens for Piece {
    fn to_tokens(&self, out: &mut TokenStream) {
        let Self { attributes, tokens } = self;
        out.extend(quote!(#(#attributes)* #(#tokens)*));
    }
}

/// A `macro_rules!` fragment arrives wrapped in an invisible group.
fn innermost_last(token: &TokenTree) -> TokenTree {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            group.stream().into_iter().last().map_or(token.clone(), |last| innermost_last(&last))
        }
        _ => token.clone(),
    }
}

fn braces(token: &TokenTree) -> Option<&Group> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => Some(group),
        _ => None,
    }
}

/// An item that ends in braces with more items between them.
pub(crate) struct Block {
    /// Up to the braces.
    pub(crate) head: Piece,
    braces: Group,
    pub(crate) inner_attributes: Vec<Attribute>,
    pub(crate) pieces: Vec<Piece>,
}

impl Parse for Block {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let attributes = input.call(Attribute::parse_outer)?;
        let mut tokens: Vec<_> = ungroup_tokens(input.parse()?).into_iter().collect();
        let Some(braces) = tokens.pop().as_ref().and_then(braces).cloned() else {
            return Err(input.error("expected items between braces"));
        };
        let content = |input: ParseStream<'_>| {
            let (attributes, mut pieces) = (input.call(Attribute::parse_inner)?, Vec::new());
            while !input.is_empty() {
                pieces.push(input.parse()?);
            }
            Ok((attributes, pieces))
        };
        let (inner_attributes, pieces) = content.parse2(braces.stream())?;
        Ok(Self { head: Piece { attributes, tokens }, braces, inner_attributes, pieces })
    }
}

impl ToTokens for Block {
    fn to_tokens(&self, out: &mut TokenStream) {
        let Self { head, inner_attributes, pieces, .. } = self;
        let mut braces = Group::new(Delimiter::Brace, quote!(#(#inner_attributes)* #(#pieces)*));
        braces.set_span(self.braces.span());
        out.extend(quote!(#head #braces));
    }
}
