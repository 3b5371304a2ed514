//! Records for languages that have no attribute for alignment, and so spell out padding.

use super::api::Api;
use crate::manifest::header::{Member, Shape, keyword};
use crate::manifest::model::Definition;
use crate::manifest::prelude::*;

/// A struct or a union: a whole definition, or a part of an enum.
pub(super) struct Record<'m, 'd> {
    /// A union of one member counts as a struct, which more tools can pass by value.
    pub is_union: bool,
    pub members: &'m [Member<'d>],
    /// Members have their offsets from the start of the definition, as has this.
    pub offset: u64,
    pub size: u64,
    pub align: u64,
}

pub(super) enum Slot<'m, 'd> {
    Member(&'m Member<'d>),
    /// This many bytes.
    Padding(u64),
    /// An array with no elements, of a scalar that has this alignment, or as much as there is.
    Aligner(u64),
}

impl<'d> Record<'_, 'd> {
    pub(super) fn nested<'m>(&self, member: &'m Member<'d>) -> Record<'m, 'd> {
        let Shape::Nested(keyword, members) = &member.shape else { unreachable!() };
        let Member { offset, size, align, .. } = *member;
        let is_union = *keyword == "union" && members.len() > 1;
        Record { is_union, members, offset, size: size.next_multiple_of(align), align }
    }
}

impl Api<'_> {
    pub(super) fn members<'d>(&self, definition: &'d Definition) -> Vec<Member<'d>> {
        self.scope.members_of(definition)
    }

    pub(super) fn record<'m, 'd>(
        &self,
        definition: &Definition,
        members: &'m [Member<'d>],
    ) -> Record<'m, 'd> {
        let Definition { size, align, .. } = *definition;
        Record { is_union: keyword(definition) == "union", members, offset: 0, size, align }
    }

    /// Whether packing has lowered the member's alignment.
    pub(super) fn is_packed(&self, member: &Member<'_>) -> bool {
        matches!(member.shape, Shape::Value(ty) | Shape::Tail(ty)
            if self.manifest.align_of(ty) > member.align)
    }

    /// What to declare so that each member, which has `align_of`, lands where Rust has it.
    pub(super) fn slots<'m, 'd>(
        &self,
        record: &Record<'m, 'd>,
        align_of: impl Fn(&Member<'d>) -> u64,
    ) -> Vec<Slot<'m, 'd>> {
        // No scalar is more aligned than this on every target.
        let certain = |align: u64| align.min(self.manifest.target.pointer_size());
        let mut slots = Vec::new();
        if record.members.iter().all(|member| certain(align_of(member)) < record.align) {
            slots.extend((record.align > 1).then_some(Slot::Aligner(record.align)));
        }
        let mut end = 0_u64;
        for member in record.members {
            let offset = member.offset - record.offset;
            if !record.is_union && end.next_multiple_of(certain(align_of(member))) < offset {
                slots.push(Slot::Padding(offset - end));
            }
            let is_nested = matches!(member.shape, Shape::Nested(..));
            end =
                end.max(offset + if is_nested { record.nested(member).size } else { member.size });
            slots.push(Slot::Member(member));
        }
        if end.next_multiple_of(certain(record.align)) < record.size {
            slots.push(Slot::Padding(record.size - if record.is_union { 0 } else { end }));
        }
        slots
    }
}
