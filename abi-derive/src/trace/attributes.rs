//! Reads `#[trace(..)]`, and the little that tracing needs from `#[abi(..)]` and `#[repr(..)]`.

use crate::describe::mentions;
use crate::errors::Errors;
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, LitStr, Meta, Path, Token, parse_quote};

/// One comma-separated part of an attribute: `key`, then anything.
struct Setting {
    key: TokenTree,
    rest: TokenStream,
}

impl Setting {
    fn is(&self, key: &str) -> bool {
        matches!(&self.key, TokenTree::Ident(ident) if ident == key)
    }

    /// The value of `key = path`, quoted or not.
    fn path(&self) -> Option<Path> {
        let parser = |input: ParseStream| {
            input.parse::<Token![=]>()?;
            match input.parse::<Option<LitStr>>()? {
                Some(quoted) => quoted.parse_with(Path::parse_mod_style),
                None => Path::parse_mod_style(input),
            }
        };
        parser.parse2(self.rest.clone()).ok()
    }
}

/// Splits at commas without parsing, so that one bad setting does not hide the next.
fn settings(attributes: &[Attribute], name: &str) -> Vec<Setting> {
    let mut settings = Vec::new();
    for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident(name)) {
        let Meta::List(list) = &attribute.meta else { continue };
        let tokens: Vec<_> = list.tokens.clone().into_iter().collect();
        let parts =
            tokens.split(|token| matches!(token, TokenTree::Punct(p) if p.as_char() == ','));
        settings.extend(
            parts.filter_map(<[_]>::split_first).map(|(key, rest)| Setting {
                key: key.clone(),
                rest: rest.iter().cloned().collect(),
            }),
        );
    }
    settings
}

/// The settings of `#[trace(..)]`, with an error for each such attribute that has none.
fn trace_settings(attributes: &[Attribute], example: &str, errors: &mut Errors) -> Vec<Setting> {
    for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("trace")) {
        if settings(std::slice::from_ref(attribute), "trace").is_empty() {
            errors.at(&attribute.meta, format!("expected a setting, as in `#[trace({example})]`"));
        }
    }
    settings(attributes, "trace")
}

/// The path of the library, from the attributes of the type.
pub(super) fn library(attributes: &[Attribute], errors: &mut Errors) -> Path {
    let mut path = None;
    let mut seen = false;
    for setting in trace_settings(attributes, "crate = path", errors) {
        let key = &setting.key;
        if setting.is("skip") {
            errors.at(key, "`skip` does not apply to a whole type: put it on each field");
        } else if !setting.is("crate") {
            errors.at(key, format!("unknown setting `{key}`: a type takes only `crate = path`"));
        } else if std::mem::replace(&mut seen, true) {
            errors.at(key, "`crate` is given twice: remove one");
        } else {
            path = setting.path();
            if path.is_none() {
                errors.at(key, "expected the path of the library, as in `crate = ::abi_core`");
            }
        }
    }
    // The mistakes in `#[abi(..)]` are for the derive of `AbiLayout` to report.
    path.or_else(|| settings(attributes, "abi").iter().find(|setting| setting.is("crate"))?.path())
        .unwrap_or_else(|| parse_quote!(::abi_core))
}

/// What the attributes of a field or a generic parameter ask for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Request {
    Trace,
    Skip,
    /// There was a mistake, so any further complaint might only follow from it.
    Unclear,
}

pub(super) fn request(attributes: &[Attribute], errors: &mut Errors) -> Request {
    let present = attributes.iter().any(|attribute| attribute.path().is_ident("trace"));
    let mut request = if present { Request::Unclear } else { Request::Trace };
    for setting in trace_settings(attributes, "skip", errors) {
        let key = &setting.key;
        if setting.is("crate") {
            errors.at(key, "`crate` applies to the whole type: move it above the type");
        } else if !setting.is("skip") {
            errors.at(key, format!("unknown setting `{key}`: only `skip` applies here"));
        } else if !setting.rest.is_empty() {
            errors.at(&setting.rest, "`skip` takes no value: write `#[trace(skip)]`");
        } else if std::mem::replace(&mut request, Request::Skip) == Request::Skip {
            errors.at(key, "`skip` is given twice: remove one");
        }
    }
    request
}

/// Reports each `#[trace]` in a place that takes none, and says whether there was one.
pub(super) fn refuse(attributes: &[Attribute], message: &str, errors: &mut Errors) -> bool {
    let misplaced = attributes.iter().filter(|attribute| attribute.path().is_ident("trace"));
    misplaced.map(|attribute| errors.at(&attribute.meta, message)).count() > 0
}

pub(super) fn is_packed(attributes: &[Attribute]) -> bool {
    // A `$repr:meta` of `macro_rules!` arrives wrapped in a group, so look at every depth.
    let mut reprs = attributes.iter().filter(|attribute| attribute.path().is_ident("repr"));
    reprs.any(|repr| mentions(repr.to_token_stream(), &|ident| ident == "packed"))
}
