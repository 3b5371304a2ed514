//! The outlines of the items that the attributes go on.
//!
//! Bodies and initialisers are skipped: each attribute gives its item back as the tokens it got.

use crate::describe::{foreign_convention, ungroup};
use crate::pieces::Piece;
use crate::signature::Signature;
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Generics, Ident, Path, Token, Type, Visibility, WhereClause, braced};

pub(crate) struct Item {
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) visibility: Visibility,
    pub(crate) kind: Kind,
}

pub(crate) enum Kind {
    Function(Signature),
    Static {
        ident: Ident,
        ty: Type,
        mutable: bool,
    },
    Const {
        ident: Ident,
        ty: Type,
    },
    Alias {
        ident: Ident,
        generics: Generics,
        ty: Type,
    },
    /// A struct, an enum or a union.
    Type {
        ident: Ident,
        generics: Generics,
    },
    Impl,
    Module(Ident),
    /// A call, by the last segment of its path.
    Macro(Ident),
    Other,
}

impl Kind {
    /// The name, of the kinds that `#[export]` describes.
    pub(crate) fn exported_name(&self) -> Option<&Ident> {
        match self {
            Self::Function(Signature { ident, .. })
            | Self::Static { ident, .. }
            | Self::Const { ident, .. }
            | Self::Alias { ident, .. } => Some(ident),
            _ => None,
        }
    }
}

impl Item {
    /// Whether it is `pub`, and of a sort that C has.
    pub(crate) fn is_public_abi(&self) -> bool {
        matches!(self.visibility, Visibility::Public(_))
            && match &self.kind {
                Kind::Function(signature) => foreign_convention(signature.abi.as_ref()).is_some(),
                Kind::Alias { generics, .. } => {
                    generics.lifetimes().count() == generics.params.len()
                }
                kind => kind.exported_name().is_some(),
            }
    }
}

impl Parse for Item {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let (mut attributes, visibility) = (input.call(Attribute::parse_outer)?, input.parse()?);
        let kind = if Signature::is_next(input) {
            let signature = input.parse()?;
            attributes.extend(inner_attributes(input)?);
            Kind::Function(signature)
        } else if input.parse::<Option<Token![static]>>()?.is_some() {
            let mutable = input.parse::<Option<Token![mut]>>()?.is_some();
            let (ident, ty) = typed_name(input)?;
            Kind::Static { ident, ty, mutable }
        } else if input.parse::<Option<Token![const]>>()?.is_some() {
            let (ident, ty) = typed_name(input)?;
            Kind::Const { ident, ty }
        } else if input.parse::<Option<Token![type]>>()?.is_some() {
            let (ident, generics) = (input.parse()?, input.parse()?);
            input.parse::<Option<WhereClause>>()?;
            input.parse::<Token![=]>()?;
            Kind::Alias { ident, generics, ty: input.parse()? }
        } else if input.peek(Token![struct])
            || input.peek(Token![enum])
            || (input.peek(Token![union]) && input.peek2(Ident))
        {
            input.call(Ident::parse_any)?;
            Kind::Type { ident: input.parse()?, generics: input.parse()? }
        } else if input.peek(Token![impl]) {
            Kind::Impl
        } else if input.parse::<Option<Token![mod]>>()?.is_some() {
            Kind::Module(input.parse()?)
        } else {
            let path = input.call(Path::parse_mod_style).ok().filter(|_| input.peek(Token![!]));
            let last = path.and_then(|path| Some(path.segments.last()?.ident.clone()));
            last.map_or(Kind::Other, Kind::Macro)
        };
        input.parse::<TokenStream>()?;
        Ok(Self { attributes, visibility, kind })
    }
}

fn typed_name(input: ParseStream<'_>) -> syn::Result<(Ident, Type)> {
    let ident = input.parse()?;
    input.parse::<Token![:]>()?;
    Ok((ident, input.parse()?))
}

/// The attributes, such as `//!` comments, at the start of the body that comes next.
fn inner_attributes(input: ParseStream<'_>) -> syn::Result<Vec<Attribute>> {
    if !input.peek(syn::token::Brace) {
        return Ok(Vec::new());
    }
    let ahead = input.fork();
    let body;
    braced!(body in ahead);
    let attributes = body.call(Attribute::parse_inner)?;
    body.parse::<TokenStream>()?;
    Ok(attributes)
}

pub(crate) struct Trait {
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) unsafety: Option<Token![unsafe]>,
    pub(crate) ident: Ident,
    pub(crate) generics: Generics,
    /// Supertraits and any `where` clause, as they are written.
    pub(crate) bounds: TokenStream,
    pub(crate) members: Vec<Member>,
}

impl Parse for Trait {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let mut attributes = input.call(Attribute::parse_outer)?;
        input.parse::<Visibility>()?;
        let unsafety = input.parse()?;
        input.parse::<Token![trait]>()?;
        let (ident, generics) = (input.parse()?, input.parse()?);
        let mut bounds = TokenStream::new();
        while input.cursor().token_tree().is_some_and(|(_, rest)| !rest.eof()) {
            bounds.extend([input.parse::<TokenTree>()?]);
        }
        attributes.extend(inner_attributes(input)?);
        Ok(Self { attributes, unsafety, ident, generics, bounds, members: members(input)? })
    }
}

pub(crate) struct Impl {
    pub(crate) generics: Generics,
    pub(crate) of_trait: Option<Path>,
    pub(crate) ty: Type,
    pub(crate) bounds: Option<WhereClause>,
    pub(crate) members: Vec<Member>,
}

impl Parse for Impl {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        input.call(Attribute::parse_outer)?;
        input.parse::<Option<Token![unsafe]>>()?;
        input.parse::<Token![impl]>()?;
        let (generics, mut ty, mut of_trait) = (input.parse()?, input.parse()?, None);
        if let Type::Path(first) = ungroup(&ty)
            && input.parse::<Option<Token![for]>>()?.is_some()
        {
            of_trait = Some(first.path.clone());
            ty = input.parse()?;
        }
        Ok(Self { generics, of_trait, ty, bounds: input.parse()?, members: members(input)? })
    }
}

/// A method of a trait or an impl, or the tokens of anything else there.
pub(crate) type Member = Result<Method, TokenStream>;

pub(crate) struct Method {
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) signature: Signature,
    pub(crate) body: Option<TokenTree>,
}

fn members(input: ParseStream<'_>) -> syn::Result<Vec<Member>> {
    let list;
    braced!(list in input);
    list.call(Attribute::parse_inner)?;
    let mut members = Vec::new();
    while !list.is_empty() {
        members.push(member(&list)?);
    }
    Ok(members)
}

fn member(input: ParseStream<'_>) -> syn::Result<Member> {
    let ahead = input.fork();
    let attributes = ahead.call(Attribute::parse_outer)?;
    ahead.parse::<Visibility>()?;
    let piece: Piece = input.parse()?;
    if !Signature::is_next(&ahead) {
        return Ok(Err(piece.into_token_stream()));
    }
    let signature = ahead.parse()?;
    let body = if ahead.peek(Token![;]) { None } else { Some(ahead.parse()?) };
    Ok(Ok(Method { attributes, signature, body }))
}
