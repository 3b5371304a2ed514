//! Structs and unions, with padding in place of the attributes that cffi does not read.

use super::Writer;
use crate::manifest::bindings::api::doc_lines;
use crate::manifest::bindings::slots::{Record, Slot};
use crate::manifest::header::{Item, Member, Shape, keyword};
use crate::manifest::prelude::*;
use crate::manifest::put;

impl Writer<'_> {
    pub(super) fn record(&mut self, item: &Item<'_>) {
        let (api, definition) = (self.api, &*item.definition);
        if definition.align > 16 {
            let align = definition.align;
            let problem = format!(
                "is aligned to {align}, which a `cdef` cannot say; allocate it with `aligned_alloc`"
            );
            self.warn("", &item.label, &problem);
        }
        put!(self.out.source, "{} {} {{", keyword(definition), self.safe(&item.name.c));
        self.members(item, &api.record(definition, &api.members(definition)), 1);
        put!(self.out.source, "}};");
    }

    fn members(&mut self, item: &Item<'_>, record: &Record<'_, '_>, depth: usize) {
        let (api, indent) = (self.api, "    ".repeat(depth));
        let wanted: Vec<_> = record.members.iter().map(|member| member.name.clone()).collect();
        let mut names = self.local_names(&wanted).into_iter();
        let slots =
            api.slots(record, |member| if api.is_packed(member) { 1 } else { member.align });
        for (index, slot) in slots.iter().enumerate() {
            let declaration = match *slot {
                Slot::Aligner(16..) => "long double _align_[0]".into(),
                Slot::Aligner(align) => format!("uint{}_t _align_[0]", align * 8),
                Slot::Padding(size) => format!("uint8_t _padding{index}_[{size}]"),
                Slot::Member(member) => {
                    self.comment(&indent, &doc_lines(member.docs));
                    let name = names.next().expect("each member has a name");
                    let is_open = index + 1 == slots.len()
                        && !api.scope.embedded.contains(&item.definition.name);
                    self.member(item, record, member, &name, depth, is_open)
                }
            };
            put!(self.out.source, "{indent}{declaration};");
        }
    }

    /// A tail that `is_open` is at the end of a struct that is part of nothing.
    fn member<'d>(
        &mut self,
        item: &Item<'_>,
        record: &Record<'_, 'd>,
        member: &Member<'d>,
        name: &str,
        depth: usize,
        is_open: bool,
    ) -> String {
        let (indent, label) = ("    ".repeat(depth), format!("{}.{}", item.label, member.name));
        match member.shape {
            Shape::Value(ty) | Shape::Tail(ty) if self.api.is_packed(member) => {
                let problem =
                    format!("is declared as bytes, since it is packed; copy a `{ty}` in or out");
                self.warn(&indent, &label, &problem);
                format!("uint8_t {name}[{}]", member.size)
            }
            Shape::Value(ty) => self.declare_stored(&indent, &label, ty, name),
            Shape::Tail(ty) => {
                self.declare(ty, false, &format!("{name}[{}]", if is_open { "" } else { "0" }))
            }
            Shape::Tag => format!("{} {name}", self.safe(&item.tag_name().c)),
            Shape::Nested(..) => {
                let nested = record.nested(member);
                put!(
                    self.out.source,
                    "{indent}{} {{",
                    if nested.is_union { "union" } else { "struct" }
                );
                self.members(item, &nested, depth + 1);
                format!("}} {name}")
            }
        }
    }
}
