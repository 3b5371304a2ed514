//! Changes inside one definition.

use super::growth::{self, Side};
use super::walk::{Match, Place, Step, Verdict, Walk, matches};
use crate::manifest::growth::Growth;
use crate::manifest::model::{Definition, Field, Kind, Variant};
use crate::manifest::prelude::*;
use crate::manifest::types::Number;
use std::collections::HashSet;

/// What a field belongs to.
#[derive(Clone, Copy)]
struct Owner<'a> {
    visit: usize,
    old: &'a Definition,
    new: &'a Definition,
    variant: Option<&'a str>,
}

impl<'a> Owner<'a> {
    fn place(self, field: Option<&'a str>) -> Place<'a> {
        let Self { visit, old, variant, .. } = self;
        Place { via: Some(visit), step: Step::Type { name: &old.name, variant, field } }
    }
}

impl<'a> Walk<'a> {
    pub(super) fn definition(&mut self, visit: usize, old: &'a Definition, new: &'a Definition) {
        let owner = Owner { visit, old, new, variant: None };
        let at = owner.place(None);
        self.value(at, "kind", old.kind.keyword(), new.kind.keyword());
        if old.kind != Kind::Opaque && new.kind != Kind::Opaque {
            self.fields(owner, &old.fields, &new.fields);
            self.variants(owner, &old.variants, &new.variants);
            self.outline(at, old, new);
        }
        self.docs(at, &old.docs, &new.docs);
        // After the fields, which are the more telling way to an argument's type.
        for (old, new) in old.name.type_arguments().zip(new.name.type_arguments()) {
            self.ty(at, &"argument", old, new);
        }
    }

    fn outline(&mut self, at: Place<'a>, old: &Definition, new: &Definition) {
        if let (Kind::Enum { tag, inline }, Kind::Enum { tag: new_tag, inline: new_inline }) =
            (old.kind, new.kind)
        {
            let style = |inline| if inline { "inline" } else { "separate" };
            self.value(at, "tag", &tag, &new_tag);
            self.value(at, "tag placement", style(inline), style(new_inline));
        }
        self.value(at, "growth", &old.growth, &new.growth);
        // These follow from the fields that came or went, each of which has its own verdict.
        let may_grow = old.growth != Growth::Fixed && old.growth == new.growth;
        if !may_grow || old.fields.len() == new.fields.len() {
            self.value(at, "size", &old.size, &new.size);
            self.value(at, "alignment", &old.align, &new.align);
        }
        if old.packed != new.packed {
            let text = |packed: Option<u64>| packed.map_or("none".into(), |to| to.to_string());
            self.value(at, "packing", &text(old.packed), &text(new.packed));
        }
    }

    fn fields(&mut self, owner: Owner<'a>, old: &'a [Field], new: &'a [Field]) {
        let count = self.change_count();
        for found in matches(old, new, |field| &field.name) {
            match found {
                Match::Both(old, new) => {
                    let at = owner.place(Some(&old.name));
                    self.ty(at, &"type", &old.ty, &new.ty);
                    self.value(at, "offset", &old.offset, &new.offset);
                    self.value(at, "presence", &old.presence, &new.presence);
                    self.docs(at, &old.docs, &new.docs);
                }
                Match::Removed(old) => {
                    let allowance = growth::field(owner.old, old, owner.new);
                    self.only_in(Side::Old, owner.place(Some(&old.name)), "field", old, allowance);
                }
                // Even in padding: an old client leaves those bytes unset.
                Match::Added(new) => {
                    let allowance = growth::field(owner.new, new, owner.old);
                    self.only_in(Side::New, owner.place(Some(&new.name)), "field", new, allowance);
                }
            }
        }
        if count == self.change_count() {
            self.order(owner, old, new, |field| &field.name);
        }
    }

    fn variants(&mut self, owner: Owner<'a>, old: &'a [Variant], new: &'a [Variant]) {
        let taken = |all: &[Variant]| -> HashSet<Number> {
            all.iter()
                .filter(|_| owner.old.growth == Growth::Open)
                .map(|it| it.discriminant)
                .collect()
        };
        let (taken_in_old, taken_in_new) = (taken(old), taken(new));
        let within = |variant: &'a Variant| Owner { variant: Some(&variant.name), ..owner };
        let count = self.change_count();
        for found in matches(old, new, |variant| &variant.name) {
            match found {
                Match::Both(old, new) => {
                    let at = within(old).place(None);
                    self.value(at, "discriminant", &old.discriminant, &new.discriminant);
                    self.fields(within(old), &old.fields, &new.fields);
                    self.docs(at, &old.docs, &new.docs);
                }
                Match::Removed(old) => {
                    let is_taken = taken_in_new.contains(&old.discriminant);
                    let allowance = growth::variant(owner.old, old, owner.new, is_taken);
                    self.only_in(Side::Old, within(old).place(None), "variant", old, allowance);
                }
                // An old client ignores a flag, but may have no case for a variant.
                Match::Added(new) if owner.old.kind == Kind::Transparent => {
                    self.added(within(new).place(None), "variant", new, Verdict::Compatible);
                }
                Match::Added(new) => {
                    let is_taken = taken_in_old.contains(&new.discriminant);
                    let allowance = growth::variant(owner.new, new, owner.old, is_taken);
                    self.only_in(Side::New, within(new).place(None), "variant", new, allowance);
                }
            }
        }
        if count == self.change_count() {
            self.order(owner, old, new, |variant| &variant.name);
        }
    }

    /// Reports members that kept their offsets or discriminants, and only changed places in the source.
    fn order<T>(&mut self, owner: Owner<'a>, old: &[T], new: &[T], name: fn(&T) -> &str) {
        if old.iter().map(name).ne(new.iter().map(name)) {
            let list =
                |all: &[T]| format!("({})", all.iter().map(name).collect::<Vec<_>>().join(", "));
            self.compare(owner.place(None), &"order", &list(old), &list(new), Verdict::Compatible);
        }
    }
}
