//! Changes to functions, statics, constants and the list of types.

use super::growth::{self, Relation, Side};
use super::walk::{Match, Place, Step, Verdict, Walk, matches};
use crate::manifest::growth::Presence;
use crate::manifest::model::{Function, Listed};
use crate::manifest::prelude::*;
use crate::manifest::types::{Signature, Type};
use core::fmt::Display;
use std::collections::HashSet;

impl<'a> Walk<'a> {
    pub(super) fn exports(&mut self) {
        let (old, new) = (self.old, self.new);
        self.functions();
        self.each(
            "static",
            &old.statics,
            &new.statics,
            |item| &item.name,
            |walk, at, old, new| {
                let access = |mutable| if mutable { "mutable" } else { "read-only" };
                walk.ty(at, &"type", &old.ty, &new.ty);
                walk.value(at, "access", access(old.mutable), access(new.mutable));
                walk.docs(at, &old.docs, &new.docs);
            },
        );
        self.each(
            "constant",
            &old.constants,
            &new.constants,
            |item| &item.name,
            |walk, at, old, new| {
                walk.ty(at, &"type", &old.ty, &new.ty);
                walk.value(at, "value", &old.value, &new.value);
                walk.docs(at, &old.docs, &new.docs);
            },
        );
    }

    fn each<T: Display>(
        &mut self,
        aspect: &str,
        old: &'a [T],
        new: &'a [T],
        name: fn(&T) -> &String,
        compare: fn(&mut Self, Place<'a>, &'a T, &'a T),
    ) {
        for found in matches(old, new, name) {
            match found {
                Match::Both(old, new) => compare(self, Place::export(name(old)), old, new),
                Match::Removed(old) => self.removed(Place::export(name(old)), aspect, old),
                Match::Added(new) => {
                    self.added(Place::export(name(new)), aspect, new, Verdict::Compatible);
                }
            }
        }
    }

    fn functions(&mut self) {
        for found in matches(&self.old.functions, &self.new.functions, |item| &item.name) {
            let (side, only) = match found {
                Match::Both(old, new) => {
                    self.function(Place::export(&old.name), old, new);
                    continue;
                }
                Match::Removed(old) => (Side::Old, old),
                Match::Added(new) => (Side::New, new),
            };
            let at = Place::export(&only.name);
            if side == Side::New && !only.optional {
                self.added(at, "function", only, Verdict::Compatible);
            } else {
                self.only_in(side, at, "function", only, growth::function(only));
            }
        }
    }

    fn function(&mut self, at: Place<'a>, old: &'a Function, new: &'a Function) {
        let outline = |function: &'a Function| {
            let Signature { convention, parameters, variadic, result } = &function.signature;
            let attributes = (function.returns_twice, function.swiftcall);
            (convention, parameters.len(), *variadic, result.is_some(), attributes)
        };
        self.docs(at, &old.docs, &new.docs);
        // A plugin may promise more than its host asks.
        let is_served = self.relation != Relation::NextRelease && old.optional;
        let verdict = if is_served { Verdict::Compatible } else { Verdict::Breaking };
        let [before, after] = [old.optional, new.optional].map(Presence::of_function);
        self.compare(at, &"presence", &before, &after, verdict);
        if outline(old) != outline(new) {
            for ty in old.signature.types() {
                self.pair_by_name(at, ty);
            }
            return self.value(at, "signature", &format!("`{old}`"), &format!("`{new}`"));
        }
        let parameters = old.signature.parameters.iter().zip(&new.signature.parameters);
        for (number, (old, new)) in (1..).zip(parameters) {
            self.ty(at, &format_args!("parameter {number}"), old, new);
        }
        if let (Some(old), Some(new)) = (&old.signature.result, &new.signature.result) {
            self.ty(at, &"result", old, new);
        }
        self.parameter_names(at, &old.parameter_names, &new.parameter_names);
    }

    fn parameter_names(&mut self, at: Place<'a>, old: &[String], new: &[String]) {
        if old == new {
            return;
        }
        // `(width, height)` to `(height, width)` keeps the types, and breaks every caller.
        let changed = || old.iter().zip(new).filter(|(old, new)| old != new);
        let vacated: HashSet<_> = changed().map(|(old, _)| old.as_str()).collect();
        let has_moved = changed().any(|(_, new)| new != "_" && vacated.contains(new.as_str()));
        let (aspect, verdict) = match has_moved {
            true => ("parameter order", Verdict::Breaking),
            false => ("parameter names", Verdict::Cosmetic),
        };
        let list = |names: &[String]| format!("({})", names.join(", "));
        self.compare(at, &aspect, &list(old), &list(new), verdict);
    }

    pub(super) fn listed_types(&mut self) {
        let place = |listed: &'a Listed| Place { via: None, step: Step::Listed(&listed.ty) };
        let key = |listed: &'a Listed| listed.c_name.as_ref().ok_or(&listed.ty);
        for found in matches(&self.old.listed, &self.new.listed, key) {
            match found {
                Match::Both(old, new) => {
                    self.ty(place(old), &"type", &old.ty, &new.ty);
                    self.docs(place(old), &old.docs, &new.docs);
                }
                Match::Added(new) => self.added(place(new), "listing", new, Verdict::Compatible),
                Match::Removed(old) => {
                    let remains = matches!(&old.ty, Type::Named(name)
                        if old.c_name.is_none() && self.new.definitions.find(name).is_some());
                    let verdict = if remains { Verdict::Compatible } else { Verdict::Breaking };
                    self.report(place(old), &"listing", Some(old.to_string()), None, verdict);
                }
            }
        }
    }
}
