//! `abi!`.

use crate::describe::{call_at, describable, doc, probe, result_type};
use crate::errors::Errors;
use crate::export::{Lookup, function, subject};
use crate::expressions::expression;
use crate::names::{ABI, ARGUMENT, DECLARATION, GUARD, HASH, LEN, MANIFEST};
use crate::options::{Key, unknown_key};
use crate::signature::Signature;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{
    Attribute, Ident, LitBool, LitStr, Path, Token, Type, Visibility, braced, bracketed,
    parse_quote,
};

const KEYS: &[Key] = &[
    ("name", ""),
    ("version", ""),
    ("types", ""),
    ("functions", ""),
    ("statics", ""),
    ("constants", ""),
    ("aliases", ""),
    ("include", ""),
    ("guard", ""),
];

pub(crate) struct Declaration {
    pub krate: TokenStream,
    /// Of the static.
    pub attributes: Vec<Attribute>,
    /// Of the manifest.
    pub docs: Vec<Attribute>,
    pub visibility: Visibility,
    pub ident: Ident,
    pub name: Option<LitStr>,
    pub version: Option<TokenStream>,
    pub guard: bool,
    /// As in [`Contents`].
    pub items: Vec<TokenStream>,
    pub included: Vec<TokenStream>,
    pub errors: Errors,
}

impl Parse for Declaration {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let krate = input.parse::<TokenTree>()?.into();
        input.parse::<Token![;]>()?;
        let attributes = input.call(Attribute::parse_outer)?;
        let mut declaration = Self {
            krate,
            docs: attributes.clone(),
            attributes,
            visibility: input.parse()?,
            ident: input.parse()?,
            name: None,
            version: None,
            guard: false,
            items: Vec::new(),
            included: Vec::new(),
            errors: Errors::default(),
        };
        let body;
        braced!(body in input);
        let mut seen: Vec<Ident> = Vec::new();
        while !body.is_empty() {
            let key: Ident = body.parse()?;
            body.parse::<Token![:]>()?;
            if seen.contains(&key) {
                declaration.errors.at(&key, format!("`{key}` is given twice: remove one"));
            }
            declaration.parse_value(&key, &body)?;
            seen.push(key);
            if !body.is_empty() {
                body.parse::<Token![,]>()?;
            }
        }
        declaration.validate();
        Ok(declaration)
    }
}

impl Declaration {
    fn parse_value(&mut self, key: &Ident, input: ParseStream<'_>) -> syn::Result<()> {
        match key.to_string().as_str() {
            "name" => self.name = Some(input.parse()?),
            "version" => self.version = Some(expression(input)?),
            "guard" => self.guard = input.parse::<LitBool>()?.value,
            "types" => self.items.extend(list(input, listed_type)?),
            "functions" | "statics" | "constants" => {
                self.items.extend(list(input, |it| Ok(export_entry(&it.parse()?)))?)
            }
            "aliases" => {
                self.items.extend(list(input, |it| it.parse().map(|path: Path| quote!(#path())))?)
            }
            "include" => self.included = list(input, |it| Ok(included(&it.parse()?)))?,
            other => {
                self.errors.at(key, unknown_key(other, "`abi!`", KEYS));
                while !input.is_empty() && !input.peek(Token![,]) {
                    input.parse::<TokenTree>()?;
                }
            }
        }
        Ok(())
    }

    fn validate(&mut self) {
        match &self.name {
            None => self.errors.at(&self.ident, "an ABI needs a name: add `name: \"..\"`"),
            Some(name) => check_name(name, &mut self.errors),
        }
        if self.version.is_none() {
            self.errors.at(&self.ident, "an ABI needs a version: add `version: 1`");
        }
    }

    pub(crate) fn expand(self) -> TokenStream {
        let Self { krate, attributes, visibility, ident, mut items, included, errors, .. } = self;
        let name = self.name.as_ref().map(LitStr::value).unwrap_or_default();
        let guard = self.guard.then(|| guard(&name, &ident, &mut items));
        let version = self.version.as_ref();
        let abi =
            Contents { ident: &ident, name, attributes: &self.docs, version, items, included }
                .expand(Manifest::Embedded);
        quote! {
            #errors
            #(#attributes)*
            #[allow(deprecated, long_running_const_eval)]
            #visibility static #ident: #krate::Abi = {
                use #krate::__private::layout as #ABI;
                #guard
                #abi
            };
        }
    }
}

pub(crate) fn check_name(name: &LitStr, errors: &mut Errors) {
    let allowed = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '.');
    if name.value().is_empty() || !name.value().chars().all(allowed) {
        errors.at(name, "the name of an ABI is made of letters, digits, `_`, `-` and `.`");
    }
}

/// Defines the start-up guard, and lists it. The header writer knows it by its name.
fn guard(name: &str, abi: &Ident, items: &mut Vec<TokenStream>) -> TokenStream {
    let symbol = format!("abi_guard_{}", name.replace(['-', '.'], "_"));
    let signature: Signature =
        parse_quote!(extern "C" fn #GUARD(version: #ABI::u32, hash: #ABI::u64));
    let doc =
        parse_quote!(#[doc = " Ends the process unless the library has this version and hash."]);
    let result = subject(&symbol, &[doc], &result_type(&signature.output), Lookup::Direct);
    let address = quote!(#GUARD as *const ());
    let description =
        function(&signature, &result, &address, "", Lookup::Direct, &mut Errors::default());
    items.push(quote!(&const { #description }));
    let (version, hash) = (ARGUMENT.of(0), ARGUMENT.of(1));
    quote! {
        #[unsafe(export_name = #symbol)]
        extern "C" fn #GUARD(#version: #ABI::u32, #hash: #ABI::u64) {
            #ABI::check_header(&#abi, #version, #hash);
        }
    }
}

/// What an `Abi` is computed from.
pub(crate) struct Contents<'a> {
    /// What an error about the whole points at.
    pub ident: &'a Ident,
    pub name: String,
    pub attributes: &'a [Attribute],
    pub version: Option<&'a TokenStream>,
    /// An expression of type `&Item` for each entry.
    pub items: Vec<TokenStream>,
    /// One of type `&[&Item]` for each ABI that is part of this one.
    pub included: Vec<TokenStream>,
}

/// Whether a binary offers an ABI, or only expects it of another.
pub(crate) enum Manifest {
    Embedded,
    Expected,
}

impl Contents<'_> {
    /// The inside of a block of type `Abi`.
    pub(crate) fn expand(self, manifest: Manifest) -> TokenStream {
        let Self { ident, name, attributes, version, items, included } = self;
        let version = version.map_or_else(|| quote!(0), |version| quote!(#version));
        let doc = doc(attributes);
        let sorted = call_at(ident, "sorted", quote!(), quote!([#(#items),*]));
        let items = if included.is_empty() {
            quote!(&#sorted)
        } else {
            let lists = quote!(&[&const { #sorted }, #(#included),*]);
            let merged = call_at(ident, "merged", quote!({ #ABI::count(#lists) }), lists);
            quote!(#ABI::Merged::items(&const { #merged }))
        };
        let text = quote!(#DECLARATION.text(#HASH));
        let manifest = match manifest {
            Manifest::Embedded => embedded(&quote!(#LEN), &text),
            Manifest::Expected => quote!(static #MANIFEST: [#ABI::u8; #LEN] = #text;),
        };
        quote! {
            const #DECLARATION: &#ABI::Declaration = &#ABI::Declaration { name: #name, doc: #doc, version: #version, items: #items };
            const #HASH: #ABI::u64 = #DECLARATION.hash();
            const #LEN: #ABI::usize = #DECLARATION.text_len();
            #manifest
            #ABI::assemble(#DECLARATION, #HASH, &#MANIFEST)
        }
    }
}

/// Defines [`MANIFEST`], in the section where readers look for it.
pub(crate) fn embedded(len: &TokenStream, text: &TokenStream) -> TokenStream {
    quote! {
        #[used]
        #[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__abi_manifest"))]
        #[cfg_attr(windows, unsafe(link_section = ".abiman"))]
        #[cfg_attr(
            not(any(target_vendor = "apple", windows)),
            unsafe(link_section = ".abi_manifest")
        )]
        static #MANIFEST: [#ABI::u8; #len] = #text;
        // MinGW's linker drops a section that nothing refers to, `used` or not. It keeps `.jcr`,
        // which gcc once had for Java and no longer reads.
        #[cfg(all(windows, target_env = "gnu"))]
        const _: () = {
            #[used]
            #[unsafe(link_section = ".jcr")]
            static ANCHOR: &[#ABI::u8] = &#MANIFEST;
        };
    }
}

fn listed_type(input: ParseStream<'_>) -> syn::Result<TokenStream> {
    let ty = input.parse()?;
    let c_name = match input.parse::<Option<Token![as]>>()? {
        Some(_) => Ident::parse_any(input)?.unraw().to_string(),
        None => String::new(),
    };
    Ok(type_entry(&ty, &c_name))
}

pub(crate) fn type_entry(ty: &Type, c_name: &str) -> TokenStream {
    let (described, probe) = (describable(ty), probe(ty));
    let syntax = quote!((#c_name, "", 0, "_", false, false));
    let item = call_at(ty, "listed_type", quote!(#described, _), quote!(#probe, #syntax, ""));
    quote!(&const { #item })
}

pub(crate) fn export_entry(path: &Path) -> TokenStream {
    quote!(<#path as #ABI::Export>::ITEM)
}

pub(crate) fn included(abi: &Path) -> TokenStream {
    call_at(abi, "included", quote!(), quote!(&#abi))
}

/// Each entry between brackets, after its attributes.
fn list(
    input: ParseStream<'_>,
    entry: fn(ParseStream<'_>) -> syn::Result<TokenStream>,
) -> syn::Result<Vec<TokenStream>> {
    let list;
    bracketed!(list in input);
    let mut entries = Vec::new();
    while !list.is_empty() {
        let (attributes, item) = (list.call(Attribute::parse_outer)?, entry(&list)?);
        entries.push(quote!(#(#attributes)* #item));
        if !list.is_empty() {
            list.parse::<Token![,]>()?;
        }
    }
    Ok(entries)
}
