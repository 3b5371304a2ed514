//! What every language needs to know of a manifest: the C header's items, and facts about types.

use super::roles::{Role, present};
use super::slots::{Record, Slot};
use crate::manifest::docs::Docs;
use crate::manifest::growth::Growth;
use crate::manifest::header::{Form, Item, Name, Scope, Shape};
use crate::manifest::model::{Definition, Kind};
use crate::manifest::prelude::*;
use crate::manifest::types::{PointerKind, Scalar, Signature, Type};
use crate::manifest::{HeaderError, Manifest};

pub(super) struct Api<'a> {
    pub manifest: &'a Manifest,
    pub scope: Scope<'a>,
    /// Each item twice, after what it needs: when its name is usable, and when its size is known.
    pub steps: Vec<(usize, bool)>,
    /// Of each definition.
    contents: Vec<Contents>,
    /// What each definition that is a mere wrapper stands for, in the end.
    unwrapped: Vec<Option<&'a Type>>,
}

/// What is somewhere in the bytes of a value.
#[derive(Clone, Copy, Default)]
pub(super) struct Contents {
    pub array: bool,
    pub int128: bool,
    /// A `union` of Rust.
    pub union: bool,
    /// Members that overlap, or a layout that takes padding or packing to declare.
    pub irregular: bool,
    /// A pointer that is not an owner's.
    pub pointer: bool,
    /// Something to free. A union does not say which member is live, so it has nothing.
    pub owner: bool,
}

impl Contents {
    fn and(self, other: Self) -> Self {
        Self {
            array: self.array || other.array,
            int128: self.int128 || other.int128,
            union: self.union || other.union,
            irregular: self.irregular || other.irregular,
            pointer: self.pointer || other.pointer,
            owner: self.owner || other.owner,
        }
    }
}

impl<'a> Api<'a> {
    pub(super) fn new(manifest: &'a Manifest) -> Result<Self, HeaderError> {
        let scope = Scope::new(manifest, "", &[])?;
        let (steps, count) = (scope.steps()?, manifest.definitions.len());
        let (contents, unwrapped) = (vec![Contents::default(); count], vec![None; count]);
        let mut api = Self { manifest, scope, steps, contents, unwrapped };
        for position in manifest.definitions.inner_first().expect("the parser refuses cycles") {
            let definition = &manifest.definitions[position];
            api.contents[position] = api.contents_of(definition);
            if let Form::Typedef(only) = api.scope.form(definition)
                && definition.variants.is_empty()
                && Role::of(definition).is_none()
            {
                api.unwrapped[position] = Some(api.unwrap(&only.ty));
            }
        }
        Ok(api)
    }

    pub(super) fn items(&self) -> &[Item<'a>] {
        &self.scope.items
    }

    /// The item of a named type, or of what a `gc` pointer points at.
    pub(super) fn item_of(&self, ty: &Type) -> usize {
        self.scope.item_of(ty).expect("the type is named, or collected")
    }

    /// Looks through transparent wrappers that mean nothing more than their field.
    pub(super) fn unwrap<'t>(&self, ty: &'t Type) -> &'t Type
    where
        'a: 't,
    {
        let Type::Named(name) = ty else { return ty };
        self.unwrapped[self.manifest.definitions.position(name)].unwrap_or(ty)
    }

    pub(super) fn definition(&self, ty: &Type) -> Option<&'a Definition> {
        let Type::Named(name) = self.unwrap(ty) else { return None };
        Some(self.manifest.definitions.of(name))
    }

    pub(super) fn role(&self, ty: &Type) -> Option<Role<'a>> {
        self.definition(ty).and_then(Role::of)
    }

    /// What a pointer to `to` points at, or `None` for `void`.
    pub(super) fn pointee<'t>(&self, to: &'t Type) -> Option<&'t Type> {
        let to = if let Type::Flexible(element) = to { element } else { to };
        (matches!(self.unwrap(to), Type::Named(_)) || self.manifest.size_of(to) > 0).then_some(to)
    }

    pub(super) fn is_c_char(&self, ty: &Type) -> bool {
        matches!(self.unwrap(ty), Type::Scalar(Scalar::CChar { .. }))
    }

    /// Whether a constant of the type is a pointer to characters, and not to bytes.
    pub(super) fn is_text(&self, ty: &Type) -> bool {
        matches!(self.role(present(ty)), Some(Role::CStr))
            || matches!(present(self.unwrap(present(ty))), Type::Pointer(_, to) if self.is_c_char(to))
    }

    /// The signature of a function pointer, or of an `AbiCallback`.
    pub(super) fn callback<'t>(&self, ty: &'t Type) -> Option<&'t Signature>
    where
        'a: 't,
    {
        match (present(self.unwrap(present(ty))), self.role(ty)) {
            (Type::Function(signature), _) => Some(signature),
            (_, Some(Role::Callback(signature))) => Some(signature),
            _ => None,
        }
    }

    pub(super) fn contents(&self, ty: &Type) -> Contents {
        let none = Contents::default();
        match ty {
            Type::Named(name) => self.contents[self.manifest.definitions.position(name)],
            Type::Scalar(_) => Contents { int128: self.manifest.size_of(ty) == 16, ..none },
            Type::NonZero(inner) | Type::Atomic(inner) | Type::Nullable(inner) => {
                self.contents(inner)
            }
            Type::Array(element, 1..) => Contents { array: true, ..self.contents(element) },
            Type::Pointer(..) | Type::Gc(_) => Contents { pointer: true, ..none },
            _ => none,
        }
    }

    pub(super) fn contents_of(&self, definition: &Definition) -> Contents {
        let tag = definition.variant_type().map(|tag| Type::Scalar(Scalar::Int(tag)));
        let parts = definition.all_fields().map(|field| &field.ty).chain(&tag);
        let mut all = parts.fold(Contents::default(), |all, ty| all.and(self.contents(ty)));
        if let Form::Record = self.scope.form(definition) {
            all.irregular |= self.is_irregular(&self.record(definition, &self.members(definition)));
        }
        if definition.kind == Kind::Union {
            (all.union, all.owner) = (true, false);
        }
        if Role::of(definition).is_some_and(Role::is_owner) {
            (all.owner, all.pointer) = (true, false);
        }
        all
    }

    fn is_irregular(&self, record: &Record<'_, '_>) -> bool {
        let is_irregular = |slot: &Slot<'_, '_>| match slot {
            Slot::Member(member) => match &member.shape {
                Shape::Nested(..) => self.is_irregular(&record.nested(member)),
                _ => self.is_packed(member),
            },
            Slot::Padding(_) | Slot::Aligner(_) => true,
        };
        record.is_union || self.slots(record, |member| member.align).iter().any(is_irregular)
    }

    /// Whether a callback that has failed can return zero.
    pub(super) fn has_zero(&self, ty: Option<&Type>) -> bool {
        match ty.map(|ty| (self.unwrap(ty), self.definition(ty))) {
            None | Some((Type::Scalar(_) | Type::Nullable(_), _)) => true,
            Some((Type::Pointer(kind, _), _)) => is_raw(*kind),
            Some((_, Some(definition))) if definition.all_fields().next().is_none() => {
                definition.variants.iter().any(|variant| variant.discriminant.magnitude == 0)
            }
            Some((_, definition)) => definition.is_some_and(is_flags),
        }
    }

    pub(super) fn banner(&self) -> Vec<String> {
        let Manifest { name, version, docs, .. } = self.manifest;
        let first = format!("The {name} ABI, version {version}. Generated: do not edit.");
        let gap = (!docs.is_empty()).then(String::new);
        [first].into_iter().chain(gap).chain(docs.iter().cloned()).collect()
    }

    /// The statements of the manifest, and the hints whose change is breaking.
    pub(super) fn statements(&self) -> Vec<String> {
        let is_name =
            |line: &str| line.starts_with("//// c_name") || line.starts_with("//// c_prefix");
        let text = self.manifest.to_string();
        let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
        lines.filter(|line| !line.starts_with("///") || is_name(line)).map(str::to_owned).collect()
    }
}

pub(super) fn is_raw(kind: PointerKind) -> bool {
    matches!(kind, PointerKind::Const | PointerKind::Mut)
}

pub(super) fn is_const(kind: PointerKind) -> bool {
    matches!(kind, PointerKind::Const | PointerKind::Shared)
}

pub(super) fn is_flags(definition: &Definition) -> bool {
    definition.kind == Kind::Transparent && !definition.variants.is_empty()
}

/// Whether it may hold values that it has no name for.
pub(super) fn is_open(definition: &Definition) -> bool {
    is_flags(definition) || definition.growth == Growth::Open
}

/// The name that C gives an export, a constant or a member.
pub(super) fn c_name(wanted: &str) -> String {
    Name::global(wanted).c
}

/// The lines of a doc comment, and a note if it is deprecated.
pub(super) fn doc_lines(docs: &Docs) -> Vec<String> {
    let note = docs.deprecated().map(|note| format!("Deprecated. {note}").trim_end().to_owned());
    docs.iter().cloned().chain(note).collect()
}
