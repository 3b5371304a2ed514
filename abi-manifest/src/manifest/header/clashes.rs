//! Gives each name at file scope one owner, and says where both are when two want one.

use super::items::Scope;
use super::names::Name;
use crate::manifest::HeaderError;
use crate::manifest::model::Kind;
use crate::manifest::prelude::*;
use crate::manifest::types::{Named, Type};
use std::collections::{HashSet, VecDeque};

impl Scope<'_> {
    pub(super) fn claim_names(&mut self, guard: &str) -> Result<(), HeaderError> {
        let manifest = self.manifest;
        let mut macros = vec![(guard.to_owned(), "the include guard".to_owned())];
        let identity = self.identity_macros(|_, digits| digits);
        macros.extend(identity.map(|(name, _)| (name.clone(), name)));
        let (mut types, mut tags, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for constant in &manifest.constants {
            let list = if self.is_macro(constant) { &mut macros } else { &mut values };
            list.push((Name::global(&constant.name).cxx, format!("const {}", constant.name)));
        }
        for item in &self.items {
            // A tag may share its name with a function, as in `struct stat`, but not with a type.
            let Name { c, cxx } = &item.name;
            let tag = Name { c: format!("tag {c}"), cxx: format!("tag {cxx}") };
            tags.push((tag, item.label.clone()));
            if item.keyword.is_none() {
                types.push((item.name.clone(), item.label.clone()));
            }
            let definition = &*item.definition;
            if matches!(definition.kind, Kind::Enum { .. })
                && manifest.bare_tag(definition).is_none()
            {
                types.push((item.tag_name(), format!("the tag of {}", item.label)));
            }
            let list = if item.has_int_discriminants() { &mut values } else { &mut macros };
            list.extend(definition.variants.iter().map(|variant| {
                (item.enumerator(variant), format!("{}::{}", item.label, variant.name))
            }));
        }
        self.macros = macros.iter().map(|(name, _)| name.clone()).collect();
        self.type_names = types.iter().map(|(name, _)| name.cxx.clone()).collect();
        let functions = manifest.functions.iter().map(|function| ("fn", &function.name));
        let statics = manifest.statics.iter().map(|data| ("static", &data.name));
        let mut exports = Vec::new();
        for (kind, symbol) in functions.chain(statics) {
            exports.push((self.export_name(symbol)?, format!("{kind} {symbol}")));
        }
        let plain = macros.into_iter().chain(values);
        let plain = plain.map(|(name, owner)| (Name { c: name.clone(), cxx: name }, owner));
        let mut all = plain.chain(types).chain(tags).chain(exports);
        all.try_for_each(|(name, owner)| self.claim(name, &owner))
    }

    fn claim(&mut self, Name { c, cxx }: Name, owner: &str) -> Result<(), HeaderError> {
        for name in (c != cxx).then_some(cxx).into_iter().chain([c]) {
            if let Some(other) = self.owners.insert(name.clone(), owner.into()) {
                let name = name.trim_start_matches("tag ");
                let mut reason = format!(
                    "its C name, `{name}`, is also that of `{other}`; \
                     rename one, with `#[abi(rename = \"..\")]` or with `as` in `abi!`"
                );
                if let (Some(first), Some(second)) = (self.route(&other), self.route(owner)) {
                    reason += &format!("; they are reached as `{first}` and as `{second}`");
                }
                return Err(HeaderError::new(owner, reason));
            }
        }
        Ok(())
    }

    /// The shortest way from an export or a listed type to the type that has this label.
    fn route(&self, label: &str) -> Option<String> {
        let manifest = self.manifest;
        let mut queue: VecDeque<(String, &Type)> = VecDeque::new();
        for function in &manifest.functions {
            queue.extend(function.signature.types().map(|ty| (function.name.clone(), ty)));
        }
        queue.extend(manifest.statics.iter().map(|data| (data.name.clone(), &data.ty)));
        queue.extend(manifest.constants.iter().map(|it| (it.name.clone(), &it.ty)));
        queue.extend(manifest.listed.iter().map(|listed| ("types".into(), &listed.ty)));
        let mut seen: HashSet<&Named> = HashSet::new();
        while let Some((mut route, ty)) = queue.pop_front() {
            if let Type::Named(name) = ty
                && seen.insert(name)
            {
                if name.to_string() == label {
                    return Some(format!("{route} -> {}", name.name));
                }
                // Whole routes would take quadratic space.
                if route.matches(" -> ").count() > 1 {
                    route = format!("{} -> ...", route.split(" -> ").next()?);
                }
                let fields = manifest.definitions.of(name).all_fields();
                queue.extend(fields.map(|it| (format!("{route} -> {name}.{}", it.name), &it.ty)));
            }
            queue.extend(ty.parts().into_iter().map(|part| (route.clone(), part)));
        }
        None
    }
}
