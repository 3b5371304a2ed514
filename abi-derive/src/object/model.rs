//! The trait, parsed and validated.

use crate::describe::{calls_macro, mentions, ungroup};
use crate::errors::Errors;
use crate::export::{Lookup, function};
use crate::items::{Method, Trait};
use crate::signature::Signature;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{ReturnType, Token, Type, TypeParamBound, parse_quote};

pub(super) struct Model<'a> {
    pub(super) outline: &'a Trait,
    /// Of the vtable.
    pub(super) name: String,
    pub(super) bounds: Bounds,
    pub(super) methods: Vec<(&'a Method, Access)>,
}

#[derive(Default)]
pub(super) struct Bounds {
    send: bool,
    sync: bool,
    pub(super) is_static: bool,
}

/// How a method takes `self`.
#[derive(Clone, Copy)]
pub(super) enum Access {
    Shared,
    Exclusive,
    Value,
    Boxed,
}

impl<'a> Model<'a> {
    pub(super) fn new(outline: &'a Trait, name: String, errors: &mut Errors) -> Self {
        if !outline.generics.params.is_empty() {
            errors
                .at(&outline.generics, "a generic trait has no single vtable: name concrete types");
        }
        let (bounds, mut methods) = (Bounds::new(&outline.bounds, errors), Vec::new());
        for member in &outline.members {
            match member {
                Ok(method) => {
                    check(&method.signature, errors);
                    methods.extend(access(&method.signature, errors).map(|it| (method, it)));
                }
                Err(other) => {
                    errors.at(other, "an object holds only methods: move this out of the trait");
                }
            }
        }
        Self { outline, name, bounds, methods }
    }
}

impl Bounds {
    fn new(tokens: &TokenStream, errors: &mut Errors) -> Self {
        const ADVICE: &str = "the supertraits of an object are `Send`, `Sync` and `'static` at most: \
                              make this a method, or a method that returns another object";
        let list = |input: ParseStream<'_>| {
            input.parse::<Option<Token![:]>>()?;
            Punctuated::<TypeParamBound, Token![+]>::parse_terminated(input)
        };
        let mut bounds = Self::default();
        let list = list.parse2(tokens.clone()).map_err(|_| errors.at(tokens, ADVICE));
        for bound in list.into_iter().flatten() {
            let last = bound.to_token_stream().into_iter().last();
            match last.map(|last| last.to_string()).as_deref() {
                Some("Send") => bounds.send = true,
                Some("Sync") => bounds.sync = true,
                Some("static") => bounds.is_static = true,
                _ => errors.at(bound, ADVICE),
            }
        }
        bounds
    }

    /// What follows the trait's name.
    pub(super) fn supertraits(&self) -> TokenStream {
        let all = [
            self.send.then(|| quote!(::core::marker::Send)),
            self.sync.then(|| quote!(::core::marker::Sync)),
            self.is_static.then(|| quote!('static)),
        ];
        let all = all.into_iter().flatten();
        quote!(: #(#all)+*)
    }

    /// What ends the vtable's statement in a manifest.
    pub(super) fn words(&self) -> String {
        let word = |applies, word| if applies { word } else { "" };
        format!(" vtable{}{}", word(self.send, " send"), word(self.sync, " sync"))
    }
}

fn access(signature: &Signature, errors: &mut Errors) -> Option<Access> {
    const ADVICE: &str =
        "a method of an object takes `&self`, `&mut self`, `self` or `self: Box<Self>`";
    let Some(receiver) = &signature.receiver else {
        errors.at(&signature.ident, ADVICE);
        return None;
    };
    let is_self = |ty: &Type| matches!(ungroup(ty), Type::Path(it) if it.path.is_ident("Self"));
    let is_box =
        |ty: &Type| ty.to_token_stream().to_string().replace(' ', "").ends_with("Box<Self>");
    match ungroup(&receiver.parameter.ty) {
        Type::Reference(to) if is_self(&to.elem) && to.mutability.is_some() => {
            Some(Access::Exclusive)
        }
        Type::Reference(to) if is_self(&to.elem) => Some(Access::Shared),
        ty if is_self(ty) => Some(Access::Value),
        ty @ Type::Path(_) if is_box(ty) => Some(Access::Boxed),
        _ => {
            errors.at(&receiver.tokens, ADVICE);
            None
        }
    }
}

fn check(signature: &Signature, errors: &mut Errors) {
    let name = &signature.ident;
    if name.unraw() == "abi_len" || name.unraw() == "abi_drop" {
        errors.at(name, "every vtable has a field of this name: rename the method");
    }
    // A function pointer has a layout with up to 16, and the object's data is one.
    if signature.parameters.len() > 15 {
        errors.at(name, "a method of an object takes up to 15 parameters: put some in a struct");
    }
    if let Some(abi) = &signature.abi {
        errors.at(abi, "the vtable holds an `extern \"C\"` function already: remove this");
    }
    for attribute in signature.parameters.iter().flat_map(|it| &it.attributes) {
        if attribute.path().is_ident("cfg") {
            errors.at(attribute, "put the condition on the method, and not on a parameter");
        }
    }
    let result = if let ReturnType::Type(_, ty) = &signature.output { Some(&**ty) } else { None };
    for ty in signature.parameters.iter().map(|it| &it.ty).chain(result) {
        if mentions(ty.to_token_stream(), &|word| word == "Self") {
            errors.at(
                ty,
                "the other side does not know `Self`: write `DynBox<dyn Trait>` or `DynRef`",
            );
        }
        // Nothing could check that the two ends of the vtable's entry then agree.
        if calls_macro(ty) {
            errors.at(ty, "a macro may mean another type each time that `#[object]` repeats it: name this with a `type` alias");
        }
    }
    // What C cannot call is the same as for any function.
    let mut foreign = signature.clone();
    (foreign.abi, foreign.receiver) = (Some(parse_quote!(extern "C")), None);
    function(&foreign, &quote!(), &quote!(), "", Lookup::Direct, errors);
}
