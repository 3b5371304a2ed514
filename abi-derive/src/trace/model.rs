//! The type as tracing sees it, with every mistake reported.

use super::attributes::{self, Request};
use super::spelling::{self, Needs};
use crate::errors::Errors;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Fields, GenericParam, Ident, Lifetime, Member, Path, Type};

pub(super) struct Traced<'a> {
    pub(super) input: &'a DeriveInput,
    pub(super) library: Path,
    /// The path of the helpers that generated code calls.
    pub(super) private: TokenStream,
    pub(super) packed: bool,
    /// One for a struct, and none for a union.
    pub(super) variants: Vec<Variant<'a>>,
    /// The lifetimes that stand for the heap. All others must be `'static`.
    pub(super) brands: Vec<&'a Lifetime>,
    /// Type parameters and associated types that must implement `Trace`.
    pub(super) traced: Vec<Type>,
    /// Types that must be `'static`.
    pub(super) untraced: Vec<Type>,
}

pub(super) struct Variant<'a> {
    /// `None` for a struct.
    pub(super) name: Option<&'a Ident>,
    pub(super) fields: Vec<Field<'a>>,
}

pub(super) struct Field<'a> {
    pub(super) member: Member,
    pub(super) ty: &'a Type,
    pub(super) role: Role,
}

pub(super) enum Role {
    Traced(Needs),
    Skipped,
    /// Holds the type that the field must prove to be.
    FunctionPointer(TokenStream),
    /// A mistake was reported.
    Refused,
}

impl<'a> Traced<'a> {
    pub(super) fn new(input: &'a DeriveInput, errors: &mut Errors) -> Self {
        let library = attributes::library(&input.attrs, errors);
        let mut this = Self {
            input,
            private: quote!(#library::__private::trace),
            library,
            packed: attributes::is_packed(&input.attrs),
            variants: Vec::new(),
            brands: Vec::new(),
            traced: Vec::new(),
            untraced: Vec::new(),
        };
        let (skipped_lifetimes, skipped_types) = skipped_parameters(input, errors);
        this.variants = this.read_variants(errors);
        this.brands = this.choose_brands(&skipped_lifetimes);
        this.collect_bounds(&skipped_lifetimes, errors);
        this.traced.retain(|ty| !skipped_types.contains(&quote!(#ty).to_string()));
        let skipped = input.generics.type_params().map(|param| &param.ident);
        let skipped = skipped.filter(|ident| skipped_types.contains(&ident.to_string()));
        this.untraced.extend(skipped.map(|ident| -> Type { syn::parse_quote!(#ident) }));
        this
    }

    fn read_variants(&self, errors: &mut Errors) -> Vec<Variant<'a>> {
        match &self.input.data {
            Data::Struct(data) => {
                vec![Variant { name: None, fields: self.read_fields(&data.fields, errors) }]
            }
            Data::Enum(data) => {
                let read = |variant: &'a syn::Variant| {
                    let message = "a variant takes no `trace` setting: put `skip` on its fields";
                    let unclear = attributes::refuse(&variant.attrs, message, errors);
                    let mut fields = self.read_fields(&variant.fields, errors);
                    if unclear {
                        fields.iter_mut().for_each(|field| field.role = Role::Refused);
                    }
                    Variant { name: Some(&variant.ident), fields }
                };
                data.variants.iter().map(read).collect()
            }
            Data::Union(data) => {
                errors.at(
                    data.union_token,
                    "a union cannot derive `Trace`, as nothing says which field is in use: make it \
                     an enum, or keep it in a `#[trace(skip)]` field if it holds no `Gc`",
                );
                Vec::new()
            }
        }
    }

    fn read_fields(&self, fields: &'a Fields, errors: &mut Errors) -> Vec<Field<'a>> {
        let read = |(syn::Field { attrs, ty, .. }, member): (&'a syn::Field, Member)| {
            let role = match attributes::request(attrs, errors) {
                Request::Unclear => Role::Refused,
                Request::Skip => Role::Skipped,
                Request::Trace => match spelling::function_pointer(ty, &self.private) {
                    Some(spelt) => Role::FunctionPointer(spelt),
                    None => Role::Traced(Needs::of(ty, &self.input.ident, &self.input.generics)),
                },
            };
            Field { member, ty, role }
        };
        fields.iter().zip(fields.members()).map(read).collect()
    }

    pub(super) fn fields(&self) -> impl Iterator<Item = &Field<'a>> {
        self.variants.iter().flat_map(|variant| &variant.fields)
    }

    /// `'gc` if there is one; otherwise every lifetime that is not that of a reference.
    fn choose_brands(&self, skipped: &[&Lifetime]) -> Vec<&'a Lifetime> {
        let lifetimes = self.input.generics.lifetimes().map(|param| &param.lifetime);
        let candidates: Vec<_> = lifetimes.filter(|lifetime| !skipped.contains(lifetime)).collect();
        if let Some(gc) = candidates.iter().find(|lifetime| lifetime.ident == "gc") {
            return vec![gc];
        }
        let is_borrowed = |lifetime| {
            self.fields().any(
                |field| matches!(&field.role, Role::Traced(needs) if needs.borrowed.contains(lifetime)),
            )
        };
        candidates.into_iter().filter(|lifetime| !is_borrowed(*lifetime)).collect()
    }

    /// Gathers what the fields need, and refuses those that would hide the brand from tracing.
    fn collect_bounds(&mut self, skipped: &[&Lifetime], errors: &mut Errors) {
        for field in self.variants.iter_mut().flat_map(|variant| &mut variant.fields) {
            let mistake = match &mut field.role {
                Role::Traced(needs) => {
                    let mistake = hidden_brand(needs, &self.brands);
                    if mistake.is_none() {
                        self.traced.append(&mut needs.traced);
                        self.untraced.append(&mut needs.untraced);
                    }
                    mistake
                }
                Role::Skipped => {
                    let (lifetimes, types) =
                        spelling::parameters_in(field.ty, &self.input.generics);
                    let short = lifetimes.into_iter().find(|found| !skipped.contains(&found));
                    if short.is_none() && !types.is_empty() {
                        self.untraced.push(field.ty.clone());
                    }
                    short.map(|lifetime| {
                        let message = format!(
                            "a skipped field must be `'static`, or it could hide a `Gc` from the \
                             collector: remove `#[trace(skip)]`, or write `'static` for `{lifetime}`"
                        );
                        (lifetime, message)
                    })
                }
                Role::FunctionPointer(_) | Role::Refused => None,
            };
            if let Some((lifetime, message)) = mistake {
                errors.at(lifetime, message);
                field.role = Role::Refused;
            }
        }
    }
}

/// A use of the brand where the collector does not look, and what to say about it.
fn hidden_brand(needs: &Needs, brands: &[&Lifetime]) -> Option<(Lifetime, String)> {
    if let Some(brand) = needs.borrowed.iter().find(|lifetime| brands.contains(lifetime)) {
        let message = format!(
            "a reference does not keep an object alive: hold a `Gc<{brand}, _>`, or borrow for \
             `'static`"
        );
        return Some((brand.clone(), message));
    }
    let (brand, holder) = needs.hidden.iter().find(|(lifetime, _)| brands.contains(&lifetime))?;
    let instead = match holder.to_string().as_str() {
        "MaybeUninit" => "an `Option`".to_owned(),
        "FlexArray" => format!("a `Gc<{brand}, [_]>`"),
        "Rc" | "Arc" => format!("a `Gc<{brand}, _>`"),
        _ => "a `RefCell`".to_owned(),
    };
    let message = format!(
        "the collector does not look inside `{holder}`, so its content must be `'static`: use \
         {instead} instead"
    );
    Some((brand.clone(), message))
}

/// The lifetimes, and the names of the type parameters, that are marked `#[trace(skip)]`.
fn skipped_parameters<'a>(
    input: &'a DeriveInput,
    errors: &mut Errors,
) -> (Vec<&'a Lifetime>, Vec<String>) {
    let (mut lifetimes, mut types) = (Vec::new(), Vec::new());
    for param in &input.generics.params {
        match param {
            GenericParam::Lifetime(param) => {
                if attributes::request(&param.attrs, errors) == Request::Skip {
                    lifetimes.push(&param.lifetime);
                }
            }
            GenericParam::Type(param) => {
                if attributes::request(&param.attrs, errors) == Request::Skip {
                    types.push(param.ident.to_string());
                }
            }
            GenericParam::Const(param) => {
                let message = "a const parameter takes no `trace` setting: remove it";
                attributes::refuse(&param.attrs, message, errors);
            }
        }
    }
    (lifetimes, types)
}
