//! Every name that generated code declares. Write none of them out in a `quote!`.
//!
//! Items, type parameters and lifetimes have no hygiene, and a user's types are repeated where these
//! are in scope. So if the input could mention one, each ends in a digest of that input.

use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use std::cell::Cell;
use std::fmt::Display;
use std::hash::{DefaultHasher, Hash, Hasher};
use syn::Lifetime;

/// `abi_core::__private::layout`.
pub(crate) const ABI: Name = Name::item("__abi");
pub(crate) const DEPTH: Name = Name::item("__AbiDepth");
pub(crate) const DEFINITION: Name = Name::item("__ABI_DEFINITION");
pub(crate) const LEAST: Name = Name::item("__AbiLeast");
pub(crate) const TAG_ENUM: Name = Name::item("__AbiTag");
pub(crate) const TAG: Name = Name::item("__ABI_TAG");
pub(crate) const VARIANTS: Name = Name::item("__ABI_VARIANTS");

pub(crate) const DECLARATION: Name = Name::item("__ABI");
pub(crate) const HASH: Name = Name::item("__ABI_HASH");
pub(crate) const LEN: Name = Name::item("__ABI_LEN");
pub(crate) const MANIFEST: Name = Name::item("__ABI_MANIFEST");
pub(crate) const GUARD: Name = Name::item("__abi_guard");

pub(crate) const ADDRESSES: Name = Name::item("__AbiAddresses");
pub(crate) const TABLE: Name = Name::item("__AbiTable");
pub(crate) const PLUGIN: Name = Name::item("__ABI_PLUGIN");
pub(crate) const EXPORT: Name = Name::item("__abi_export_");
pub(crate) const ARGUMENT: Name = Name::binding("__abi_argument");

pub(crate) const BRAND: Name = Name::item("__gc");
pub(crate) const NEW_BRAND: Name = Name::item("__new");
pub(crate) const TWIN: Name = Name::item("__New");
pub(crate) const TRACER_TYPE: Name = Name::item("__V");
pub(crate) const TRACER: Name = Name::binding("__tracer");
pub(crate) const FIELD: Name = Name::binding("__field");

pub(crate) const FRESH: Name = Name::item("__Fresh");

thread_local! {
    /// The digest of the current macro's input, and whether that input could mention a name of ours.
    static INPUT: Cell<(u64, bool)> = const { Cell::new((0, false)) };
}

/// Chooses the names for one call of a macro.
pub(crate) fn avoid(input: &str) {
    // A macro that the input calls may expand to any name.
    INPUT.set((digest(input), input.contains("__") || input.contains('!')));
}

/// Only ever compared within one build, so the hasher need not be stable.
pub(crate) fn digest(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

#[derive(Clone, Copy)]
pub(crate) struct Name {
    stem: &'static str,
    is_binding: bool,
}

impl Name {
    /// It may show in an error message, so it stays short where it can.
    const fn item(stem: &'static str) -> Self {
        Self { stem, is_binding: false }
    }

    /// It always has the digest: any constant in scope would turn it into a pattern.
    const fn binding(stem: &'static str) -> Self {
        Self { stem, is_binding: true }
    }

    /// One of a family of names.
    pub(crate) fn of(self, member: impl Display) -> Ident {
        let (stem, (digest, is_exposed)) = (self.stem, INPUT.get());
        let name = match self.is_binding || is_exposed {
            true => format!("{stem}{member}{digest}"),
            false => format!("{stem}{member}"),
        };
        Ident::new(&name, Span::call_site())
    }

    pub(crate) fn at(self, span: Span) -> Ident {
        let mut ident = self.of("");
        ident.set_span(span);
        ident
    }

    pub(crate) fn lifetime(self) -> Lifetime {
        Lifetime { apostrophe: Span::call_site(), ident: self.of("") }
    }
}

impl ToTokens for Name {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.of("").to_tokens(tokens);
    }
}
