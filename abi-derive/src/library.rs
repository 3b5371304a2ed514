//! `#[library]`: marks what a module exports, and lists it in an `abi!` at the module's end.

use crate::abi::{Declaration, check_name, included, type_entry};
use crate::describe::{conditions, mentions};
use crate::errors::Errors;
use crate::export::{expand_impl, is_skipped};
use crate::expressions::{is_punct, parse};
use crate::items::{Item, Kind};
use crate::names::{ABI, EXPORT};
use crate::options::{Key, Options, has_key};
use crate::pieces::{Block, Piece};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Attribute, Generics, Ident, Visibility, parse_quote};

const KEYS: &[Key] = &[
    ("name", "\"shapes\""),
    ("version", "1"),
    ("prefix", "\"shapes_\""),
    ("include", "[other::ABI]"),
    ("guard", ""),
    ("crate", "path"),
];

pub(crate) fn expand(arguments: TokenStream, outline: &Item, item: &TokenStream) -> TokenStream {
    let (mut errors, mut options) = (Errors::default(), Options::default());
    options.extend(arguments, "a library", KEYS, &mut errors);
    let (Kind::Module(ident), Ok(mut module)) = (&outline.kind, syn::parse2::<Block>(item.clone()))
    else {
        let advice = "`#[library]` goes on a module that is written out: `mod api { .. }`";
        return quote!(::core::compile_error! { #advice } #item);
    };
    for (key, example) in KEYS[..2].iter().filter(|(key, _)| options.get(key).is_none()) {
        errors.at(ident, format!("a library needs a {key}: add `{key} = {example}`"));
    }
    let (krate, prefix) = (options.crate_path(&mut errors), options.prefix(&mut errors));
    let prefix = prefix.unwrap_or_default();
    let mut library = Library { krate, prefix, items: Vec::new(), errors };
    library.module(&mut module, &Place::default());

    let Library { krate, items, mut errors, .. } = library;
    let docs = outline.attributes.iter().chain(&module.inner_attributes);
    let declaration = Declaration {
        krate,
        attributes: vec![parse_quote!(#[doc = " The ABI of this module."])],
        docs: docs.filter(|it| it.path().is_ident("doc")).cloned().collect(),
        visibility: parse_quote!(pub),
        ident: Ident::new("ABI", Span::call_site().located_at(ident.span())),
        name: options.string("name", &mut errors).inspect(|it| check_name(it, &mut errors)),
        version: options.value("version").cloned(),
        guard: options.get("guard").is_some(),
        items,
        included: options.paths("include", &mut errors).iter().map(included).collect(),
        errors,
    };
    module.pieces.push(Piece::verbatim(declaration.expand()));
    module.into_token_stream()
}

struct Library {
    krate: TokenStream,
    prefix: String,
    /// An expression of type `&Item` for each entry, after its conditions.
    items: Vec<TokenStream>,
    errors: Errors,
}

/// A module, as the library's own sees it.
#[derive(Default)]
struct Place {
    /// Empty, or ending in `::`.
    path: TokenStream,
    conditions: TokenStream,
}

impl Library {
    fn module(&mut self, module: &mut Block, place: &Place) {
        for piece in &mut module.pieces {
            // The compiler reports what is malformed.
            let Ok(item) = parse::<Item>(piece.to_token_stream()) else { continue };
            let arguments = piece.replace_export(TokenStream::clone);
            if arguments.as_ref().is_some_and(is_skipped) {
                continue;
            }
            let (outer, own) = (&place.conditions, conditions(&item.attributes));
            let here = Place { path: place.path.clone(), conditions: quote!(#outer #own) };
            let is_public = matches!(item.visibility, Visibility::Public(_));
            match &item.kind {
                Kind::Module(name) if is_public => self.inner_module(piece, name, &here),
                Kind::Type { ident, generics } if is_public => {
                    self.ty(piece, ident, generics, &here)
                }
                Kind::Impl => self.members(piece, place),
                Kind::Macro(name) if name == "bitflags" => self.flags(piece, &here),
                kind if kind.exported_name().is_some()
                    && (arguments.is_some() || item.is_public_abi()) =>
                {
                    self.export(piece, kind, &here);
                }
                _ => {}
            }
        }
    }

    fn inner_module(&mut self, piece: &mut Piece, name: &Ident, place: &Place) {
        let Ok(mut module) = syn::parse2::<Block>(piece.to_token_stream()) else { return };
        let (Place { path, conditions: outer }, inner) =
            (place, conditions(&module.inner_attributes));
        let inner = inner.into_iter().filter(|token| !is_punct(token, "!"));
        self.module(
            &mut module,
            &Place { path: quote!(#path #name::), conditions: quote!(#outer #(#inner)*) },
        );
        *piece = Piece::verbatim(module.into_token_stream());
    }

    /// Leaves the work to `#[export]`, which the compiler calls once it has resolved `cfg_attr`.
    fn export(&mut self, piece: &mut Piece, kind: &Kind, Place { path, conditions }: &Place) {
        let Self { krate, prefix, .. } = self;
        let name = EXPORT.of(self.items.len());
        let with_defaults = |given: &TokenStream| {
            let prefix = (!has_key(given, "prefix")).then(|| quote!(prefix = #prefix,));
            let krate = (!has_key(given, "crate")).then(|| quote!(crate = #krate,));
            quote!(__library = #name, #prefix #krate #given)
        };
        if piece.replace_export(with_defaults).is_none() {
            let arguments = with_defaults(&TokenStream::new());
            piece.attributes.insert(0, parse_quote!(#[#krate::export(#arguments)]));
        }
        self.items.push(match kind {
            Kind::Alias { .. } => quote!(#conditions #path #name()),
            _ => quote!(#conditions <#path #name as #ABI::Export>::ITEM),
        });
    }

    fn members(&mut self, piece: &mut Piece, Place { path, conditions }: &Place) {
        let mut prefix = self.prefix.clone();
        if let Some(arguments) = piece.replace_export(|_| quote!(skip)) {
            let mut options = Options::default();
            options.extend(arguments, "an exported impl", &KEYS[2..3], &mut self.errors);
            prefix = options.prefix(&mut self.errors).unwrap_or(prefix);
        }
        let mut list = |own: &TokenStream, _: &Ident| {
            let name = EXPORT.of(self.items.len());
            self.items.push(quote!(#conditions #own <#path #name as #ABI::Export>::ITEM));
            name
        };
        let block = piece.to_token_stream();
        *piece =
            Piece::verbatim(expand_impl(&block, &self.krate, &prefix, &mut list, &mut self.errors));
    }

    fn ty(&mut self, piece: &mut Piece, ident: &Ident, generics: &Generics, place: &Place) {
        let Self { krate, prefix, .. } = self;
        if !piece.attributes.iter().any(derives_layout) {
            piece.attributes.insert(0, parse_quote!(#[derive(#krate::AbiLayout)]));
            piece.attributes.push(parse_quote!(#[abi(opaque)]));
        }
        let has_path = |it: &Attribute| {
            it.path().is_ident("abi")
                && it.meta.require_list().is_ok_and(|list| has_key(&list.tokens, "crate"))
        };
        let krate = (!piece.attributes.iter().any(has_path)).then(|| quote!(crate = #krate));
        piece.attributes.push(parse_quote!(#[abi(__library = #prefix, #krate)]));
        // An instance of a generic type is declared where something mentions it.
        if generics.lifetimes().count() == generics.params.len() {
            let Place { path, conditions } = place;
            let item = type_entry(&parse_quote!(#path #ident), "");
            self.items.push(quote!(#conditions #item));
        }
    }

    /// The types that a `bitflags!` declares with the derive.
    fn flags(&mut self, piece: &mut Piece, place: &Place) {
        let Ok(mut call) = syn::parse2::<Block>(piece.to_token_stream()) else { return };
        for flags in call.pieces.iter_mut().filter(|it| it.attributes.iter().any(derives_layout)) {
            if let Ok(Item {
                kind: Kind::Type { ident, generics },
                visibility: Visibility::Public(_),
                ..
            }) = parse(flags.to_token_stream())
            {
                self.ty(flags, &ident, &generics, place);
            }
        }
        *piece = Piece::verbatim(call.into_token_stream());
    }
}

fn derives_layout(attribute: &Attribute) -> bool {
    (attribute.path().is_ident("derive") || attribute.path().is_ident("cfg_attr"))
        && mentions(attribute.to_token_stream(), &|word| word == "AbiLayout")
}
