//! The declaration, parsed and validated.

use super::c_names;
use super::growth::Growth;
use super::repr::{INTEGERS, Repr};
use crate::describe::ungroup;
use crate::errors::Errors;
use crate::options::{Key, Options};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::collections::HashSet;
use std::ops::Range;
use syn::ext::IdentExt;
use syn::{Attribute, Data, DeriveInput, GenericParam, Ident, Member, Type};

const RENAME: Key = ("rename", "\"new_name\"");
const C_NAME: Key = ("c_name", "\"c_name\"");
const TYPE_KEYS: &[Key] = &[
    ("size", "16"),
    ("align", "8"),
    RENAME,
    C_NAME,
    ("c_prefix", "\"SHAPE_\""),
    ("opaque", ""),
    ("extensible", ""),
    ("open", ""),
    ("flags", ""),
    ("header", "\"time.h\""),
    ("remote", "other::Type"),
    ("crate", "path"),
    // The type is in a library, which has this prefix.
    ("__library", "\"\""),
];
const FIELD_KEYS: &[Key] =
    &[("offset", "8"), RENAME, ("remote", ""), ("private", ""), ("since", "2")];
const OTHER_PRIMITIVES: [&str; 6] = ["f32", "f64", "bool", "char", "c_char", "c_void"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Struct,
    Union,
    Transparent,
    Enum,
    Opaque,
    /// No `repr` gives it a layout. Its fields are still checked, but not its pins.
    Undefined,
    /// It has no size, so nothing about it can be computed.
    Unsized,
}

pub(super) struct Model<'a> {
    pub(super) input: &'a DeriveInput,
    pub(super) krate: TokenStream,
    pub(super) name: String,
    pub(super) options: Options,
    /// With its hints.
    pub(super) attributes: Vec<Attribute>,
    /// The path of that crate, if this is a type of flags.
    pub(super) bitflags: Option<TokenStream>,
    pub(super) repr: Repr,
    pub(super) form: Form,
    pub(super) growth: Growth,
    /// For an enum, the fields of every variant, one variant after another.
    pub(super) fields: Vec<Field<'a>>,
    pub(super) variants: Vec<Variant<'a>>,
    /// The type parameters marked `#[abi(phantom)]`.
    pub(super) phantoms: Vec<&'a Ident>,
}

pub(super) struct Field<'a> {
    pub(super) syntax: &'a syn::Field,
    pub(super) member: Member,
    pub(super) name: String,
    /// `Type.field`, as the user wrote it.
    pub(super) label: String,
    pub(super) attributes: Vec<Attribute>,
    pub(super) options: Options,
}

pub(super) struct Variant<'a> {
    pub(super) syntax: &'a syn::Variant,
    pub(super) name: String,
    pub(super) attributes: Vec<Attribute>,
    pub(super) fields: Range<usize>,
}

impl<'a> Model<'a> {
    pub(super) fn new(
        input: &'a DeriveInput,
        bitflags: Option<TokenStream>,
        errors: &mut Errors,
    ) -> Self {
        let options = Options::from_attributes(&input.attrs, "a type", TYPE_KEYS, errors);
        let repr = Repr::new(&input.attrs);
        let (name, named_by) = name_of(&input.ident, &options, errors);
        if INTEGERS.contains(&name.as_str()) || OTHER_PRIMITIVES.contains(&name.as_str()) {
            errors.at(named_by, format!("`{name}` is the name of a primitive: choose another with `#[abi(rename = \"..\")]`"));
        }
        let mut model = Self {
            input,
            krate: options.crate_path(errors),
            name,
            form: form_of(input, &repr, options.get("opaque").is_some(), errors),
            attributes: Vec::new(),
            bitflags: bitflags.or_else(|| options.get("flags").map(|_| quote!(::bitflags))),
            options,
            repr,
            growth: Growth::Fixed,
            fields: Vec::new(),
            variants: Vec::new(),
            phantoms: phantoms(input, errors),
        };
        model.read_members(errors);
        model.growth = Growth::of(&model, errors);
        model.attributes = c_names::of_type(&model, errors);
        if model.form == Form::Opaque && model.is_generic() {
            for pin in ["size", "align"].iter().filter_map(|key| model.options.get(key)) {
                errors.at(pin, "a pin on a generic opaque type would never be checked: remove it");
            }
        }
        model
    }

    /// Whether it has type or const parameters. Lifetimes cannot change a layout.
    pub(super) fn is_generic(&self) -> bool {
        self.input
            .generics
            .params
            .iter()
            .any(|parameter| !matches!(parameter, GenericParam::Lifetime(_)))
    }

    fn read_members(&mut self, errors: &mut Errors) {
        let owner = self.input.ident.unraw().to_string();
        match &self.input.data {
            Data::Struct(data) => self.read_fields(&owner, &data.fields, errors),
            Data::Union(data) => self.read_fields(&owner, &data.fields.named, errors),
            Data::Enum(data) => {
                let mut taken = HashSet::new();
                for syntax in &data.variants {
                    let options =
                        self.member_options(&syntax.attrs, "a variant", &[RENAME, C_NAME], errors);
                    let name = unique_name(&syntax.ident, &options, &mut taken, errors);
                    let start = self.fields.len();
                    self.read_fields(
                        &format!("{owner}::{}", syntax.ident.unraw()),
                        &syntax.fields,
                        errors,
                    );
                    let attributes = c_names::of_member(&syntax.attrs, &options, errors);
                    self.variants.push(Variant {
                        syntax,
                        name,
                        attributes,
                        fields: start..self.fields.len(),
                    });
                }
            }
        }
    }

    fn read_fields(
        &mut self,
        owner: &str,
        fields: impl IntoIterator<Item = &'a syn::Field>,
        errors: &mut Errors,
    ) {
        let mut taken = HashSet::new();
        for (index, syntax) in fields.into_iter().enumerate() {
            let options = self.member_options(&syntax.attrs, "a field", FIELD_KEYS, errors);
            let member = syntax.ident.clone().map_or_else(|| Member::from(index), Member::Named);
            let name = unique_name(&member, &options, &mut taken, errors);
            let label = format!("{owner}.{}", plain(&member));
            let attributes = c_names::of_member(&syntax.attrs, &options, errors);
            if let Some(remote) = options.get("remote").filter(|_| self.is_generic()) {
                errors.at(remote, "a generic type cannot have such a field: wrap it in a `repr(transparent)` struct");
            }
            self.fields.push(Field { syntax, member, name, label, attributes, options });
        }
    }

    fn member_options(
        &self,
        attributes: &[Attribute],
        place: &str,
        keys: &[Key],
        errors: &mut Errors,
    ) -> Options {
        if self.form == Form::Opaque {
            return Options::from_attributes(
                attributes,
                &format!("{place} of an opaque type"),
                &[],
                errors,
            );
        }
        Options::from_attributes(attributes, place, keys, errors)
    }
}

fn plain(name: impl ToTokens) -> String {
    name.into_token_stream().to_string().trim_start_matches("r#").to_owned()
}

/// The name that C sees, and the token that gave it.
fn name_of(
    declared: impl ToTokens,
    options: &Options,
    errors: &mut Errors,
) -> (String, TokenStream) {
    match options.identifier("rename", errors) {
        Some(literal) => (literal.value(), literal.into_token_stream()),
        None => (plain(&declared), declared.into_token_stream()),
    }
}

fn unique_name(
    declared: impl ToTokens,
    options: &Options,
    taken: &mut HashSet<String>,
    errors: &mut Errors,
) -> String {
    let (name, named_by) = name_of(declared, options, errors);
    if !taken.insert(name.clone()) {
        errors.at(
            named_by,
            format!("the name `{name}` is taken by an earlier member: rename one of the two"),
        );
    }
    name
}

fn form_of(input: &DeriveInput, repr: &Repr, opaque: bool, errors: &mut Errors) -> Form {
    let name = &input.ident;
    if let Data::Struct(data) = &input.data
        && let Some(last) = data.fields.iter().last()
        && is_unsized(&last.ty)
    {
        let problem =
            "a pointer to a struct that ends in an unsized field is two words, which C cannot use";
        errors.at(
            &last.ty,
            format!("{problem}: write `abi_core::ffi::FlexArray<T>` for trailing elements"),
        );
        return Form::Unsized;
    }
    let (form, fix) = match &input.data {
        _ if opaque => return Form::Opaque,
        Data::Enum(data) if data.variants.is_empty() => {
            errors.at(name, format!("`{name}` has no values, so it has no layout: add `#[abi(opaque)]` to use it behind a pointer"));
            return Form::Undefined;
        }
        _ if repr.transparent => return Form::Transparent,
        Data::Struct(_) => (Form::Struct, "`#[repr(C)]`"),
        Data::Union(_) => (Form::Union, "`#[repr(C)]`"),
        Data::Enum(_) => (Form::Enum, "`#[repr(C)]` or an integer `repr` such as `#[repr(u8)]`"),
    };
    if repr.defines_layout() {
        return form;
    }
    errors.at(
        name,
        format!(
            "`{name}` has no defined layout: add {fix}, or `#[abi(opaque)]` if C only points at it"
        ),
    );
    Form::Undefined
}

fn is_unsized(ty: &Type) -> bool {
    match ungroup(ty) {
        Type::Slice(_) | Type::TraitObject(_) => true,
        Type::Path(path) => path.path.is_ident("str"),
        _ => false,
    }
}

fn phantoms<'a>(input: &'a DeriveInput, errors: &mut Errors) -> Vec<&'a Ident> {
    let mut phantoms = Vec::new();
    for parameter in &input.generics.params {
        match parameter {
            GenericParam::Type(parameter) => {
                let options = Options::from_attributes(
                    &parameter.attrs,
                    "a type parameter",
                    &[("phantom", "")],
                    errors,
                );
                phantoms.extend(options.get("phantom").map(|_| &parameter.ident));
            }
            GenericParam::Lifetime(syn::LifetimeParam { attrs, .. })
            | GenericParam::Const(syn::ConstParam { attrs, .. }) => {
                Options::from_attributes(attrs, "this parameter", &[], errors);
            }
        }
    }
    phantoms
}
