//! Turns docs, names and types into the arguments that `abi-core`'s const functions take.
//!
//! The tokens assume that [`ABI`] is in scope.

use crate::expressions::is_punct;
use crate::hints;
use crate::names::{ABI, ARGUMENT, digest};
use crate::parts::Parts;
use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use std::sync::atomic::{AtomicU64, Ordering};
use syn::{
    Attribute, Expr, ExprLit, GenericParam, Generics, Ident, Lifetime, Lit, Meta, ReturnType, Type,
    TypeFnPtr, TypePath,
};

/// A string expression: the doc comment, each line of it ending in a line feed.
pub(crate) fn doc(attributes: &[Attribute]) -> TokenStream {
    let mut pieces = TokenStream::new();
    let mut text = String::new();
    for attribute in attributes {
        text.extend(hints::of_attribute(attribute));
        let Meta::NameValue(pair) = &attribute.meta else { continue };
        if !pair.path.is_ident("doc") {
            continue;
        }
        match &pair.value {
            Expr::Lit(ExprLit { lit: Lit::Str(line), .. }) => text.push_str(&line.value()),
            computed => {
                let before = std::mem::take(&mut text);
                pieces.extend(quote!(#before, #computed,));
            }
        }
        text.push('\n');
    }
    if pieces.is_empty() { quote!(#text) } else { quote!(#ABI::concat!(#pieces #text)) }
}

/// An expression that tells this declaration from every other.
pub(crate) fn identity(declaration: impl ToTokens) -> TokenStream {
    static DERIVED: AtomicU64 = AtomicU64::new(0);

    // The version tells apart two releases of one crate in the same build, and the count two types
    // that one macro call declares alike, each in a block of its own.
    let tokens = digest((
        declaration.to_token_stream().to_string(),
        std::env::var("CARGO_PKG_VERSION").ok(),
        DERIVED.fetch_add(1, Ordering::Relaxed),
    ));
    quote!(#ABI::identity(#tokens, #ABI::module_path!(), #ABI::line!(), #ABI::column!()))
}

/// The `cfg` attributes, which whatever is generated from an item must share.
pub(crate) fn conditions(attributes: &[Attribute]) -> TokenStream {
    let conditions = attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
    quote!(#(#conditions)*)
}

/// The tuple that `abi-core` calls `FieldSyntax`.
pub(crate) fn field_syntax(
    name: impl ToTokens,
    attributes: &[Attribute],
    offset: impl ToTokens,
    ty: &Type,
) -> TokenStream {
    let doc = doc(attributes);
    let has_c_char = mentions(ty.to_token_stream(), &|ident| ident == "c_char");
    let spelling = hints::spelling(ty);
    let has_long_long = spelling.contains("c_longlong") || spelling.contains("c_ulonglong");
    quote!((#name, #doc, #offset, #spelling, #has_c_char, #has_long_long))
}

/// Whether any identifier passes the test. Looking at tokens sees into macro calls too.
pub(crate) fn mentions(tokens: TokenStream, test: &dyn Fn(&Ident) -> bool) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => test(&ident),
        TokenTree::Group(group) => mentions(group.stream(), test),
        _ => false,
    })
}

/// Whether there may be a macro call, which could expand to anything.
pub(crate) fn calls_macro(tokens: impl ToTokens) -> bool {
    let mut follows_bang = false;
    tokens.into_token_stream().into_iter().any(|token| {
        let has_arguments = std::mem::replace(&mut follows_bang, is_punct(&token, "!"));
        matches!(token, TokenTree::Group(group) if has_arguments || calls_macro(group.stream()))
    })
}

/// Whether both are written alike, but for spaces.
pub(crate) fn spelt_alike(left: impl ToTokens, right: impl ToTokens) -> bool {
    let squeezed = |tokens: TokenStream| tokens.to_string().replace(char::is_whitespace, "");
    squeezed(left.into_token_stream()) == squeezed(right.into_token_stream())
}

/// Whether `path` is `Self`, written out.
pub(crate) fn spells_own_type(path: &TypePath, owner: &Ident, generics: &Generics) -> bool {
    let arguments = generics.split_for_impl().1;
    path.path.segments[0].ident == *owner && spelt_alike(path, quote!(#owner #arguments))
}

/// Replaces identifiers, in macro calls too. `replace` learns whether one is the name of a lifetime.
pub(crate) fn substitute(
    tokens: TokenStream,
    replace: &dyn Fn(&Ident, bool) -> Option<Ident>,
) -> TokenStream {
    let mut in_lifetime = false;
    let replace_one = |token: TokenTree| {
        let is_quote = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        match (token, std::mem::replace(&mut in_lifetime, is_quote)) {
            (TokenTree::Ident(ident), lifetime) => {
                replace(&ident, lifetime).unwrap_or(ident).into()
            }
            (TokenTree::Group(group), _) => {
                let mut replaced =
                    Group::new(group.delimiter(), substitute(group.stream(), replace));
                replaced.set_span(group.span());
                replaced.into()
            }
            (other, _) => other,
        }
    };
    tokens.into_iter().map(replace_one).collect()
}

/// Replaces the lifetimes that `declared` introduces with `'_`, which an expression may infer.
pub(crate) fn infer_lifetimes<'a>(
    tokens: TokenStream,
    declared: impl IntoIterator<Item = &'a GenericParam>,
) -> TokenStream {
    let names: Vec<&Ident> = declared
        .into_iter()
        .filter_map(|parameter| match parameter {
            GenericParam::Lifetime(parameter) => Some(&parameter.lifetime.ident),
            _ => None,
        })
        .collect();
    substitute(tokens, &|ident, lifetime| {
        (lifetime && names.contains(&ident)).then(|| Lifetime::new("'_", Span::call_site()).ident)
    })
}

/// The type to describe in place of `ty`, for use in an expression: see `Callback` in `abi-core`.
pub(crate) fn describable(ty: &Type) -> Type {
    replace_callbacks(&crate::closures::with_stand_ins(ty), &|pointer, convention| {
        let parameters = pointer.inputs.iter().map(|parameter| &parameter.ty);
        let result = result_type(&pointer.output);
        let variadic = pointer.variadic.is_some();
        // Errors about the stand-in point at the user's function pointer.
        let (first, last) = (
            pointer.abi.as_ref().map_or(pointer.fn_token.span, |abi| abi.extern_token.span),
            pointer.paren_token.span.close(),
        );
        let module = ABI.at(Span::call_site().located_at(first));
        let close = syn::Token![>](Span::call_site().located_at(last));
        let callback = quote! {
            #module::Callback<(#(#parameters,)*), #result, { #ABI::convention(#convention) }, #variadic #close
        };
        infer_lifetimes(callback, pointer.lifetimes.iter().flat_map(|bound| &bound.lifetimes))
    })
}

/// Rewrites each function pointer with a foreign convention, innermost first.
pub(crate) fn replace_callbacks(
    ty: &Type,
    replace: &dyn Fn(&TypeFnPtr, &str) -> TokenStream,
) -> Type {
    fn rewrite(ty: &mut Type, replace: &dyn Fn(&TypeFnPtr, &str) -> TokenStream) {
        for part in Parts::of(ty).types {
            rewrite(part, replace);
        }
        if let Type::FnPtr(pointer) = ty
            && let Some(convention) = foreign_convention(pointer.abi.as_ref())
        {
            *ty = Type::Verbatim(replace(pointer, &convention));
        }
    }

    let mut ty = ty.clone();
    rewrite(&mut ty, replace);
    ty
}

/// The calling convention, unless it is Rust's.
pub(crate) fn foreign_convention(abi: Option<&syn::Abi>) -> Option<String> {
    let name = abi?.name.as_ref().map_or_else(|| "C".to_owned(), syn::LitStr::value);
    (name != "Rust").then_some(name)
}

pub(crate) fn result_type(output: &ReturnType) -> Type {
    match output {
        ReturnType::Default => Type::Verbatim(quote!(())),
        ReturnType::Type(_, ty) if matches!(ungroup(ty), Type::Never(_)) => {
            Type::Verbatim(quote!(#ABI::Never))
        }
        ReturnType::Type(_, ty) => (**ty).clone(),
    }
}

/// A type without the parentheses around it, visible or not.
pub(crate) fn ungroup(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => ungroup(&group.elem),
        Type::Paren(paren) => ungroup(&paren.elem),
        _ => ty,
    }
}

/// Puts generated items out of the user's sight, with [`ABI`] in scope.
pub(crate) fn hidden_scope(krate: &TokenStream, items: &TokenStream) -> TokenStream {
    quote! {
        #[allow(deprecated)]
        const _: () = {
            use #krate::__private::layout as #ABI;
            #items
        };
    }
}

/// Where the user's tokens begin and end, but in the macro's own context, in which the user's lints
/// do not fire.
pub(crate) fn ends(original: impl ToTokens) -> (Span, Span) {
    let mut positions = original
        .into_token_stream()
        .into_iter()
        .map(|token| Span::call_site().located_at(token.span()));
    let first = positions.next().unwrap_or_else(Span::call_site);
    (first, positions.last().unwrap_or(first))
}

/// `ABI::function::<generics>(arguments)`, as a call that an error will blame on `original`.
pub(crate) fn call_at(
    original: impl ToTokens,
    function: &str,
    generics: TokenStream,
    arguments: TokenStream,
) -> TokenStream {
    let (first, last) = ends(original);
    let (module, function) = (ABI.at(first), Ident::new(function, first));
    quote_spanned!(last=> #module::#function::<#generics>(#arguments))
}

/// How a type's description is found.
#[derive(Clone, Copy)]
pub(crate) enum Lookup {
    /// It implements `AbiLayout`.
    Direct,
    /// It may also have a mirror, or be an alias of a callback that borrows. This compiles more slowly.
    Probe,
}

/// The closure whose result is the type that describes its argument's. The first call may find a
/// callback, and the second the mirrors in that. The compiler blames the closure, so it stands at `ty`.
pub(crate) fn probe(ty: &Type) -> TokenStream {
    let (first, last) = ends(ty);
    let body = quote!(use #ABI::ThroughMirror as _; #ARGUMENT.abi_described().abi_described());
    let block = quote_spanned!(last=> { #body });
    quote_spanned!(first=> |#ARGUMENT| #block)
}

/// The description of a field, a parameter or a result. `last` allows a flexible array.
pub(crate) fn field(ty: &Type, syntax: TokenStream, last: bool, lookup: Lookup) -> TokenStream {
    let described = describable(ty);
    let Lookup::Probe = lookup else {
        return call_at(ty, "field", quote!(#described, #last), syntax);
    };
    let probe = probe(ty);
    call_at(ty, "probed_field", quote!(#described, _, #last), quote!(#probe, #syntax))
}
