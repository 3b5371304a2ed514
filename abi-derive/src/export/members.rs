//! `#[export]` on an impl block.

use super::{Export, entry, is_skipped, options};
use crate::describe::{conditions, hidden_scope, infer_lifetimes, mentions};
use crate::errors::Errors;
use crate::expressions::parse;
use crate::items::{Impl, Item, Kind};
use crate::names::{ABI, EXPORT};
use crate::options::Options;
use crate::pieces::{Block, Piece};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{GenericParam, Ident};

pub(super) fn expand(arguments: TokenStream, item: &TokenStream) -> TokenStream {
    let (mut errors, mut options) = (Errors::default(), Options::default());
    let keys = [("prefix", "\"shapes_\""), ("crate", "path")];
    options.extend(arguments, "an exported impl", &keys, &mut errors);
    let (krate, prefix) = (options.crate_path(&mut errors), options.prefix(&mut errors));
    let prefix = prefix.unwrap_or_default();
    let expanded = expand_impl(item, &krate, &prefix, &mut |_, own| own.clone(), &mut errors);
    quote!(#errors #expanded)
}

/// The impl, and an entry for each member that it exports. `listed_as` is given the conditions of a
/// member and the name that it would be listed as, and chooses the name of its entry.
pub(crate) fn expand_impl(
    item: &TokenStream,
    krate: &TokenStream,
    prefix: &str,
    listed_as: &mut dyn FnMut(&TokenStream, &Ident) -> Ident,
    errors: &mut Errors,
) -> TokenStream {
    let parts =
        parse::<Impl>(item.clone()).and_then(|it| Ok((it, syn::parse2::<Block>(item.clone())?)));
    let Some((outline, mut block)) = errors.keep(parts) else { return item.clone() };
    let Impl { generics, ty, .. } = &outline;
    let is_generic = generics.params.iter().any(|it| !matches!(it, GenericParam::Lifetime(_)));
    let mut entries = TokenStream::new();
    for piece in &mut block.pieces {
        let Some((member, arguments)) = exported(piece) else { continue };
        let Some(ident) = member.kind.exported_name() else { continue };
        if outline.of_trait.is_some() {
            errors.at(ident, "a member of a trait's impl cannot be exported: move it to an impl of the type itself");
            continue;
        }
        if is_generic {
            errors.at(ident, "a generic impl has no single symbol: name a concrete type, or write `#[export(skip)]`");
            continue;
        }
        let names_symbol = |word: &Ident| word == "no_mangle" || word == "export_name";
        for attribute in piece.attributes.iter().filter(|it| it.path().is_ident("cfg_attr")) {
            if mentions(attribute.to_token_stream(), &names_symbol) {
                errors.at(
                    attribute,
                    "in an impl, a symbol's name cannot be conditional: remove this",
                );
            }
        }
        let options = options(arguments, &member.kind, errors);
        let export =
            Export { outline: &member, options: &options, krate, path: quote!(Self::#ident) };
        let prefix = options.prefix(errors).unwrap_or_else(|| prefix.into());
        let (exported, description) =
            export.expand(ident, &piece.to_token_stream(), &prefix, errors);
        *piece = Piece::verbatim(exported);

        // In an impl of its own, the description can say `Self`.
        let (constant, bounds) = (EXPORT.of(ident.unraw()), &outline.bounds);
        let description = quote! {
            impl #generics #ty #bounds {
                const #constant: &'static #ABI::Item = &#description;
            }
        };
        let (outer, own) = (conditions(&block.head.attributes), conditions(&member.attributes));
        let conditions = quote!(#outer #own);
        let name = options.name("listed_as", errors).unwrap_or_else(|| ident.clone());
        let item = infer_lifetimes(quote!(<#ty>::#constant), &generics.params);
        let (listed, visibility) = (listed_as(&conditions, &name), &member.visibility);
        let visibility = if listed == name { quote!(#visibility) } else { quote!(pub(crate)) };
        let entry = entry(krate, &conditions, &visibility, &listed, &item);
        let description = hidden_scope(krate, &description);
        entries.extend(quote!(#conditions #description #entry));
    }
    quote!(#block #entries)
}

/// The outline of a member that is to be exported, and its options. Its own `#[export]` then does
/// nothing, but stays, so that the import of the macro is used.
fn exported(piece: &mut Piece) -> Option<(Item, TokenStream)> {
    let member: Item = parse(piece.to_token_stream()).ok()?;
    let arguments = piece.replace_export(|_| quote!(skip));
    let is_wanted = match &arguments {
        Some(arguments) => !is_skipped(arguments),
        None => member.is_public_abi(),
    };
    (is_wanted && matches!(member.kind, Kind::Function(_) | Kind::Const { .. }))
        .then(|| (member, arguments.unwrap_or_default()))
}
