//! Finds, for the sake of one clear error, the places where an export's entry cannot stand.
//!
//! That entry is a type with the export's name, which an impl cannot hold and another type, a module
//! or a crate may have taken.

use crate::describe::mentions;
use crate::expressions::is_punct;
use crate::items::{Item, Kind};
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Error, Ident};

pub(super) fn check(outline: &Item, item: &TokenStream, is_renamed: bool) -> syn::Result<()> {
    let Some(ident) = outline.kind.exported_name() else { return Ok(()) };
    let has_receiver = matches!(&outline.kind, Kind::Function(it) if it.receiver.is_some());
    if has_receiver || is_written_in_impl() {
        let advice = "this is in an impl: put `#[export]` on the impl block too";
        return Err(Error::new_spanned(ident, advice));
    }
    if let Kind::Function(signature) = &outline.kind
        && !is_renamed
    {
        let types = signature.parameters.iter().map(|it| it.ty.to_token_stream());
        let mut types = types.chain([signature.output.to_token_stream()]);
        // A body may bring in a name of its own, which hides the entry.
        let declares =
            |word: &Ident| ["use", "mod", "enum", "struct", "type"].iter().any(|it| word == it);
        if types.any(|ty| starts_path(ty, ident, false))
            || (!mentions(item.clone(), &declares) && starts_path(item.clone(), ident, true))
        {
            return Err(Error::new_spanned(
                ident,
                format!(
                    "`abi!` finds an export by a hidden type of its name, but `{ident}` is a module, a \
                 crate or a type here: write `#[export(listed_as = {ident}_fn)]`, and list that"
                ),
            ));
        }
    }
    Ok(())
}

/// Whether `name` is the first segment of a path. In an expression, only one of several counts.
fn starts_path(tokens: TokenStream, name: &Ident, in_expression: bool) -> bool {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let is = |at: usize, marks| tokens.get(at).is_some_and(|token| is_punct(token, marks));
    tokens.iter().enumerate().any(|(at, token)| match token {
        TokenTree::Group(group) => starts_path(group.stream(), name, in_expression),
        TokenTree::Ident(word) if word == name => {
            let continues = is(at + 1, ":") && is(at + 2, ":") && !is(at + 3, "<");
            let follows =
                at > 0 && (is(at - 1, ".'") || (at > 1 && is(at - 1, ":") && is(at - 2, ":")));
            !follows && (continues || !(in_expression || is(at + 1, ":!(")))
        }
        _ => false,
    })
}

/// A macro is not told where it stands, so this looks at the line that opens the enclosing block.
/// Where there is no such file, the compiler refuses the entry in its own words.
fn is_written_in_impl() -> bool {
    let attribute = proc_macro::Span::call_site();
    let Some(path) = attribute.local_file().filter(|_| attribute.column() > 1) else {
        return false;
    };
    let source = std::fs::read_to_string(path).unwrap_or_default();
    let before: Vec<_> = source.lines().take(attribute.line() - 1).collect();
    let is_outer = |line: &&str| {
        line.find(|c: char| !c.is_whitespace()).is_some_and(|at| at + 1 < attribute.column())
    };
    let Some(opener) = before.iter().rposition(is_outer) else { return false };
    let count =
        |brace| before[opener..].iter().map(|line| line.matches(brace).count()).sum::<usize>();
    let opener = before[opener].trim();
    (opener.starts_with("impl ") || opener.starts_with("impl<")) && count('{') == count('}') + 1
}
