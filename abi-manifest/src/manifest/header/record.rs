//! Structs, unions and enums with fields, laid out so that C puts each field where Rust does.

use super::items::{Item, Scope};
use super::names::{self, Name, snake_case};
use super::text;
use crate::manifest::docs::{Docs, NO_DOCS};
use crate::manifest::model::{Definition, Field, Kind, Variant};
use crate::manifest::prelude::*;
use crate::manifest::put;
use crate::manifest::types::{Int, Scalar, Type};
use std::collections::HashSet;

const IF_GCC: &str = "#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ >= 8";

pub(super) struct Record {
    pub source: String,
    pub assertions: String,
}

pub(in crate::manifest) struct Member<'a> {
    pub name: String,
    pub docs: &'a Docs,
    /// A comment to end its line with.
    note: &'static str,
    /// From the start of the outermost record.
    pub offset: u64,
    pub size: u64,
    /// What C gives it unasked.
    pub align: u64,
    pub shape: Shape<'a>,
}

pub(in crate::manifest) enum Shape<'a> {
    Value(&'a Type),
    /// The last member of a struct, and of no size.
    Tail(&'a Type),
    Tag,
    Nested(&'static str, Vec<Member<'a>>),
}

pub(in crate::manifest) fn keyword(definition: &Definition) -> &'static str {
    match definition.kind {
        Kind::Union | Kind::Enum { inline: true, .. } => "union",
        _ => "struct",
    }
}

impl Scope<'_> {
    pub(super) fn record(&self, item: &Item<'_>) -> Result<Record, String> {
        let definition = &*item.definition;
        let members = self.members_of(definition);
        let (end, natural_align) = extent(&members);
        if end.next_multiple_of(definition.align) != definition.size {
            return Err(format!("no C layout of its fields has the size {}", definition.size));
        }

        let tag_name = item.tag_name();
        let mut mentioned = HashSet::from([tag_name.cxx.clone()]);
        for field in definition.all_fields() {
            self.mentions(&field.ty, &mut mentioned);
            let aliases = self.aliases_in(&field.docs).into_iter();
            mentioned.extend(aliases.map(|alias| self.items[alias].name.cxx.clone()));
        }
        let mut writer = Writer {
            scope: self,
            item,
            tag_name,
            mentioned,
            record: Record { source: String::new(), assertions: String::new() },
        };
        // `#pragma pack` takes no more than 16, and is only needed where it lowers an alignment.
        let packed = definition.packed.filter(|&packed| {
            definition.fields.iter().any(|field| self.manifest.align_of(&field.ty) > packed)
                || packed <= 16
        });
        // Rust packs a `repr(align)` type that is in an array or an enum, and gcc warns of that.
        let packs_aligned = definition.fields.iter().any(|field| {
            self.manifest.align_of(&field.ty) > definition.align
                && self.passing.has_raised_alignment(&field.ty)
        });
        let out = &mut writer.record.source;
        if packs_aligned {
            put!(out, "{IF_GCC}\n#pragma GCC diagnostic push");
            put!(out, "#pragma GCC diagnostic ignored \"-Wpacked-not-aligned\"\n#endif");
        }
        match packed {
            Some(17..) => return Err("C cannot pack to more than 16 bytes".into()),
            Some(packed) => put!(out, "#pragma pack(push, {packed})"),
            None => {}
        }
        *out += &text::docs("", &definition.docs);
        // On the type and not on a member, which would change how AArch64 passes it.
        let aligned = aligned(definition.align, natural_align);
        put!(out, "{} {aligned}{} {{", keyword(definition), item.name);
        writer.write(keyword(definition), &members, "", 1)?;
        put!(writer.record.source, "}};{}", packed.map_or("", |_| "\n#pragma pack(pop)"));
        if packs_aligned {
            put!(writer.record.source, "{IF_GCC}\n#pragma GCC diagnostic pop\n#endif");
        }
        Ok(writer.record)
    }

    pub(in crate::manifest) fn members_of<'d>(
        &self,
        definition: &'d Definition,
    ) -> Vec<Member<'d>> {
        match definition.kind {
            Kind::Enum { tag, inline } => self.enum_members(definition, tag, inline),
            Kind::Struct => {
                let tail = definition.fields.last().and_then(|last| self.tail(definition, last));
                self.members(definition, &definition.fields).chain(tail).collect()
            }
            _ => self.members(definition, &definition.fields).collect(),
        }
    }

    /// Leaves out fields of size 0, which C lacks.
    fn members<'d>(
        &self,
        owner: &Definition,
        fields: &'d [Field],
    ) -> impl Iterator<Item = Member<'d>> {
        fields.iter().map(|field| self.member(owner, field)).filter(|member| member.size > 0)
    }

    fn member<'d>(&self, owner: &Definition, field: &'d Field) -> Member<'d> {
        Member {
            name: field.name.clone(),
            docs: &field.docs,
            note: super::growth::note(owner, field),
            offset: field.offset,
            size: self.manifest.size_of(&field.ty),
            align: self.manifest.align_of(&field.ty).min(owner.align),
            shape: Shape::Value(&field.ty),
        }
    }

    fn tail<'d>(&self, owner: &Definition, last: &'d Field) -> Option<Member<'d>> {
        let Type::Flexible(element) = &last.ty else { return None };
        let tail = Member { shape: Shape::Tail(element), ..self.member(owner, last) };
        (self.manifest.size_of(element) > 0).then_some(tail)
    }

    fn enum_members<'d>(&self, owner: &'d Definition, tag: Int, inline: bool) -> Vec<Member<'d>> {
        let ty = Type::Scalar(Scalar::Int(tag));
        let (size, align) = (self.manifest.size_of(&ty), self.manifest.align_of(&ty));
        let tag = || Member {
            name: "tag".into(),
            docs: &NO_DOCS,
            note: "",
            offset: 0,
            size,
            align,
            shape: Shape::Tag,
        };
        let payload_offset = owner.all_fields().map(|field| field.offset).min().unwrap_or(0);
        let variant = |variant: &'d Variant| {
            let name = snake_case(&variant.name);
            let mut fields: Vec<_> = self.members(owner, &variant.fields).collect();
            match (fields.as_slice(), variant.fields.as_slice()) {
                ([], _) => None,
                _ if inline => {
                    fields.insert(0, tag());
                    Some(nested(name, "struct", 0, fields))
                }
                (_, [only]) if only.name == "0" => fields.pop().map(|only| Member { name, ..only }),
                _ => Some(nested(name, "struct", payload_offset, fields)),
            }
        };
        let variants: Vec<_> = owner.variants.iter().filter_map(variant).collect();
        let mut members = vec![tag()];
        if inline || variants.is_empty() {
            members.extend(variants);
        } else {
            members.push(nested("payload".into(), "union", payload_offset, variants));
        }
        members
    }

    /// Collects the names of the types that a declaration of `ty` spells out.
    fn mentions(&self, ty: &Type, names: &mut HashSet<String>) {
        match self.item_of(ty) {
            Some(item) => drop(names.insert(self.items[item].name.cxx.clone())),
            None => ty.parts().into_iter().for_each(|part| self.mentions(part, names)),
        }
    }
}

fn nested<'a>(
    name: String,
    keyword: &'static str,
    offset: u64,
    members: Vec<Member<'a>>,
) -> Member<'a> {
    let (end, align) = extent(&members);
    let shape = Shape::Nested(keyword, members);
    Member { name, docs: &NO_DOCS, note: "", offset, size: end - offset, align, shape }
}

/// Where the last of the members ends, and the greatest of their alignments.
fn extent(members: &[Member<'_>]) -> (u64, u64) {
    members.iter().fold((0, 1), |(end, align), member| {
        (end.max(member.offset + member.size), align.max(member.align))
    })
}

fn aligned(wanted: u64, natural: u64) -> String {
    if wanted > natural { format!("ABI_ALIGNED({wanted}) ") } else { String::new() }
}

struct Writer<'a> {
    scope: &'a Scope<'a>,
    item: &'a Item<'a>,
    tag_name: Name,
    /// In C++, a member may not hide a type that its class uses.
    mentioned: HashSet<String>,
    record: Record,
}

impl Writer<'_> {
    /// Writes the members of a struct or union that is `depth` deep and reached by `path`.
    fn write(
        &mut self,
        keyword: &str,
        members: &[Member<'_>],
        path: &str,
        depth: usize,
    ) -> Result<(), String> {
        let Self { scope, item, .. } = *self;
        let indent = "    ".repeat(depth);
        let wanted: Vec<_> = members.iter().map(|member| member.name.clone()).collect();
        let is_macro = |name: &str| scope.macros.contains(name);
        let names = names::locals(&wanted, is_macro, |name| self.mentioned.contains(name));
        let start = members.first().filter(|_| depth > 1).map_or(0, |first| first.offset);
        let mut free = 0;
        for (member, name) in members.iter().zip(names) {
            let aligned =
                aligned(self.alignment(member, free, start)?, self.sure_alignment(member));
            if keyword == "struct" {
                free = member.offset + member.size - start;
            }
            let (name, path) = (name.to_string(), format!("{path}{name}"));
            put!(
                self.record.assertions,
                "ABI_ASSERT_OFFSET({}, {path}, {});",
                item.type_name(),
                member.offset
            );
            self.record.source += &text::docs(&indent, member.docs);
            self.record.source += &format!("{indent}{aligned}");
            let declaration = match &member.shape {
                Shape::Value(ty) => scope.declare_as(ty, member.docs.spelling(), false, &name)?,
                Shape::Tag => format!("{} {name}", self.tag_name),
                // A struct with a true flexible array member cannot be part of another.
                Shape::Tail(element) if scope.embedded.contains(&item.definition.name) => {
                    scope.declare(element, false, &format!("{name}[0]"))?
                }
                Shape::Tail(element) => scope.declare(element, false, &format!("{name}[]"))?,
                Shape::Nested(keyword, members) => {
                    put!(self.record.source, "{keyword} {{");
                    self.write(keyword, members, &format!("{path}."), depth + 1)?;
                    format!("{indent}}} {name}")
                }
            };
            put!(self.record.source, "{declaration};{}", member.note);
        }
        Ok(())
    }

    /// On 32-bit x86, gcc aligns a record of 8 bytes to 4 even if it holds a 64-bit atomic, unless
    /// the member's alignment is spelt out.
    fn sure_alignment(&self, member: &Member<'_>) -> u64 {
        let narrow = self.scope.manifest.target.pointer_bits == 32;
        let leaf = matches!(member.shape, Shape::Value(_) | Shape::Tail(_));
        if narrow && leaf && member.align == 8 && member.size <= 8 { 4 } else { member.align }
    }

    /// The least alignment that moves a member from `free` to its place, both counted from `start`.
    /// It is above the member's own where Rust has an aligned field of size 0 before it.
    fn alignment(&self, member: &Member<'_>, free: u64, start: u64) -> Result<u64, String> {
        core::iter::successors(Some(member.align), |align| Some(align * 2))
            .take_while(|&align| align <= self.item.definition.align)
            .find(|&align| start + free.next_multiple_of(align) == member.offset)
            .ok_or_else(|| format!("C cannot put `{}` at {}", member.name, member.offset))
    }
}
