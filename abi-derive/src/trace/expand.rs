//! Writes the impls. They only list the fields: `abi_core::trace` does the arithmetic.

use super::generics::{self, Header};
use super::model::{Field, Role, Traced, Variant};
use super::spelling;
use crate::describe::{calls_macro, mentions};
use crate::names::{FIELD, NEW_BRAND, TRACER, TRACER_TYPE};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Data, Ident, Lifetime};

pub(super) fn impls(ty: &Traced) -> TokenStream {
    let Traced { input, library, private, .. } = ty;
    let (name, arguments) = (&input.ident, input.generics.split_for_impl().1);
    // An `allow` is an error under `forbid`, so it appears only where it is needed.
    let allow = mentions_deprecation(input).then(|| quote!(#[allow(deprecated)]));

    let (Header { parameters, predicates }, brand) = generics::for_trace(ty);
    let writer = Writer { ty, brand: &brand };
    let (pointers, checks, visits) = (writer.pointers(), writer.checks(), writer.visits());
    let mutations = writer.traced_fields().map(|field| writer.item(field, "MUTATION"));
    let trace = quote! {
        #[automatically_derived]
        #allow
        unsafe impl<#parameters> #library::Trace<#brand> for #name #arguments where #predicates {
            const POINTERS: #private::Pointers = #pointers;
            const MUTATION: #private::Mutation = #private::Mutation::of_parts(&[#(#mutations),*]);

            #[inline]
            fn trace<#TRACER_TYPE: #private::Tracer>(&self, #TRACER: &mut #TRACER_TYPE) {
                if false { #checks }
                #visits
            }
        }
    };

    let downcast = generics::for_downcast(ty).map(|Header { parameters, predicates }| {
        quote! {
            #[automatically_derived]
            #allow
            unsafe impl<#parameters> #private::Downcast for #name #arguments where #predicates {}
        }
    });

    let new = NEW_BRAND.lifetime();
    let (Header { parameters, predicates }, output) = generics::for_rebrand(ty, &new);
    quote! {
        #trace
        #downcast
        #[automatically_derived]
        #allow
        unsafe impl<#parameters> #private::Rebrand<#new> for #name #arguments where #predicates {
            type Output = #output;
        }
    }
}

fn mentions_deprecation(input: &syn::DeriveInput) -> bool {
    let (variants, fields): (Vec<_>, Vec<_>) = match &input.data {
        Data::Struct(data) => (Vec::new(), data.fields.iter().collect()),
        Data::Enum(data) => (
            data.variants.iter().collect(),
            data.variants.iter().flat_map(|variant| &variant.fields).collect(),
        ),
        Data::Union(_) => Default::default(),
    };
    let attributes = input.attrs.iter();
    let attributes = attributes.chain(variants.iter().flat_map(|variant| &variant.attrs));
    attributes.chain(fields.iter().flat_map(|field| &field.attrs)).any(|attribute| {
        ["deprecated", "allow", "expect"].iter().any(|name| attribute.path().is_ident(name))
            && mentions(attribute.to_token_stream(), &|ident| ident == "deprecated")
    })
}

/// The place of the first of `tokens`, but as generated code, which the user's lints pass over.
fn at(tokens: impl ToTokens) -> Span {
    let first = tokens.into_token_stream().into_iter().next();
    first.map_or_else(Span::call_site, |token| Span::call_site().located_at(token.span()))
}

/// `tokens` moved to the place of `span`, so that an error about them points there.
fn moved(tokens: &TokenStream, span: Span) -> TokenStream {
    let relocate = |mut token: proc_macro2::TokenTree| {
        token.set_span(token.span().located_at(span));
        token
    };
    tokens.clone().into_iter().map(relocate).collect()
}

struct Writer<'a> {
    ty: &'a Traced<'a>,
    brand: &'a Lifetime,
}

impl Writer<'_> {
    /// `<Field as Trace>::item`, at the field's type. Every use fails in the same words and at the
    /// same place, which the compiler prints once.
    fn item(&self, field: &Field, item: &str) -> TokenStream {
        let (ty, library, brand) = (field.ty, &self.ty.library, self.brand);
        let span = at(ty);
        let item = Ident::new(item, span);
        quote_spanned!(span=> <#ty as #library::Trace<#brand>>::#item)
    }

    fn is_unsized_tail(&self, field: &Field) -> bool {
        self.ty.fields().last().is_some_and(|last| last.member == field.member)
            && spelling::may_be_unsized(field.ty, &self.ty.input.generics)
    }

    fn traced_fields(&self) -> impl Iterator<Item = &Field<'_>> {
        self.ty.fields().filter(|field| matches!(field.role, Role::Traced(_)))
    }

    fn pointers(&self) -> TokenStream {
        let private = &self.ty.private;
        let traced = self.traced_fields();
        if !matches!(self.ty.input.data, Data::Struct(_)) {
            let fields = traced.map(|field| self.item(field, "POINTERS"));
            return quote!(#private::unplaced(&[#(#fields),*]));
        }
        let entries = traced.map(|field| {
            let (member, pointers) = (&field.member, self.item(field, "POINTERS"));
            match (self.is_unsized_tail(field), self.ty.packed) {
                (false, _) => quote!((#private::offset_of!(Self, #member), #pointers)),
                (true, false) => quote!((0, #private::unplaced(&[#pointers]))),
                (true, true) => {
                    let check = moved(&quote!(#private::packed_tail), at(field.ty));
                    quote_spanned!(at(field.ty)=> (0, #check(#pointers)))
                }
            }
        });
        quote!(#private::fields(&[#(#entries),*]))
    }

    /// Statements that never run, and compile only if the type is safe to trace.
    fn checks(&self) -> TokenStream {
        let span = at(&self.ty.input.ident);
        let private = moved(&self.ty.private, span);
        let mut checks =
            quote_spanned!(span=> #private::forbid_drop(#private::DropProbe::<Self>::NEW.probe()););
        for Field { ty, role, .. } in self.ty.fields() {
            let (check, spelt) = match role {
                Role::Skipped => (quote!(skipped_field_must_be_static), None),
                Role::FunctionPointer(spelt) => (quote!(function_pointer), Some(spelt)),
                Role::Traced(_) | Role::Refused => continue,
            };
            let (private, span) = (&self.ty.private, at(ty));
            let check = moved(&quote!(#private::#check), span);
            checks.extend(quote_spanned!(span=> #check::<#ty, #spelt>();));
        }
        checks
    }

    fn visits(&self) -> TokenStream {
        if matches!(self.ty.input.data, Data::Union(_)) {
            return TokenStream::new();
        }
        let arms = self.ty.variants.iter().map(|variant| self.arm(variant));
        quote!(match *self { #(#arms)* })
    }

    /// The pattern names every field, so none that another macro adds later can go untraced.
    fn arm(&self, variant: &Variant) -> TokenStream {
        let (mut patterns, mut visits) = (TokenStream::new(), TokenStream::new());
        for (index, field) in variant.fields.iter().enumerate() {
            let (member, binding) = (&field.member, FIELD.of(index));
            let is_traced = matches!(field.role, Role::Traced(_));
            let proof = self.proof_of_type(field, &binding);
            if self.ty.packed || (!is_traced && proof.is_none()) {
                patterns.extend(quote!(#member: _,));
            } else {
                patterns.extend(quote!(#member: ref #binding,));
            }
            visits.extend(proof);
            if is_traced && !self.ty.packed {
                let trace = self.item(field, "trace");
                let tracer = TRACER.at(at(field.ty));
                visits.extend(quote_spanned!(at(field.ty)=> #trace(#binding, #tracer);));
            } else {
                visits.extend(is_traced.then(|| self.visit_packed(field)));
            }
        }
        let name = variant.name.iter();
        quote!(Self #(::#name)* { #patterns } => { #visits })
    }

    /// A macro may expand to another type here than in the declaration, and every check is of the
    /// type as it is spelt here. This compiles only if that is the field's.
    fn proof_of_type(&self, field: &Field, binding: &Ident) -> Option<TokenStream> {
        let (private, member, ty) = (&self.ty.private, &field.member, field.ty);
        let place = if self.ty.packed { quote!(self.#member) } else { quote!(*#binding) };
        calls_macro(ty).then(|| quote!(#private::TypeOf::field(&raw const #place).is::<#ty>();))
    }

    fn visit_packed(&self, field: &Field) -> TokenStream {
        let (private, member) = (&self.ty.private, &field.member);
        let (pointers, trace) = (self.item(field, "POINTERS"), self.item(field, "trace"));
        if self.is_unsized_tail(field) {
            // `POINTERS` fails to evaluate unless there is nothing to visit.
            let (library, brand) = (&self.ty.library, self.brand);
            return quote!(let _ = <Self as #library::Trace<#brand>>::POINTERS;);
        }
        quote! {
            unsafe {
                #private::trace_packed(
                    &raw const self.#member,
                    #pointers,
                    |#FIELD, #TRACER| #trace(#FIELD, #TRACER),
                    #TRACER,
                );
            }
        }
    }
}
