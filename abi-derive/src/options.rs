//! Reads `key` and `key = value` lists, refusing what is unknown, misplaced or repeated.

use crate::errors::Errors;
use crate::expressions::expression;
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Ident, LitStr, Path, Token, bracketed};

/// An option's name, and an example of its value, or `""` if it takes none.
pub(crate) type Key = (&'static str, &'static str);

/// `key`, `key = value` or `key(..)`.
pub(crate) struct Setting {
    path: Path,
    /// All that follows the path.
    rest: TokenStream,
    value: Option<TokenStream>,
}

impl Parse for Setting {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let path = input.call(Path::parse_mod_style)?;
        if let Some(equals) = input.parse::<Option<Token![=]>>()? {
            let value = expression(input)?;
            return Ok(Self { path, rest: quote!(#equals #value), value: Some(value) });
        }
        let is_list = input.cursor().any_group().is_some();
        let list: Option<TokenTree> = if is_list { Some(input.parse()?) } else { None };
        Ok(Self { path, rest: list.into_token_stream(), value: None })
    }
}

impl ToTokens for Setting {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.path.to_tokens(tokens);
        self.rest.to_tokens(tokens);
    }
}

#[derive(Default)]
pub(crate) struct Options(Vec<(&'static str, Setting)>);

impl Options {
    /// Reads every `#[abi(..)]`. `place` completes "an option for …".
    pub(crate) fn from_attributes(
        attributes: &[Attribute],
        place: &str,
        keys: &[Key],
        errors: &mut Errors,
    ) -> Self {
        let mut options = Self::default();
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("abi")) {
            if let Some(list) = errors.keep(attribute.meta.require_list()) {
                options.extend(list.tokens.clone(), place, keys, errors);
            }
        }
        options
    }

    pub(crate) fn extend(
        &mut self,
        tokens: TokenStream,
        place: &str,
        keys: &[Key],
        errors: &mut Errors,
    ) {
        let list = Punctuated::<Setting, Token![,]>::parse_terminated.parse2(tokens);
        for setting in errors.keep(list).into_iter().flatten() {
            let path = &setting.path;
            let Some(&(key, example)) = keys.iter().find(|(key, _)| path.is_ident(key)) else {
                errors.at(path, unknown_key(&path.to_token_stream().to_string(), place, keys));
                continue;
            };
            match (&setting.value, example) {
                _ if self.get(key).is_some() => {
                    errors.at(&setting, format!("`{key}` is given twice: remove one"))
                }
                (_, "") if setting.rest.is_empty() => self.0.push((key, setting)),
                (_, "") => errors.at(&setting, format!("`{key}` takes no value: write it alone")),
                (Some(_), _) => self.0.push((key, setting)),
                _ => {
                    errors.at(&setting, format!("`{key}` needs a value, as in `{key} = {example}`"))
                }
            }
        }
    }

    pub(crate) fn get(&self, key: &str) -> Option<&Setting> {
        self.0.iter().find(|(known, _)| *known == key).map(|(_, setting)| setting)
    }

    pub(crate) fn value(&self, key: &str) -> Option<&TokenStream> {
        self.get(key)?.value.as_ref()
    }

    pub(crate) fn string(&self, key: &str, errors: &mut Errors) -> Option<LitStr> {
        let value = self.value(key)?;
        let text = syn::parse2(value.clone()).ok();
        if text.is_none() {
            errors.at(value, format!("`{key}` takes a string: put it in quotes"));
        }
        text
    }

    /// A string that C could use as a name.
    pub(crate) fn identifier(&self, key: &str, errors: &mut Errors) -> Option<LitStr> {
        let value = self.value(key)?;
        match syn::parse2::<LitStr>(value.clone()) {
            Ok(text) if is_identifier(&text.value()) => return Some(text),
            _ => errors.at(
                value,
                format!("`{key}` takes an identifier in quotes, as in `{key} = \"new_name\"`"),
            ),
        }
        None
    }

    /// The same, or nothing between the quotes.
    pub(crate) fn identifier_or_empty(&self, key: &str, errors: &mut Errors) -> Option<String> {
        match self.string(key, errors)? {
            text if text.value().is_empty() => Some(String::new()),
            _ => self.identifier(key, errors).map(|text| text.value()),
        }
    }

    pub(crate) fn prefix(&self, errors: &mut Errors) -> Option<String> {
        self.identifier_or_empty("prefix", errors)
    }

    pub(crate) fn name(&self, key: &str, errors: &mut Errors) -> Option<Ident> {
        self.parsed(key, "a name", errors)
    }

    /// Rust syntax, in quotes or not. `what` completes "`key` takes …".
    pub(crate) fn parsed<T: Parse>(&self, key: &str, what: &str, errors: &mut Errors) -> Option<T> {
        let value = self.value(key)?;
        if let Ok(text) = syn::parse2::<LitStr>(value.clone()) {
            return errors.keep(text.parse());
        }
        syn::parse2(value.clone())
            .map_err(|_| errors.at(value, format!("`{key}` takes {what}")))
            .ok()
    }

    pub(crate) fn paths(&self, key: &str, errors: &mut Errors) -> Vec<Path> {
        let Some(value) = self.value(key) else { return Vec::new() };
        let paths = |input: ParseStream<'_>| {
            let list;
            bracketed!(list in input);
            list.parse_terminated(Path::parse, Token![,])
        };
        paths.parse2(value.clone()).map(Vec::from_iter).unwrap_or_else(|_| {
            let example = if key == "constants" { "LIMIT" } else { "PATH" };
            errors.at(value, format!("`{key}` takes a list of paths, as in `{key} = [{example}]`"));
            Vec::new()
        })
    }

    /// The path of `abi-core`.
    pub(crate) fn crate_path(&self, errors: &mut Errors) -> TokenStream {
        let path = self.parsed("crate", "a path, as in `crate = my_runtime::abi_core`", errors);
        path.map_or_else(|| quote!(::abi_core), Path::into_token_stream)
    }
}

/// Whether a list of options has this one.
pub(crate) fn has_key(options: &TokenStream, key: &str) -> bool {
    let list = Punctuated::<Setting, Token![,]>::parse_terminated.parse2(options.clone());
    list.is_ok_and(|list| list.iter().any(|setting| setting.path.is_ident(key)))
}

pub(crate) fn is_identifier(text: &str) -> bool {
    Ident::parse_any.parse_str(text).is_ok_and(|ident| ident.unraw() == text && text != "_")
}

pub(crate) fn unknown_key(given: &str, place: &str, keys: &[Key]) -> String {
    let problem = format!("`{given}` is not an option for {place}");
    // The others pass between our own macros.
    let keys: Vec<_> = keys.iter().filter(|(key, _)| !key.starts_with("__")).collect();
    let nearest = keys.iter().map(|(key, _)| (edit_distance(given, key), key)).min();
    match nearest {
        None => format!("{problem}: remove it"),
        // Two edits make one short word of another, unless they only swap letters.
        Some((distance @ ..=2, key)) if 2 * distance < given.len() || key.len() == given.len() => {
            format!("{problem}: did you mean `{key}`?")
        }
        Some(_) => {
            let names: Vec<String> = keys.iter().map(|(key, _)| format!("`{key}`")).collect();
            format!("{problem}: the options here are {}", names.join(", "))
        }
    }
}

fn edit_distance(from: &str, to: &str) -> usize {
    let mut row: Vec<usize> = (0..=to.len()).collect();
    for (line, a) in from.bytes().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], line + 1);
        for (column, b) in to.bytes().enumerate() {
            let best =
                (diagonal + usize::from(a != b)).min(row[column] + 1).min(row[column + 1] + 1);
            diagonal = std::mem::replace(&mut row[column + 1], best);
        }
    }
    row[to.len()]
}
