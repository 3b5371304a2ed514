//! A function up to its body. The compiler has checked the syntax before a macro sees it.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream};
use syn::{
    Abi, Attribute, Generics, Ident, Lifetime, ReturnType, Token, Type, parenthesized, parse_quote,
};

#[derive(Clone)]
pub(crate) struct Signature {
    constness: Option<Token![const]>,
    pub(crate) asyncness: Option<Token![async]>,
    pub(crate) unsafety: Option<Token![unsafe]>,
    pub(crate) abi: Option<Abi>,
    pub(crate) fn_token: Token![fn],
    pub(crate) ident: Ident,
    pub(crate) generics: Generics,
    pub(crate) receiver: Option<Receiver>,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) output: ReturnType,
}

#[derive(Clone)]
pub(crate) struct Receiver {
    pub(crate) tokens: TokenStream,
    pub(crate) self_token: Token![self],
    /// Whether it is `&self`, with any lifetime.
    pub(crate) is_shared: bool,
    /// As `self: &Self`.
    pub(crate) parameter: Parameter,
}

#[derive(Clone)]
pub(crate) struct Parameter {
    pub(crate) attributes: Vec<Attribute>,
    /// `None` for a pattern that is no plain binding.
    pub(crate) name: Option<Ident>,
    pub(crate) ty: Type,
}

impl Signature {
    pub(crate) fn is_next(input: ParseStream<'_>) -> bool {
        let ahead = input.fork();
        let _ = ahead.parse::<Token![const]>();
        let _ = ahead.parse::<Token![async]>();
        let _ = ahead.parse::<Token![unsafe]>();
        let _ = ahead.parse::<Option<Abi>>();
        ahead.peek(Token![fn])
    }
}

impl Parse for Signature {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let (constness, asyncness, unsafety) = (input.parse()?, input.parse()?, input.parse()?);
        let (abi, fn_token, ident) = (input.parse()?, input.parse()?, input.parse()?);
        let mut generics: Generics = input.parse()?;
        let list;
        parenthesized!(list in input);
        let (mut receiver, mut parameters) = (None, Vec::new());
        while !list.is_empty() {
            let attributes = list.call(Attribute::parse_outer)?;
            if parse_receiver(&list.fork(), &[]).is_ok() {
                receiver = Some(parse_receiver(&list, &attributes)?);
            } else {
                let name = parse_pattern(&list)?;
                parameters.push(Parameter { attributes, name, ty: list.parse()? });
            }
            if !list.is_empty() {
                list.parse::<Token![,]>()?;
            }
        }
        let output = input.parse()?;
        generics.where_clause = input.parse()?;
        Ok(Self {
            constness,
            asyncness,
            unsafety,
            abi,
            fn_token,
            ident,
            generics,
            receiver,
            parameters,
            output,
        })
    }
}

fn parse_receiver(input: ParseStream<'_>, attributes: &[Attribute]) -> syn::Result<Receiver> {
    let reference: Option<Token![&]> = input.parse()?;
    let lifetime: Option<Lifetime> = input.parse()?;
    let mutability: Option<Token![mut]> = input.parse()?;
    let self_token: Token![self] = input.parse()?;
    if input.peek(Token![::]) {
        return Err(input.error("this `self` starts a path"));
    }
    let colon: Option<Token![:]> = input.parse()?;
    let ty: Option<Type> = if colon.is_some() { Some(input.parse()?) } else { None };
    let tokens = quote!(#(#attributes)* #reference #lifetime #mutability #self_token #colon #ty);
    let ty = ty.unwrap_or_else(|| match reference {
        Some(_) => parse_quote!(#reference #lifetime #mutability Self),
        None => parse_quote!(Self),
    });
    let parameter = Parameter { attributes: attributes.into(), name: Some(self_token.into()), ty };
    let is_shared = reference.is_some() && mutability.is_none();
    Ok(Receiver { tokens, self_token, is_shared, parameter })
}

/// Takes a pattern and the colon after it. Returns the name, if it binds the whole value to one.
fn parse_pattern(input: ParseStream<'_>) -> syn::Result<Option<Ident>> {
    let at_colon = || input.peek(Token![:]) && !input.peek(Token![::]);
    input.parse::<Option<Token![ref]>>()?;
    input.parse::<Option<Token![mut]>>()?;
    let name = input.parse::<Option<Ident>>()?.filter(|_| at_colon() || input.peek(Token![@]));
    while !at_colon() {
        if input.parse::<Option<Token![::]>>()?.is_none() {
            input.parse::<TokenTree>()?;
        }
    }
    input.parse::<Token![:]>()?;
    Ok(name)
}

impl ToTokens for Signature {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { constness, asyncness, unsafety, abi, fn_token, ident, generics, .. } = self;
        let mut inputs = TokenStream::new();
        if let Some(Receiver { tokens, .. }) = &self.receiver {
            inputs.extend(quote!(#tokens,));
        }
        for Parameter { attributes, name, ty } in &self.parameters {
            let name = name.as_ref().map_or_else(|| quote!(_), Ident::to_token_stream);
            inputs.extend(quote!(#(#attributes)* #name: #ty,));
        }
        let (output, bounds) = (&self.output, &generics.where_clause);
        tokens.extend(quote! {
            #constness #asyncness #unsafety #abi #fn_token #ident #generics(#inputs) #output #bounds
        });
    }
}
