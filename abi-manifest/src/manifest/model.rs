//! The statements of a manifest, and the sizes of its types.

use super::Manifest;
use super::docs::Docs;
use super::growth::{Growth, Presence};
use super::order::{dependencies_first, sort_by};
use super::prelude::*;
use super::types::{Int, Named, Number, Scalar, Signature, Type};
use super::values::Value;
use core::{fmt, ops};
use std::collections::HashMap;

/// Where a statement was read, for messages. It takes no part in equality.
#[derive(Clone, Copy, Debug, Default, Eq)]
pub(super) struct Line(pub usize);

impl PartialEq for Line {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Target {
    pub pointer_bits: u8,
    pub big_endian: bool,
    pub line: Line,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Constant {
    pub name: String,
    pub ty: Type,
    pub value: Value,
    pub docs: Docs,
    pub line: Line,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Function {
    pub name: String,
    pub signature: Signature,
    pub parameter_names: Vec<String>,
    pub returns_twice: bool,
    pub swiftcall: bool,
    /// The library need not define it.
    pub optional: bool,
    pub docs: Docs,
    pub line: Line,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Static {
    pub name: String,
    pub mutable: bool,
    pub ty: Type,
    pub docs: Docs,
    pub line: Line,
}

/// A `type` statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Listed {
    pub ty: Type,
    pub c_name: Option<String>,
    pub docs: Docs,
    pub line: Line,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Definition {
    pub name: Named,
    pub kind: Kind,
    /// 0 for an opaque type.
    pub size: u64,
    /// 1 for an opaque type.
    pub align: u64,
    pub packed: Option<u64>,
    pub growth: Growth,
    /// Empty for an enum, whose fields are in its variants.
    pub fields: Vec<Field>,
    /// For a transparent integer, its flags.
    pub variants: Vec<Variant>,
    pub docs: Docs,
    pub line: Line,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Struct,
    Union,
    Transparent,
    Enum { tag: Int, inline: bool },
    Opaque,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Variant {
    pub name: String,
    pub discriminant: Number,
    pub fields: Vec<Field>,
    pub docs: Docs,
    pub line: Line,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Field {
    pub name: String,
    pub offset: u64,
    pub ty: Type,
    pub presence: Presence,
    pub docs: Docs,
    pub line: Line,
}

impl Constant {
    /// The value and the type, if it is a plain integer.
    pub(super) fn integer(&self) -> Option<(Number, Int)> {
        let (Type::Scalar(scalar), Value::Number(number)) = (&self.ty, &self.value) else {
            return None;
        };
        Some((*number, scalar.as_int()?))
    }
}

impl Definition {
    /// The integer that holds the values of its variants or its flags.
    pub(super) fn variant_type(&self) -> Option<Int> {
        match (self.kind, self.fields.as_slice()) {
            (Kind::Enum { tag, .. }, _) => Some(tag),
            (Kind::Transparent, [Field { ty: Type::Scalar(scalar), .. }]) => scalar.as_int(),
            _ => None,
        }
    }

    /// The fields, with those of every variant.
    pub(super) fn all_fields(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().chain(self.variants.iter().flat_map(|variant| &variant.fields))
    }
}

impl Kind {
    pub(super) fn keyword(self) -> &'static str {
        match self {
            Self::Struct => "struct",
            Self::Union => "union",
            Self::Transparent => "transparent",
            Self::Enum { .. } => "enum",
            Self::Opaque => "opaque",
        }
    }
}

/// Definitions sorted by name, with look-up in constant time.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Definitions {
    sorted: Vec<Definition>,
    positions: HashMap<Named, usize>,
}

impl Definitions {
    pub(super) fn new(mut sorted: Vec<Definition>) -> Self {
        sort_by(&mut sorted, |a, b| a.name.cmp(&b.name));
        let positions = sorted.iter().map(|definition| definition.name.clone()).zip(0..).collect();
        Self { sorted, positions }
    }

    pub(super) fn find(&self, name: &Named) -> Option<&Definition> {
        self.positions.get(name).map(|&position| &self.sorted[position])
    }

    /// The parser has checked that every name in a manifest is defined.
    pub(super) fn position(&self, name: &Named) -> usize {
        self.positions[name]
    }

    pub(super) fn of(&self, name: &Named) -> &Definition {
        &self.sorted[self.position(name)]
    }

    /// Positions, each after those of the types it embeds. The error is a type that embeds itself.
    pub(super) fn inner_first(&self) -> Result<Vec<usize>, usize> {
        dependencies_first(self.len(), |position| {
            let embedded = self[position].all_fields().filter_map(|field| field.ty.embedded());
            embedded.map(|name| self.position(name)).collect()
        })
    }
}

impl ops::Deref for Definitions {
    type Target = [Definition];

    fn deref(&self) -> &[Definition] {
        &self.sorted
    }
}

impl fmt::Debug for Definitions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.sorted.fmt(f)
    }
}

impl Target {
    pub(super) fn bits(self, int: Int) -> u8 {
        int.bits.unwrap_or(self.pointer_bits)
    }

    pub(super) fn pointer_size(self) -> u64 {
        u64::from(self.pointer_bits / 8)
    }

    pub(super) fn scalar_size(self, scalar: Scalar) -> u64 {
        match scalar {
            Scalar::Int(int) => u64::from(self.bits(int) / 8),
            Scalar::CChar { .. } | Scalar::Bool => 1,
            Scalar::F32 | Scalar::Char => 4,
            Scalar::F64 => 8,
        }
    }

    /// `isize::MAX`.
    pub(super) fn largest_size(self) -> u64 {
        (1 << (self.pointer_bits - 1)) - 1
    }
}

impl Manifest {
    /// The line of a statement that format 1 cannot say.
    pub(super) fn beyond_format_1(&self) -> Option<Line> {
        let constants = self.constants.iter().filter(|constant| constant.integer().is_none());
        let flags = self.definitions.iter().filter(|owner| owner.kind == Kind::Transparent);
        let flags = flags.flat_map(|owner| &owner.variants);
        let optional = self.functions.iter().filter(|function| function.optional);
        let growing = self.definitions.iter().filter(|owner| owner.growth != Growth::Fixed);
        (constants.map(|constant| constant.line).chain(flags.map(|flag| flag.line)))
            .chain(optional.map(|function| function.line))
            .chain(growing.map(|owner| owner.line))
            .next()
    }

    /// Saturates, but the parser has refused every type for which it would.
    pub(super) fn size_of(&self, ty: &Type) -> u64 {
        match ty {
            Type::Named(name) => self.definitions.of(name).size,
            Type::Scalar(scalar) => self.target.scalar_size(*scalar),
            Type::Void | Type::Unit | Type::Str | Type::Flexible(_) => 0,
            Type::Pointer(..) | Type::Gc(_) | Type::Function(_) => self.target.pointer_size(),
            Type::NonZero(inner) | Type::Atomic(inner) | Type::Nullable(inner) => {
                self.size_of(inner)
            }
            Type::Array(element, length) => self.size_of(element).saturating_mul(*length),
        }
    }

    /// The least alignment that the type has on a target of this width: `u64` has 4 on x86 and 8
    /// on 32-bit Arm, and a manifest does not say which it is for.
    pub(super) fn align_of(&self, ty: &Type) -> u64 {
        match ty {
            Type::Named(name) => self.definitions.of(name).align,
            Type::Void | Type::Unit | Type::Str => 1,
            Type::NonZero(inner)
            | Type::Nullable(inner)
            | Type::Array(inner, _)
            | Type::Flexible(inner) => self.align_of(inner),
            Type::Scalar(_) if self.target.pointer_bits < 64 => {
                self.size_of(ty).min(self.target.pointer_size())
            }
            _ => self.size_of(ty),
        }
    }

    /// Whether the type has a size that the other side knows.
    pub(super) fn has_layout(&self, ty: &Type) -> bool {
        match ty {
            Type::Void | Type::Str => false,
            Type::Named(name) => self.definitions.of(name).kind != Kind::Opaque,
            _ => true,
        }
    }

    /// The tag, if the definition is an enum that consists of nothing else.
    pub(super) fn bare_tag(&self, definition: &Definition) -> Option<Int> {
        let Kind::Enum { tag, .. } = definition.kind else { return None };
        (definition.size == self.target.scalar_size(Scalar::Int(tag))).then_some(tag)
    }
}
