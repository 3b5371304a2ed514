//! Reads a descriptor.

use super::canonical::spell;
use super::descriptor::{Body, Definition, FieldLayout, PointerKind, Shape, TypeLayout, Variant};
use core::fmt;

/// What sort of type a [`TypeLayout`] describes, as C sees it.
///
/// `Option`, `NonZero`, atomics, cells and `repr(transparent)` wrappers have the kind of their contents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A signed integer.
    Signed,
    /// An unsigned integer.
    Unsigned,
    /// `f32` or `f64`.
    Float,
    /// `bool`.
    Bool,
    /// Rust's `char`, or C's: the size tells which.
    Char,
    /// A pointer, a reference, a `Box` or a `Gc`.
    Pointer,
    /// A function pointer.
    Function,
    /// An array, of fixed length or flexible.
    Array,
    /// A struct.
    Struct,
    /// A union.
    Union,
    /// An enum.
    Enum,
    /// `c_void`, or a type declared `#[abi(opaque)]`.
    Opaque,
    /// `()` or a marker with no size.
    Unit,
    /// The result of a function that does not return.
    Never,
}

impl TypeLayout {
    /// The name of a primitive or a derived type, without generic arguments. Empty for the others.
    #[must_use]
    pub const fn name(&self) -> &'static str {
        match self.shape {
            Shape::Primitive(name, _) => name,
            Shape::Named(link) => link.get().name,
            _ => "",
        }
    }

    /// The whole type as a manifest writes it, such as `?gc(Pair<u32>)`.
    #[must_use]
    pub fn spelling(&self) -> impl fmt::Display {
        fmt::from_fn(|f| f.pad(spell(self).as_str()))
    }

    /// The size in bytes.
    #[must_use]
    pub const fn size(&self) -> usize {
        self.size
    }

    /// The alignment in bytes.
    #[must_use]
    pub const fn align(&self) -> usize {
        self.align
    }

    /// What sort of type this is.
    #[must_use]
    pub const fn kind(&self) -> Kind {
        match self.unwrapped().shape {
            Shape::Primitive(_, kind) => kind,
            Shape::Pointer(..) => Kind::Pointer,
            Shape::Function(_) => Kind::Function,
            Shape::Array(..) | Shape::Flexible(_) => Kind::Array,
            Shape::Named(link) => match link.get().body {
                Body::Struct { .. } => Kind::Struct,
                Body::Union { .. } => Kind::Union,
                Body::Enum { .. } => Kind::Enum,
                Body::Transparent { .. } => Kind::Unit,
                Body::Opaque => Kind::Opaque,
            },
            _ => Kind::Opaque,
        }
    }

    /// The fields of a struct or a union, as declared. Empty for other types.
    #[must_use]
    pub const fn fields(&self) -> &'static [FieldLayout] {
        match self.definition() {
            None | Some(Definition { body: Body::Enum { .. }, .. }) => &[],
            Some(definition) => definition.fields,
        }
    }

    /// The integer at offset 0 of an enum, which holds its discriminant.
    #[must_use]
    pub const fn tag(&self) -> Option<&'static TypeLayout> {
        match self.definition() {
            Some(Definition { body: Body::Enum { tag, .. }, .. }) => Some(tag),
            _ => None,
        }
    }

    /// The variants of an enum, as declared. Empty for other types.
    pub fn variants(&self) -> impl Iterator<Item = VariantLayout> + use<> {
        self.definition().into_iter().flat_map(|definition| {
            let variants = match definition.body {
                Body::Enum { variants, .. } => variants,
                _ => &[],
            };
            variants.iter().map(|variant| VariantLayout {
                name: variant.name,
                discriminant: variant.discriminant,
                fields: definition.fields_of(variant),
            })
        })
    }

    /// What a pointer points at.
    #[must_use]
    pub const fn pointee(&self) -> Option<&'static TypeLayout> {
        match self.unwrapped().shape {
            Shape::Pointer(_, pointee) => Some(pointee),
            _ => None,
        }
    }

    /// The element type of an array.
    #[must_use]
    pub const fn element(&self) -> Option<&'static TypeLayout> {
        match self.unwrapped().shape {
            Shape::Array(element, _) | Shape::Flexible(element) => Some(element),
            _ => None,
        }
    }

    /// Whether all zeroes is a valid value of the type, so that C may allocate one.
    ///
    /// It is for numbers, raw pointers, `Option`s, and aggregates of those. An enum needs a variant
    /// numbered 0 whose fields qualify. An opaque type never does, nor a field marked
    /// `#[abi(remote)]`, whose mirror may hide a part.
    #[must_use]
    pub const fn is_zeroable(&self) -> bool {
        match self.shape {
            _ if self.opaque => false,
            Shape::Primitive(..) | Shape::Optional(_) | Shape::Atomic(_) => true,
            Shape::Pointer(kind, _) => matches!(kind, PointerKind::Const | PointerKind::Mut),
            Shape::Array(_, 0) => true,
            Shape::Array(element, _) | Shape::Flexible(element) => element.is_zeroable(),
            Shape::Named(link) => link.get().is_zeroable(),
            Shape::NonZero(_) | Shape::Function(_) | Shape::Constant(_) | Shape::Unreached => false,
        }
    }

    /// Whether a `Gc` lies within the value itself.
    pub(crate) fn holds_gc(&self) -> bool {
        match self.shape {
            Shape::Pointer(kind, _) => matches!(kind, PointerKind::Gc),
            Shape::Optional(inner) | Shape::Array(inner, 1..) | Shape::Flexible(inner) => {
                inner.holds_gc()
            }
            Shape::Named(link) => link.get().fields.iter().any(|field| field.ty.holds_gc()),
            _ => false,
        }
    }

    /// Whether any part of the value itself can be written through a shared reference.
    pub(crate) const fn holds_cell(&self) -> bool {
        match self.shape {
            _ if self.writable => true,
            Shape::Array(element, _) => element.holds_cell(),
            Shape::Named(link) => {
                let mut fields = link.get().fields;
                while let [field, rest @ ..] = fields {
                    if field.ty.holds_cell() {
                        return true;
                    }
                    fields = rest;
                }
                false
            }
            _ => false,
        }
    }

    /// The type without the wrappers that C does not see.
    const fn unwrapped(&self) -> &TypeLayout {
        if let Shape::Optional(inner) | Shape::NonZero(inner) | Shape::Atomic(inner) = self.shape {
            return inner.unwrapped();
        }
        if let Some(&Definition { body: Body::Transparent { .. }, mut fields, .. }) =
            self.definition()
        {
            while let [field, rest @ ..] = fields {
                if field.ty.size > 0 {
                    return field.ty.unwrapped();
                }
                fields = rest;
            }
        }
        self
    }
}

impl Definition {
    pub(crate) const fn fields_of(&self, variant: &Variant) -> &'static [FieldLayout] {
        self.fields.split_at(variant.end).0.split_at(variant.start).1
    }

    const fn is_zeroable(&self) -> bool {
        let mut fields = self.fields;
        if let Body::Enum { mut variants, .. } = self.body {
            fields = loop {
                match variants {
                    [variant, ..] if variant.discriminant == 0 => break self.fields_of(variant),
                    [_, rest @ ..] => variants = rest,
                    [] => return false,
                }
            };
        }
        // All fields of a union must qualify: a tag beside it may say which one is read.
        while let [field, rest @ ..] = fields {
            if field.is_remote || !field.ty.is_zeroable() {
                return false;
            }
            fields = rest;
        }
        true
    }
}

impl FieldLayout {
    /// The name, after any `rename`. The fields of a tuple are `0`, `1` and so on.
    #[must_use]
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The offset in bytes from the start of the whole struct, union or enum.
    #[must_use]
    pub const fn offset(&self) -> usize {
        self.offset
    }

    /// The size of the field's type.
    #[must_use]
    pub const fn size(&self) -> usize {
        self.ty.size
    }

    /// The alignment of the field's type. A packed struct may not honour it.
    #[must_use]
    pub const fn align(&self) -> usize {
        self.ty.align
    }

    /// The field's type.
    #[must_use]
    pub const fn ty(&self) -> &'static TypeLayout {
        self.ty
    }
}

/// One variant of an enum.
#[derive(Clone, Copy, Debug)]
pub struct VariantLayout {
    name: &'static str,
    discriminant: i128,
    fields: &'static [FieldLayout],
}

impl VariantLayout {
    /// The name, after any `rename`.
    #[must_use]
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The value of the tag, cast to `i128`.
    #[must_use]
    pub const fn discriminant(&self) -> i128 {
        self.discriminant
    }

    /// The fields, as declared.
    #[must_use]
    pub const fn fields(&self) -> &'static [FieldLayout] {
        self.fields
    }
}

// Written out, since a derived `Debug` would follow pointers round a cycle.
impl fmt::Debug for TypeLayout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_struct("TypeLayout");
        out.field("name", &self.name()).field("kind", &self.kind());
        out.field("size", &self.size).field("align", &self.align).finish_non_exhaustive()
    }
}

impl fmt::Debug for FieldLayout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {}: {}", self.name, self.offset, self.ty.spelling())
    }
}
