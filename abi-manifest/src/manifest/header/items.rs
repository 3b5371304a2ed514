//! Everything that a header declares at file scope, and its name there.

use super::names::{Name, abi_macro};
use crate::manifest::docs::{CName, Docs};
use crate::manifest::growth::{Growth, Presence};
use crate::manifest::model::{Definition, Field, Kind, Line, Variant};
use crate::manifest::parse::is_identifier;
use crate::manifest::passing::Passing;
use crate::manifest::prelude::*;
use crate::manifest::types::{Argument, Named, Number, PointerKind, Type};
use crate::manifest::{HeaderError, Manifest};
use alloc::borrow::Cow;
use std::collections::{HashMap, HashSet};

const GC_HEADER_SIZE: u64 = 24;
const GC_HEADER_ALIGN: u64 = 8;

/// A C type: a definition of the manifest, the object behind a `gc` pointer, or an alias.
pub(in crate::manifest) struct Item<'a> {
    pub name: Name,
    /// `struct`, `union` or `enum`, where C knows the name only as a tag.
    pub keyword: Option<&'static str>,
    /// How the manifest spells it, for messages.
    pub label: String,
    pub definition: Cow<'a, Definition>,
}

pub(in crate::manifest) struct Scope<'a> {
    pub manifest: &'a Manifest,
    pub passing: Passing<'a>,
    /// The manifest's definitions come first, at their own positions.
    pub items: Vec<Item<'a>>,
    /// Items by the type that a `gc` pointer points at.
    objects: HashMap<&'a Type, usize>,
    /// Items by the name that an alias has in spellings.
    aliases: HashMap<&'a str, Vec<usize>>,
    /// Definitions that are part of another, or of an array.
    pub embedded: HashSet<&'a Named>,
    chosen_names: HashMap<&'a Named, &'a str>,
    /// How a symbol starts, and how its name in C starts instead.
    prefixes: &'a [(String, String)],
    /// Every name at file scope, and what has it.
    pub owners: HashMap<String, String>,
    pub macros: HashSet<String>,
    pub type_names: HashSet<String>,
}

impl<'a> Scope<'a> {
    pub(in crate::manifest) fn new(
        manifest: &'a Manifest,
        guard: &str,
        prefixes: &'a [(String, String)],
    ) -> Result<Self, HeaderError> {
        let mut scope = Self {
            manifest,
            passing: Passing::new(manifest),
            items: Vec::new(),
            objects: HashMap::new(),
            aliases: HashMap::new(),
            embedded: HashSet::new(),
            chosen_names: HashMap::new(),
            prefixes,
            owners: HashMap::new(),
            macros: HashSet::new(),
            type_names: HashSet::new(),
        };
        scope.collect_items();
        scope.claim_names(guard)?;
        Ok(scope)
    }

    /// The item that a named type is, or that a `gc` pointer points at.
    pub(in crate::manifest) fn item_of(&self, ty: &Type) -> Option<usize> {
        match ty {
            Type::Named(name) => Some(self.manifest.definitions.position(name)),
            Type::Gc(value) => Some(self.objects[&**value]),
            _ => None,
        }
    }

    pub(super) fn aliases_named(&self, name: &str) -> &[usize] {
        self.aliases.get(name).map_or(&[], Vec::as_slice)
    }

    /// The aliases that a declaration may be written with.
    pub(super) fn aliases_in(&self, docs: &Docs) -> Vec<usize> {
        let words = docs.spelling().words().into_iter();
        words.flat_map(|word| self.aliases_named(word)).copied().collect()
    }

    /// Whether something at file scope has the name.
    pub(in crate::manifest) fn is_taken(&self, name: &str) -> bool {
        self.owners.contains_key(name)
    }

    /// The name in C of an exported function or static.
    pub(super) fn export_name(&self, symbol: &str) -> Result<Name, HeaderError> {
        let mut prefixes = self.prefixes.iter();
        match prefixes.find_map(|(old, new)| Some(format!("{new}{}", symbol.strip_prefix(old)?))) {
            None => Ok(Name::global(symbol)),
            Some(name) if is_identifier(&name) => Ok(Name::global(&name)),
            Some(name) => {
                Err(HeaderError::new(symbol, format!("its new name, `{name}`, is no identifier")))
            }
        }
    }

    fn collect_items(&mut self) {
        let manifest = self.manifest;
        let mut aliases = Vec::new();
        for listed in &manifest.listed {
            match (&listed.ty, listed.c_name.as_deref()) {
                (_, None) => {}
                (Type::Named(named), Some(name))
                    if listed.docs.alias().is_none()
                        && *self.chosen_names.entry(named).or_insert(name) == name => {}
                (_, Some(name)) => aliases.push((listed, name)),
            }
        }
        for definition in manifest.definitions.iter() {
            let (name, label) = (self.stem(&definition.name), definition.name.to_string());
            let name = match definition.docs.header() {
                Some(_) => Name { c: name.clone(), cxx: name },
                None => Name::global(&name),
            };
            let is_chosen = self.chosen_names.contains_key(&definition.name);
            let keyword = definition.docs.c_name().and_then(|it| it.keyword.filter(|_| !is_chosen));
            self.items.push(Item { name, keyword, label, definition: Cow::Borrowed(definition) });
        }
        for (listed, name) in aliases {
            if let Some(spelt) = listed.docs.alias() {
                // `type Point = other::Point` needs no typedef.
                if matches!(listed.ty, Type::Named(_))
                    && self.item_of(&listed.ty).is_some_and(|it| self.items[it].type_name() == name)
                {
                    continue;
                }
                self.aliases.entry(spelt).or_default().push(self.items.len());
            }
            let mut alias = synthetic(name, Kind::Transparent, listed.docs.clone());
            (alias.size, alias.align) =
                (manifest.size_of(&listed.ty), manifest.align_of(&listed.ty));
            let docs = listed.docs.clone();
            alias.fields.push(Field { docs, ..field("0", 0, listed.ty.clone(), None) });
            self.push_synthetic(format!("{} as {name}", listed.ty), alias);
        }
        for field in manifest.definitions.iter().flat_map(Definition::all_fields) {
            self.embedded.extend(field.ty.embedded());
            self.collect_objects(&field.ty);
        }
        let signatures = manifest.functions.iter().flat_map(|function| function.signature.types());
        let statics = manifest.statics.iter().map(|data| &data.ty);
        let listed = manifest.listed.iter().map(|listed| &listed.ty);
        let constants = manifest.constants.iter().map(|constant| &constant.ty);
        for ty in signatures.chain(statics).chain(listed).chain(constants) {
            self.collect_objects(ty);
        }
    }

    fn push_synthetic(&mut self, label: String, definition: Definition) {
        let name = Name::global(&definition.name.name);
        self.items.push(Item { name, keyword: None, label, definition: Cow::Owned(definition) });
    }

    fn collect_objects(&mut self, ty: &'a Type) {
        match ty {
            // An argument is only part of a name.
            Type::Named(_) => return,
            Type::Array(element, _) | Type::Flexible(element) => {
                self.embedded.extend(element.embedded());
            }
            Type::Gc(value) if !self.objects.contains_key(&**value) => {
                self.objects.insert(value, self.items.len());
                self.push_synthetic(ty.to_string(), self.object(value));
            }
            _ => {}
        }
        for part in ty.parts() {
            self.collect_objects(part);
        }
    }

    /// The struct that `gc(value)` points at.
    fn object(&self, value: &Type) -> Definition {
        let manifest = self.manifest;
        let docs = Docs::line(format!("A collected `{value}`."));
        let mut object = synthetic(&format!("Gc_{}", self.mangle(value)), Kind::Opaque, docs);
        if *value != Type::Str && !manifest.has_layout(value) {
            return object;
        }
        let header = Type::Array(Box::new(Type::BYTE), GC_HEADER_SIZE);
        object.fields.push(field("header", 0, header, Some("Belongs to the collector.")));
        let (name, ty) = match value {
            Type::Str => ("bytes", Type::Flexible(Box::new(Type::BYTE))),
            Type::Flexible(_) => ("items", value.clone()),
            _ => ("value", value.clone()),
        };
        let mut end = GC_HEADER_SIZE;
        if let Type::Flexible(_) = ty {
            object.fields.push(field("len", end, Type::int(false, 64), None));
            end += 8;
        }
        let offset = end.next_multiple_of(manifest.align_of(&ty));
        object.kind = Kind::Struct;
        object.align = manifest.align_of(&ty).max(GC_HEADER_ALIGN);
        object.size = (offset + manifest.size_of(&ty)).next_multiple_of(object.align);
        object.fields.push(field(name, offset, ty, None));
        object
    }

    /// `Pair_u8_u32` for `Pair<u8, u32>`, unless the manifest chooses a name.
    fn stem(&self, named: &Named) -> String {
        if let Some(&name) = self.chosen_names.get(named) {
            return name.into();
        }
        let arguments = named.arguments.iter().map(|argument| match argument {
            Argument::Type(ty) => format!("_{}", self.mangle(ty)),
            Argument::Const(number) => format!("_{number}").replace('-', "minus"),
        });
        let given = self.manifest.definitions.of(named).docs.c_name();
        arguments.fold(given.map_or(&named.name, |it| &it.name).clone(), |stem, argument| {
            stem + &argument
        })
    }

    pub(in crate::manifest) fn mangle(&self, ty: &Type) -> String {
        let prefix: Cow<'_, str> = match ty {
            Type::Named(named) => return self.stem(named),
            Type::Scalar(scalar) => return scalar.to_string().replace('(', "_").replace(')', ""),
            Type::Void => "void".into(),
            Type::Unit => "unit".into(),
            Type::Str => "str".into(),
            Type::Pointer(PointerKind::Const, _) => "const_ptr".into(),
            Type::Pointer(PointerKind::Mut, _) => "ptr".into(),
            Type::Pointer(PointerKind::Shared, _) => "ref".into(),
            Type::Pointer(PointerKind::Exclusive, _) => "mut".into(),
            Type::Pointer(PointerKind::NonNull, _) => "nonnull".into(),
            Type::Pointer(PointerKind::Box, _) => "box".into(),
            Type::Gc(_) => "gc".into(),
            Type::NonZero(_) => "nonzero".into(),
            Type::Atomic(_) => "atomic".into(),
            Type::Nullable(_) => "opt".into(),
            Type::Array(_, length) => format!("array{length}").into(),
            Type::Flexible(_) => "slice".into(),
            Type::Function(signature) => {
                let convention = signature.convention.as_deref().unwrap_or("").replace('-', "_");
                let variadic = if signature.variadic { "v" } else { "" };
                let never = if signature.result.is_none() { "_noreturn" } else { "" };
                format!("{convention}fn{}{variadic}{never}", signature.parameters.len()).into()
            }
        };
        ty.parts().into_iter().fold(prefix.into(), |stem, part| stem + "_" + &self.mangle(part))
    }

    /// The macros that give the ABI's version and hash, unless a constant has the name. `spell` is
    /// given the width and the digits of each.
    pub(super) fn identity_macros(
        &self,
        spell: fn(u8, String) -> String,
    ) -> impl Iterator<Item = (String, String)> {
        let Manifest { name, version, hash, constants, .. } = self.manifest;
        [("VERSION", spell(32, version.to_string())), ("HASH", spell(64, format!("{hash:#018x}")))]
            .into_iter()
            .map(|(suffix, value)| (abi_macro(name, suffix), value))
            .filter(|(name, _)| constants.iter().all(|constant| constant.name != *name))
    }
}

impl Item<'_> {
    pub(super) fn is_defined_in_rust(&self) -> bool {
        matches!(self.definition, Cow::Borrowed(_))
    }

    /// How a declaration names it.
    pub(super) fn type_name(&self) -> String {
        CName { keyword: self.keyword, name: self.name.to_string() }.to_string()
    }

    pub(in crate::manifest) fn tag_name(&self) -> Name {
        let is_variant = |name: &str| {
            let variant = name.strip_prefix(&self.name.c).and_then(|rest| rest.strip_prefix('_'));
            self.definition.variants.iter().any(|other| variant == Some(&other.name))
        };
        Name::avoiding(&format!("{}_Tag", self.name.c), is_variant, |_| false)
    }

    pub(in crate::manifest) fn enumerator(&self, variant: &Variant) -> String {
        let name = match (variant.docs.c_name(), self.definition.docs.c_prefix()) {
            (Some(given), _) => given.name.clone(),
            (None, Some(prefix)) => format!("{prefix}{}", variant.name),
            (None, None) => format!("{}_{}", self.name.c, variant.name),
        };
        Name::global(&name).cxx
    }

    /// Whether the discriminants can be the constants of a C `enum`.
    pub(in crate::manifest) fn has_int_discriminants(&self) -> bool {
        let fits = |number: Number| number.fits(true, 32);
        self.definition.kind != Kind::Transparent
            && self.definition.variants.iter().all(|variant| fits(variant.discriminant))
    }
}

fn synthetic(name: &str, kind: Kind, docs: Docs) -> Definition {
    Definition {
        name: Named { name: name.into(), arguments: Vec::new(), ordinal: 1 },
        kind,
        size: 0,
        align: 1,
        packed: None,
        growth: Growth::Fixed,
        fields: Vec::new(),
        variants: Vec::new(),
        docs,
        line: Line::default(),
    }
}

fn field(name: &str, offset: u64, ty: Type, doc: Option<&str>) -> Field {
    let docs = doc.map(Docs::line).unwrap_or_default();
    Field { name: name.into(), offset, ty, presence: Presence::Always, docs, line: Line::default() }
}
