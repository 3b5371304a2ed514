//! Reads `key` and `key = value` lists, refusing what is unknown, misplaced or repeated.

use crate::errors::Errors;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, ExprLit, Ident, Lit, LitStr, Meta, Path, Token};

/// An option's name, and an example of its value, or `""` if it takes none.
pub(crate) type Key = (&'static str, &'static str);

#[derive(Default)]
pub(crate) struct Options(Vec<(&'static str, Meta)>);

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
        let list = Punctuated::<Meta, Token![,]>::parse_terminated.parse2(tokens);
        for meta in errors.keep(list).into_iter().flatten() {
            let path = meta.path();
            let Some(&(key, example)) = keys.iter().find(|(key, _)| path.is_ident(key)) else {
                errors.at(path, unknown_key(&path.to_token_stream().to_string(), place, keys));
                continue;
            };
            match (&meta, example) {
                _ if self.get(key).is_some() => {
                    errors.at(&meta, format!("`{key}` is given twice: remove one"))
                }
                (Meta::Path(_), "") => self.0.push((key, meta)),
                (_, "") => errors.at(&meta, format!("`{key}` takes no value: write it alone")),
                (Meta::NameValue(_), _) => self.0.push((key, meta)),
                _ => errors.at(&meta, format!("`{key}` needs a value, as in `{key} = {example}`")),
            }
        }
    }

    pub(crate) fn get(&self, key: &str) -> Option<&Meta> {
        self.0.iter().find(|(known, _)| *known == key).map(|(_, meta)| meta)
    }

    pub(crate) fn value(&self, key: &str) -> Option<&Expr> {
        match self.get(key)? {
            Meta::NameValue(pair) => Some(ungroup(&pair.value)),
            _ => None,
        }
    }

    pub(crate) fn string(&self, key: &str, errors: &mut Errors) -> Option<LitStr> {
        match self.value(key)? {
            Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => return Some(text.clone()),
            other => errors.at(other, format!("`{key}` takes a string: put it in quotes")),
        }
        None
    }

    /// A string that C could use as a name.
    pub(crate) fn identifier(&self, key: &str, errors: &mut Errors) -> Option<LitStr> {
        let value = self.value(key)?;
        match value {
            Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) if is_identifier(&text.value()) => {
                return Some(text.clone());
            }
            _ => errors.at(
                value,
                format!("`{key}` takes an identifier in quotes, as in `{key} = \"new_name\"`"),
            ),
        }
        None
    }

    /// The path of `abi-core`.
    pub(crate) fn crate_path(&self, errors: &mut Errors) -> TokenStream {
        let path = match self.value("crate") {
            None => None,
            Some(Expr::Path(path)) => Some(path.path.clone()),
            Some(Expr::Lit(ExprLit { lit: Lit::Str(text), .. })) => {
                errors.keep(text.parse::<Path>())
            }
            Some(other) => {
                errors.at(other, "`crate` takes a path, as in `crate = my_runtime::abi_core`");
                None
            }
        };
        path.map_or_else(|| quote!(::abi_core), Path::into_token_stream)
    }
}

/// A `macro_rules!` fragment arrives wrapped in an invisible group.
fn ungroup(expression: &Expr) -> &Expr {
    match expression {
        Expr::Group(group) => ungroup(&group.expr),
        _ => expression,
    }
}

fn is_identifier(text: &str) -> bool {
    Ident::parse_any.parse_str(text).is_ok_and(|ident| ident.unraw() == text && text != "_")
}

pub(crate) fn unknown_key(given: &str, place: &str, keys: &[Key]) -> String {
    let problem = format!("`{given}` is not an option for {place}");
    let nearest = keys.iter().map(|(key, _)| (edit_distance(given, key), key)).min();
    match nearest {
        None => format!("{problem}: remove it"),
        Some((..=2, key)) => format!("{problem}: did you mean `{key}`?"),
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
