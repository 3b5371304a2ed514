//! What clang sees of a small value when it chooses how much of a register to move.
//!
//! It looks at the value's LLVM type, in which a union is just one of its members. Where that member
//! has an `f32` and then padding, clang moves four bytes, whatever the other members keep there.

use super::Passing;
use crate::manifest::Manifest;
use crate::manifest::model::{Definition, Field, Kind};
use crate::manifest::prelude::*;
use crate::manifest::types::{Scalar, Type};
use core::array;

/// No larger value is passed in registers.
const LARGEST: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Found {
    Nothing,
    Float(u64),
    Integer(u64),
}

/// An LLVM type.
#[derive(Clone, Copy)]
struct View {
    size: u64,
    /// LLVM's own, which knows nothing of alignment attributes.
    align: u64,
    /// What clang finds at each offset. In padding and past the end, it asks the element before.
    at: [Found; LARGEST],
}

impl View {
    const EMPTY: Self = Self { size: 0, align: 1, at: [Found::Nothing; LARGEST] };

    fn scalar(found: fn(u64) -> Found, size: u64) -> Self {
        let at = array::from_fn(|offset| if offset == 0 { found(size) } else { Found::Nothing });
        Self { size, align: size, at }
    }

    fn array(self, length: u64) -> Self {
        let at = array::from_fn(|offset| self.at[offset % self.size as usize]);
        Self { size: self.size * length, at, ..self }
    }

    /// A struct of members at these offsets. It is packed, or has arrays of bytes for padding, only
    /// where LLVM's own layout would differ.
    fn record(members: &[(u64, Self)], size: u64) -> Self {
        let align = members.iter().map(|(_, member)| member.align).max().unwrap_or(1);
        let is_packed = !size.is_multiple_of(align)
            || members.iter().any(|(offset, member)| offset % member.align != 0);
        let mut record = Self { size, align: if is_packed { 1 } else { align }, ..Self::EMPTY };
        let mut put = |offset: u64, element: Self| {
            let rest = record.at.iter_mut().skip(offset as usize);
            rest.zip(element.at).for_each(|(slot, found)| *slot = found);
        };
        let mut end = 0_u64;
        for &(offset, member) in members.iter().chain([&(size, Self { align, ..Self::EMPTY })]) {
            if offset > end.next_multiple_of(if is_packed { 1 } else { member.align }) {
                put(end, Self::scalar(Found::Integer, 1).array(offset - end));
            }
            if member.size > 0 {
                put(offset, member);
            }
            end = offset + member.size;
        }
        record
    }

    /// The first of the most aligned and then largest members stands for all.
    fn union(members: impl DoubleEndedIterator<Item = Self>, size: u64) -> Self {
        let chosen = members.rev().max_by_key(|member| (member.align, member.size));
        Self::record(&[(0, chosen.unwrap_or(Self::EMPTY))], size)
    }

    /// Whether clang takes the eight bytes at `start` for one `f32`.
    fn is_one_float(&self, start: usize) -> bool {
        self.at[start] == Found::Float(4) && !matches!(self.at[start + 4], Found::Float(_))
    }
}

/// The view of every small definition.
pub(super) struct Views<'a> {
    manifest: &'a Manifest,
    definitions: Vec<View>,
}

impl<'a> Views<'a> {
    pub(super) fn new(manifest: &'a Manifest, inner_first: &[usize]) -> Self {
        let mut all = Self { manifest, definitions: vec![View::EMPTY; inner_first.len()] };
        for &position in inner_first {
            let definition = &manifest.definitions[position];
            if definition.size <= LARGEST as u64 {
                all.definitions[position] = all.of_definition(definition);
            }
        }
        all
    }

    fn of(&self, ty: &Type) -> View {
        let size = self.manifest.size_of(ty);
        match ty {
            _ if size == 0 || size > LARGEST as u64 => View::EMPTY,
            Type::Named(name) => self.definitions[self.manifest.definitions.position(name)],
            Type::Array(element, length) => self.of(element).array(*length),
            Type::Nullable(inner) => self.of(inner),
            Type::Scalar(Scalar::F32 | Scalar::F64) => View::scalar(Found::Float, size),
            _ => View::scalar(Found::Integer, size),
        }
    }

    /// Follows the declaration that the header writes.
    fn of_definition(&self, definition: &Definition) -> View {
        let Definition { size, fields, variants, .. } = definition;
        let (tag, inline) = match (definition.kind, fields.as_slice()) {
            (Kind::Enum { tag, inline }, _) => (Type::Scalar(Scalar::Int(tag)), inline),
            (Kind::Union, _) => return View::union(fields.iter().map(|f| self.of(&f.ty)), *size),
            (Kind::Transparent, [only]) => return View { size: *size, ..self.of(&only.ty) },
            _ => return View::record(&self.members(fields, 0), *size),
        };
        let tag = self.of(&tag);
        let payload = definition.all_fields().map(|field| field.offset).min();
        let start = if inline { 0 } else { payload.unwrap_or(0) };
        let align_of = |fields: &[Field]| {
            let least = if inline { tag.align } else { 1 };
            fields.iter().map(|field| self.manifest.align_of(&field.ty)).fold(least, u64::max)
        };
        let records = variants.iter().map(|variant| {
            let mut members = if inline { vec![(0, tag)] } else { Vec::new() };
            members.extend(self.members(&variant.fields, start));
            let end = members.last().map_or(0, |(offset, member)| offset + member.size);
            View::record(&members, end.next_multiple_of(align_of(&variant.fields)))
        });
        if inline {
            return View::union([tag].into_iter().chain(records), *size);
        }
        let align = variants.iter().map(|variant| align_of(&variant.fields)).fold(1, u64::max);
        let largest = records.clone().map(|record| record.size).fold(0, u64::max);
        let payload = View::union(records, largest.next_multiple_of(align));
        View::record(&[(0, tag), (start.max(tag.size), payload)], *size)
    }

    fn members(&self, fields: &[Field], start: u64) -> Vec<(u64, View)> {
        let members = fields.iter().map(|field| (field.offset - start, self.of(&field.ty)));
        members.filter(|(_, member)| member.size > 0).collect()
    }
}

impl Passing<'_> {
    /// Whether clang leaves data behind when it passes `ty` in registers.
    pub(super) fn clang_drops_float(&self, ty: &Type) -> bool {
        let Some(pieces) = self.leaves.eightbytes(ty) else { return false };
        let view = self.views.of(ty);
        // Clang widens the first register if it must, to keep the second one's data at offset 8.
        let is_second_narrow = pieces.get(1).is_some_and(|second| match view.at[8] {
            _ if second.size <= 4 => true,
            _ if second.is_float => view.is_one_float(8),
            Found::Integer(size @ ..=4) => second.used <= size,
            _ => false,
        });
        pieces.iter().zip([0, 8]).any(|(piece, start)| {
            let is_widened = start == 0 && is_second_narrow;
            piece.is_float && piece.used > 4 && view.is_one_float(start) && !is_widened
        })
    }
}
