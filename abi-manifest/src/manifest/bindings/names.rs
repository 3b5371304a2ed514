//! Names that are as close to those of C as a language allows, and all different.

use super::api::{Api, c_name};
use crate::manifest::model::Kind;
use crate::manifest::prelude::*;
use std::collections::HashSet;

/// One scope of names.
///
/// No name that it gives starts with two underscores, or starts and ends with one. Python reserves
/// those, and generated code takes the second form for its own.
pub(super) struct Namer<'a> {
    is_reserved: &'a dyn Fn(&str) -> bool,
    /// A name that has to change must not displace one that need not.
    asked_for: HashSet<String>,
    given: HashSet<String>,
}

impl<'a> Namer<'a> {
    pub(super) fn new(is_reserved: &'a dyn Fn(&str) -> bool, asked_for: HashSet<String>) -> Self {
        Self { is_reserved, asked_for, given: HashSet::new() }
    }

    /// Names each of `wanted`, in a scope that has nothing else.
    pub(super) fn all(is_reserved: &dyn Fn(&str) -> bool, wanted: &[String]) -> Vec<String> {
        let mut namer = Namer::new(is_reserved, wanted.iter().cloned().collect());
        wanted.iter().map(|wanted| namer.name(wanted)).collect()
    }

    /// A name for something of the ABI.
    pub(super) fn name(&mut self, wanted: &str) -> String {
        self.choose(wanted, true)
    }

    /// A name for something that generated code adds.
    pub(super) fn fresh(&mut self, wanted: &str) -> String {
        self.choose(wanted, false)
    }

    fn choose(&mut self, wanted: &str, has_asked: bool) -> String {
        let mut name = wanted.to_owned();
        loop {
            if name.starts_with("__") || (name.starts_with('_') && name.ends_with('_')) {
                name.insert(0, 'x');
            }
            let is_anothers = self.asked_for.contains(&name) && !(has_asked && name == wanted);
            if !is_anothers && !(self.is_reserved)(&name) && self.given.insert(name.clone()) {
                return name;
            }
            name.push('_');
        }
    }
}

impl Api<'_> {
    /// The C names of the types, the variants and the constants.
    pub(super) fn global_names(&self) -> HashSet<String> {
        let mut names: HashSet<_> =
            self.manifest.constants.iter().map(|constant| c_name(&constant.name)).collect();
        for item in self.items() {
            names.insert(item.name.c.clone());
            names.extend(item.definition.variants.iter().map(|variant| item.enumerator(variant)));
            if matches!(item.definition.kind, Kind::Enum { .. }) {
                names.insert(item.tag_name().c);
            }
        }
        names
    }

    /// The C names of the functions, and then those of the statics.
    pub(super) fn export_names(&self) -> Vec<String> {
        let functions = self.manifest.functions.iter().map(|function| &function.name);
        let statics = self.manifest.statics.iter().map(|data| &data.name);
        functions.chain(statics).map(|symbol| c_name(symbol)).collect()
    }
}

/// A name for each of `count` parameters, of which `names` may lack some or have `_`.
pub(super) fn parameter_names(names: &[String], count: usize) -> Vec<String> {
    let name = |at: usize| match names.get(at).map(String::as_str) {
        None | Some("_") => format!("arg{}", at + 1),
        Some(name) => name.to_owned(),
    };
    (0..count).map(name).collect()
}

pub(super) fn words(list: &'static str) -> HashSet<&'static str> {
    list.split_whitespace().collect()
}
