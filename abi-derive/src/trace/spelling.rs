//! What can be told from how a field's type is written. A wrong guess here can cause a compile
//! error, but never a missed pointer.

use crate::describe::{spells_own_type, ungroup};
use crate::parts::Parts;
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{GenericArgument, Generics, Ident, Lifetime, Path, PathArguments, Type, TypePath};

/// Types that are traced whatever their arguments are.
const INERT: &[&str] = &["PhantomData", "NonNull", "AtomicPtr"];
/// Types whose content is not traced, and so must be `'static`.
const UNTRACED: &[&str] = &["MaybeUninit", "FlexArray", "Rc", "Arc", "Mutex", "RwLock", "OnceLock"];
/// Types that borrow their content, as a reference does.
const BORROWING: &[&str] = &["AbiSlice", "AbiSliceMut", "AbiStr", "Cow"];

/// Every lifetime and every other identifier in `tokens`, at any depth.
fn words(tokens: TokenStream, lifetimes: &mut Vec<Lifetime>, idents: &mut Vec<Ident>) {
    let mut apostrophe = None;
    for token in tokens {
        match (token, apostrophe.take()) {
            (TokenTree::Group(group), _) => words(group.stream(), lifetimes, idents),
            (TokenTree::Punct(punct), _) if punct.as_char() == '\'' => {
                apostrophe = Some(punct.span());
            }
            (TokenTree::Ident(ident), Some(apostrophe)) => {
                lifetimes.push(Lifetime { apostrophe, ident });
            }
            (TokenTree::Ident(ident), None) => idents.push(ident),
            _ => {}
        }
    }
}

/// The lifetime parameters and the type parameters that `tokens` mention.
pub(super) fn parameters_in(
    tokens: impl ToTokens,
    generics: &Generics,
) -> (Vec<Lifetime>, Vec<Ident>) {
    let (mut lifetimes, mut types) = (Vec::new(), Vec::new());
    words(tokens.into_token_stream(), &mut lifetimes, &mut types);
    lifetimes.retain(|found| generics.lifetimes().any(|param| param.lifetime == *found));
    types.retain(|found| generics.type_params().any(|param| param.ident == *found));
    (lifetimes, types)
}

/// What tracing a field needs of the generic parameters.
#[derive(Default)]
pub(super) struct Needs {
    /// Parameters and their associated types, which must implement `Trace`.
    pub(super) traced: Vec<Type>,
    /// Types that must be `'static`.
    pub(super) untraced: Vec<Type>,
    /// Lifetimes of references.
    pub(super) borrowed: Vec<Lifetime>,
    /// Lifetimes inside content that is not traced, each with the name of what holds it.
    pub(super) hidden: Vec<(Lifetime, Ident)>,
}

impl Needs {
    pub(super) fn of(ty: &Type, owner: &Ident, generics: &Generics) -> Self {
        let mut search = Search { owner, generics, needs: Self::default() };
        if !generics.params.is_empty() {
            search.visit(&mut ty.clone());
        }
        search.needs
    }
}

struct Search<'a> {
    owner: &'a Ident,
    generics: &'a Generics,
    needs: Needs,
}

impl Search<'_> {
    /// Records that `ty` must be `'static`, and returns the lifetime parameters in it.
    fn untraced(&mut self, ty: &Type) -> Vec<Lifetime> {
        let (lifetimes, types) = parameters_in(ty, self.generics);
        if !types.is_empty() {
            self.needs.untraced.push(ty.clone());
        }
        lifetimes
    }

    /// Whether `path` is a type parameter, or an associated type that depends on one.
    fn is_generic(&self, path: &TypePath) -> bool {
        if path.qself.is_some() {
            return !parameters_in(path, self.generics).1.is_empty();
        }
        let first = &path.path.segments[0].ident;
        path.path.leading_colon.is_none()
            && self.generics.type_params().any(|param| param.ident == *first)
    }

    fn visit(&mut self, ty: &mut Type) {
        let name = last_name(ty).cloned();
        let among = |names: &[&str]| name.iter().any(|name| names.iter().any(|n| name == n));
        match &*ty {
            Type::Path(path) if self.is_generic(path) => self.needs.traced.push(ty.clone()),
            Type::Path(path)
                if among(INERT) || spells_own_type(path, self.owner, self.generics) => {}
            Type::Ptr(_) | Type::FnPtr(_) => {}
            _ if among(UNTRACED) => {
                let lifetimes = self.untraced(ty);
                self.needs.hidden.extend(lifetimes.into_iter().zip(name.into_iter().cycle()));
            }
            _ if among(BORROWING) || matches!(ty, Type::Reference(_)) => {
                let lifetimes = self.untraced(ty);
                self.needs.borrowed.extend(lifetimes);
            }
            Type::Macro(_) => {
                let types = parameters_in(&*ty, self.generics).1;
                self.needs.traced.extend(types.iter().map(|ident| syn::parse_quote!(#ident)));
            }
            _ => self.visit_parts(ty),
        }
    }

    fn visit_parts(&mut self, ty: &mut Type) {
        for part in Parts::of(ty).types {
            self.visit(part);
        }
    }
}

fn last_name(ty: &Type) -> Option<&Ident> {
    let Type::Path(path) = ty else { return None };
    Some(&path.path.segments.last()?.ident)
}

/// The `T` of `Name<T>`.
fn only_argument(path: &Path) -> Option<&Type> {
    let PathArguments::AngleBracketed(list) = &path.segments.last()?.arguments else { return None };
    match list.args.first()? {
        GenericArgument::Type(argument) if list.args.len() == 1 => Some(argument),
        _ => None,
    }
}

/// For a function pointer, alone or in options, cells and arrays: that type, by paths that cannot
/// be shadowed. No set of impls covers the signatures with borrowed arguments.
pub(super) fn function_pointer(ty: &Type, private: &TokenStream) -> Option<TokenStream> {
    match ungroup(ty) {
        Type::FnPtr(function) => Some(function.to_token_stream()),
        Type::Array(array) => {
            let (element, length) = (function_pointer(&array.elem, private)?, &array.len);
            Some(quote!([#element; #length]))
        }
        named @ Type::Path(path) => {
            let name = last_name(named).filter(|name| *name == "Option" || *name == "Cell")?;
            let content = function_pointer(only_argument(&path.path)?, private)?;
            Some(quote!(#private::#name<#content>))
        }
        _ => None,
    }
}

/// Whether a last field may be unsized, so that `offset_of!` would refuse it. No type that this
/// takes for unsized by mistake, such as `Rc<str>`, has a slot at a fixed place.
pub(super) fn may_be_unsized(ty: &Type, generics: &Generics) -> bool {
    match ungroup(ty) {
        Type::Slice(_) | Type::TraitObject(_) => true,
        named @ Type::Path(path) => match only_argument(&path.path) {
            Some(_) if last_name(named).is_some_and(|name| name == "Box") => false,
            Some(argument) => may_be_unsized(argument, generics),
            None => last_name(named).is_some_and(|name| {
                name == "str" || name == "CStr" || super::generics::is_relaxed(name, generics)
            }),
        },
        _ => false,
    }
}
