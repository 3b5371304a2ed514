//! What a manifest tells a header beyond the layout: hints, which travel as doc lines.

use crate::describe::ungroup;
use crate::options::Options;
use crate::parts::Parts;
use syn::ext::IdentExt;
use syn::{Attribute, Expr, ExprLit, Lit, LitStr, Meta, Type, parse_quote};

/// A doc comment that the manifest writes as `//// text`.
pub(crate) fn hint(text: &str) -> Attribute {
    let line = format!("/ {text}");
    parse_quote!(#[doc = #line])
}

/// The doc line for one of Rust's attributes that C has too.
pub(crate) fn of_attribute(attribute: &Attribute) -> Option<String> {
    if attribute.path().is_ident("must_use") {
        return Some("/ must_use\n".into());
    }
    if !attribute.path().is_ident("deprecated") {
        return None;
    }
    let note = match &attribute.meta {
        Meta::NameValue(pair) => match &pair.value {
            Expr::Lit(ExprLit { lit: Lit::Str(note), .. }) => Some(note.clone()),
            _ => None,
        },
        // The compiler reports what is wrong with the list.
        Meta::List(list) => {
            let (mut options, ignored) = (Options::default(), &mut Default::default());
            options.extend(list.tokens.clone(), "", &[("note", "\"\"")], ignored);
            options.string("note", ignored)
        }
        Meta::Path(_) => None,
    };
    let note = note.as_ref().map(LitStr::value).unwrap_or_default();
    Some(format!("/ deprecated {}\n", note.replace('\n', " ")))
}

/// The names in a type that may be aliases, in their places. A reader believes them only where they
/// fit the real type, so a wrong guess here costs no more than a typedef that goes unused.
pub(crate) fn spelling(ty: &Type) -> String {
    const POINTERS: [&str; 3] = ["NonNull", "Box", "FlexArray"];
    const UNSEEN: [&str; 7] =
        ["Option", "Cell", "UnsafeCell", "MaybeUninit", "ManuallyDrop", "Wrapping", "Pin"];
    let ty = ungroup(ty);
    let inner = || Parts::of(&mut ty.clone()).types.last().map(|inner| spelling(inner));
    let around = || inner().map(|inner| format!("*{inner}"));
    let spelling = match ty {
        Type::Ptr(_) | Type::Reference(_) | Type::Array(_) => around(),
        Type::FnPtr(pointer) => {
            let parameters = pointer.inputs.iter().map(|input| match &input.name {
                Some((name, _)) => format!("{}: {}", name.unraw(), spelling(&input.ty)),
                None => spelling(&input.ty),
            });
            let result = spelling(&crate::describe::result_type(&pointer.output));
            Some(format!("({}) -> {result}", parameters.collect::<Vec<_>>().join(", ")))
        }
        Type::Path(path) => {
            path.path.segments.last().and_then(|last| match last.ident.unraw().to_string() {
                name if POINTERS.contains(&name.as_str()) => around(),
                name if UNSEEN.contains(&name.as_str()) => inner(),
                name => Some(name),
            })
        }
        _ => None,
    };
    spelling.unwrap_or_else(|| "_".into())
}
