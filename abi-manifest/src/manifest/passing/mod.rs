//! How a value crosses a call: here what holds on every target, and in the modules what does not.

mod clang;
mod faults;
mod leaves;
mod sysv;

pub(super) use faults::Fault;
pub(super) use leaves::Piece;
pub(super) use sysv::Place;

use super::Manifest;
use super::model::{Definition, Kind};
use super::prelude::*;
use super::types::{Scalar, Signature, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Scalar(Scalar),
    Pointer,
    Aggregate,
    Array,
    Empty,
}

#[derive(Clone, Copy)]
struct Traits {
    class: Class,
    /// A part of the value that C compilers do not pass as Rust does.
    hazard: Option<&'static str>,
}

/// The traits of every definition, computed once, since chains of wrappers may be long.
pub(super) struct Passing<'a> {
    manifest: &'a Manifest,
    definitions: Vec<Traits>,
    /// Whether each definition, or one in it, is more aligned than its fields make it.
    raised: Vec<bool>,
    pub leaves: leaves::Leaves<'a>,
    views: clang::Views<'a>,
}

impl<'a> Passing<'a> {
    pub(super) fn new(manifest: &'a Manifest) -> Self {
        let empty = Traits { class: Class::Empty, hazard: None };
        let order = manifest.definitions.inner_first().expect("the parser refuses cycles");
        let mut passing = Self {
            manifest,
            definitions: vec![empty; order.len()],
            raised: vec![false; order.len()],
            leaves: leaves::Leaves::new(manifest, &order),
            views: clang::Views::new(manifest, &order),
        };
        for position in order {
            let definition = &manifest.definitions[position];
            passing.definitions[position] = passing.of_definition(definition);
            let tag = definition.variant_type().map(|tag| Type::Scalar(Scalar::Int(tag)));
            let parts = || definition.all_fields().map(|field| &field.ty).chain(&tag);
            // A field of size 0 is left out, and an attribute stands in for its alignment.
            let sets_alignment =
                |ty: &Type| manifest.size_of(ty) > 0 && manifest.align_of(ty) >= definition.align;
            passing.raised[position] =
                !parts().any(sets_alignment) || parts().any(|ty| passing.has_raised_alignment(ty));
        }
        passing
    }

    pub(super) fn class(&self, ty: &Type) -> Class {
        self.of(ty).class
    }

    /// Whether C needs an alignment attribute somewhere in `ty`.
    pub(super) fn has_raised_alignment(&self, ty: &Type) -> bool {
        ty.embedded().is_some_and(|name| self.raised[self.manifest.definitions.position(name)])
    }

    /// Whether `ty` is a struct of two 64-bit pointers and nothing else.
    pub(super) fn is_pointer_pair(&self, ty: &Type) -> bool {
        let Type::Named(name) = ty else { return false };
        let definitions = &self.manifest.definitions;
        let Definition { kind, size, align, fields, .. } = &definitions[definitions.position(name)];
        matches!((kind, size, align, fields.len()), (Kind::Struct, 16, 8, 2))
            && self.manifest.target.pointer_bits == 64
            && fields.iter().all(|field| self.class(&field.ty) == Class::Pointer)
    }

    /// Says why C cannot make this call, if it cannot.
    pub(super) fn check(&self, signature: &Signature) -> Result<(), String> {
        for ty in signature.types() {
            let problem = match self.of(ty) {
                Traits { class: Class::Empty, .. } => "C has no values of size 0".into(),
                Traits { class: Class::Array, .. } => "C passes an array as a pointer".into(),
                Traits { hazard: Some(part), .. } => {
                    format!("C and Rust may pass a value with {part} differently")
                }
                _ => continue,
            };
            return Err(format!("it passes `{ty}` by value, and {problem}; pass a pointer"));
        }
        Ok(())
    }

    fn of(&self, ty: &Type) -> Traits {
        let (class, hazard) = match ty {
            Type::Named(name) => return self.definitions[self.manifest.definitions.position(name)],
            Type::NonZero(inner) | Type::Nullable(inner) => return self.of(inner),
            Type::Scalar(scalar) => (Class::Scalar(*scalar), None),
            Type::Pointer(..) | Type::Gc(_) | Type::Function(_) => (Class::Pointer, None),
            Type::Void | Type::Unit | Type::Str => (Class::Empty, None),
            Type::Atomic(_) => (Class::Aggregate, Some("an atomic")),
            Type::Array(element, _) => (Class::Array, self.of(element).hazard),
            Type::Flexible(_) => (Class::Array, Some("a flexible array")),
        };
        Traits { class, hazard }
    }

    fn of_definition(&self, definition: &Definition) -> Traits {
        let manifest = self.manifest;
        if let (Kind::Transparent, [only]) = (definition.kind, definition.fields.as_slice()) {
            return self.of(&only.ty);
        }
        if let Some(tag) = manifest.bare_tag(definition) {
            return Traits { class: Class::Scalar(Scalar::Int(tag)), hazard: None };
        }
        let hazard = definition.all_fields().find_map(|field| {
            let only_aligns = manifest.size_of(&field.ty) == 0 && manifest.align_of(&field.ty) > 1;
            self.of(&field.ty).hazard.or(only_aligns.then_some("an aligned field of size 0"))
        });
        Traits { class: if definition.size == 0 { Class::Empty } else { Class::Aggregate }, hazard }
    }
}
