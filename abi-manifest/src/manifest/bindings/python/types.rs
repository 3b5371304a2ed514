//! The classes, and their layouts.

use super::kinds::Crossing;
use super::{CTYPES, Module, is_reserved_in_class, text};
use crate::manifest::bindings::api::{c_name, is_flags, is_open};
use crate::manifest::bindings::names::Namer;
use crate::manifest::bindings::roles::{Role, present};
use crate::manifest::bindings::slots::{Record, Slot};
use crate::manifest::docs::{Docs, NO_DOCS};
use crate::manifest::header::{Form, Member, Shape};
use crate::manifest::model::{Definition, Kind};
use crate::manifest::prelude::*;
use crate::manifest::put;
use crate::manifest::types::{Scalar, Type};
use std::collections::HashSet;

const CHARS: &str = "str | bytes | _Text";

/// What ctypes looks up in a record, or in its class.
const IN_RECORDS: [&str; 7] =
    ["from_address", "from_buffer", "from_buffer_copy", "from_param", "in_dll", "_obj", "_objects"];

/// What an `IntEnum` has already.
const IN_ENUMS: &str = "name value as_integer_ratio bit_count bit_length conjugate denominator \
                        from_bytes imag is_integer numerator real to_bytes";

/// A class to write: that of an item, or of a part of an enum.
struct Class<'a> {
    item: usize,
    name: &'a str,
    kind: &'a str,
    /// Those before `_Struct` or `_Union`, each with a comma.
    bases: &'a str,
    docs: &'a Docs,
    tag: Option<&'a Crossing>,
    is_variant: bool,
}

impl Module<'_> {
    pub(super) fn types(&mut self) {
        let api = self.api;
        for (index, item) in api.items().iter().enumerate() {
            match api.scope.form(&item.definition) {
                Form::Record => self.announce(index),
                Form::Incomplete => self.opaque(index),
                _ => {}
            }
        }
        for &(index, is_sized) in &api.steps {
            let definition = &*api.items()[index].definition;
            let name = self.item_names[index].clone();
            match (api.scope.form(definition), is_sized) {
                (Form::Record, true) => self.record(index),
                (Form::Typedef(only), false) if !is_flags(definition) => {
                    self.alias(index, &only.ty)
                }
                (Form::Typedef(_) | Form::Integer(_), false) => {
                    self.items[index] = Some(self.enumeration(index, &name, &definition.docs));
                }
                _ => {}
            }
        }
    }

    fn class(&mut self, name: &str, bases: &str, docs: &Docs, body: &str) {
        let docs = text::docs("    ", docs);
        let gap = if docs.is_empty() || body.is_empty() { "" } else { "\n" };
        let pass = if docs.is_empty() && body.is_empty() { "    pass\n" } else { "" };
        self.out.source += &format!("\n\nclass {name}({bases}):\n{docs}{gap}{body}{pass}");
    }

    fn opaque(&mut self, index: usize) {
        let name = self.item_names[index].clone();
        self.class(&name, "_Opaque", &self.api.items()[index].definition.docs, "");
        let kind = self.define_kind(&name, &format!("_Kind({name})"));
        self.items[index] = Some(Crossing::new(kind, &name, &name, &name));
    }

    /// Makes a record usable behind pointers and in signatures, before it has its fields.
    fn announce(&mut self, index: usize) {
        let (name, definition) =
            (self.item_names[index].clone(), &*self.api.items()[index].definition);
        let (role, text) = (Role::of(definition), format!("{name} | {CHARS}"));
        let (class, read, write) = match role {
            Some(Role::Str) => ("_StrKind", "str", CHARS),
            Some(Role::String) => ("_StringKind", &*name, &*text),
            Some(Role::Slice(_)) => ("_SliceKind", &*name, &*name),
            Some(Role::SliceMut(_)) => ("_SliceMutKind", &*name, &*name),
            Some(Role::Vec(_)) => ("_VecKind", &*name, &*name),
            Some(Role::Box) => ("_BoxKind", &*name, &*name),
            Some(Role::Callback(_)) => ("_CallbackKind", &*name, &*name),
            Some(Role::Ext(_)) => ("_ExtKind", &*name, &*name),
            Some(Role::DynBox) => ("_BoxKind", &*name, &*name),
            Some(Role::DynRef) => ("_DynRefKind", &*name, "_Object"),
            _ => ("_RecordKind", &*name, &*name),
        };
        let borrows = if self.api.contents_of(definition).pointer { ", borrows=True" } else { "" };
        let kind =
            self.define_kind(&name, &format!("{class}({name}, {}{borrows})", definition.align));
        self.items[index] = Some(Crossing::new(kind, read, write, &name));
    }

    fn alias(&mut self, index: usize, ty: &Type) {
        let (api, name) = (self.api, self.item_names[index].clone());
        let (label, definition) = (&api.items()[index].label, &*api.items()[index].definition);
        let crossing = match Role::of(definition) {
            Some(Role::CString) => {
                self.class(&name, "_OwnedCString", &definition.docs, "");
                let kind = self.define_kind(&name, &format!("_CStringKind({name})"));
                let write = format!("{name} | str | bytes");
                return self.items[index] = Some(Crossing::new(kind, &name, &write, &name));
            }
            Some(_) => {
                let kind = self.define_kind(&name, "_CString(is_const=True, is_text=True)");
                Crossing::new(kind, "str", CHARS, "_CharPointer")
            }
            None => self.crossing(ty),
        };
        let warning = self.warn_of_address("", label, ty);
        let value = match api.is_record(ty) {
            true => format!(" = {}", crossing.stored),
            false if !crossing.read.contains(['[', '|']) => format!(" = {}", crossing.read),
            false => format!(": typing.TypeAlias = {}", text::string(&crossing.read)),
        };
        self.tables += &format!("{warning}{name}{value}\n{}", text::docs("", &definition.docs));
        self.items[index] = Some(crossing);
    }

    /// A comment, if `ty` is a pointer to a function that ctypes cannot call.
    fn warn_of_address(&mut self, indent: &str, label: &str, ty: &Type) -> String {
        let Type::Function(signature) = present(ty) else { return String::new() };
        let Err(reason) = self.api.check_signature(signature, CTYPES) else { return String::new() };
        format!("{indent}# {}\n", self.out.warn(label, &format!("is only an address: {reason}")))
    }

    /// The class of an enum, a tag or flags, and a constant for each variant.
    fn enumeration(&mut self, index: usize, name: &str, docs: &Docs) -> Crossing {
        let item = &self.api.items()[index];
        let (definition, variants) = (&*item.definition, &item.definition.variants);
        let wanted: Vec<_> = variants.iter().map(|variant| variant.name.clone()).collect();
        let is_reserved =
            |name: &str| is_reserved_in_class(name) || IN_ENUMS.split(' ').any(|it| it == name);
        let (mut body, mut constants) = (String::new(), String::new());
        for (variant, member) in variants.iter().zip(Namer::all(&is_reserved, &wanted)) {
            body += &format!(
                "    {member} = {}\n{}",
                variant.discriminant,
                text::docs("    ", &variant.docs)
            );
            let constant = self.names.name(&item.enumerator(variant));
            put!(constants, "{constant} = {name}.{member}");
            self.enumerators.insert((index, variant.name.clone()), constant);
        }
        // `IntFlag` would change a negative value.
        let is_flag = is_flags(definition) && variants.iter().all(|it| !it.discriminant.negative);
        self.class(name, if is_flag { "enum.IntFlag" } else { "enum.IntEnum" }, docs, &body);
        self.tables += &constants;

        let tag = definition.variant_type().expect("it has variants, or is an enum");
        let integer = self.crossing(&Type::Scalar(Scalar::Int(tag)));
        let is_open = is_open(definition);
        let flag = if is_open { ", is_open=True" } else { "" };
        let kind = self.define_kind(name, &format!("_Enum({name}, {}{flag})", integer.kind));
        let either = format!("{name} | int");
        let read = if is_open && !is_flag { &either } else { name };
        Crossing::new(kind, read, if is_open { &either } else { name }, &integer.stored)
    }

    fn record(&mut self, index: usize) {
        let (api, name) = (self.api, self.item_names[index].clone());
        let (item, definition) = (&api.items()[index], &*api.items()[index].definition);
        let tag = matches!(definition.kind, Kind::Enum { .. }).then(|| {
            let name = self.names.name(&item.tag_name().c);
            self.enumeration(index, &name, &NO_DOCS)
        });
        let kind = self.items[index].as_ref().expect("it was announced").kind.clone();
        let aligned = if definition.align > 8 { "_Aligned, " } else { "" };
        let bases = self.bases(index, definition) + aligned;
        let (docs, tag) = (&definition.docs, tag.as_ref());
        let class = Class {
            item: index,
            name: &name,
            kind: &kind,
            bases: &bases,
            docs,
            tag,
            is_variant: false,
        };
        self.fields(&class, &api.record(definition, &api.members(definition)));

        let variants =
            definition.variants.iter().map(|it| (it.discriminant.to_string(), &it.fields));
        let mut owning = Vec::new();
        for (tag, fields) in variants.chain([("None".into(), &definition.fields)]) {
            for field in fields.iter().filter(|field| api.contents(&field.ty).owner) {
                owning.push(format!(
                    "({tag}, {}, {})",
                    field.offset,
                    self.crossing(&field.ty).kind
                ));
            }
        }
        if !owning.is_empty() && definition.kind != Kind::Union {
            put!(self.tables, "{kind}.owning = [{}]", owning.join(", "));
        }
    }

    /// Also widens the annotations of a type that Python has a counterpart for.
    fn bases(&mut self, index: usize, definition: &Definition) -> String {
        let name = self.item_names[index].clone();
        let mut crossing = self.items[index].clone().expect("it was announced");
        let base = match Role::of(definition) {
            Some(role @ (Role::Slice(element) | Role::SliceMut(element) | Role::Vec(element))) => {
                let Crossing { read, write, .. } = self.crossing(element);
                crossing.write = format!("{name} | collections.abc.Iterable[{write}]");
                format!(
                    "{}[{}]",
                    if role.is_owner() { "_Vec" } else { "_Slice" },
                    text::string(&read)
                )
            }
            Some(Role::Callback(call)) => {
                crossing.write = format!("{name} | {}", self.callable(call, 1).1);
                "_Callback".into()
            }
            Some(Role::Ext(target)) => {
                let target = self.crossing(target).read;
                (crossing.write, crossing.read) = (format!("{name} | {target}"), target);
                String::new()
            }
            Some(Role::Str) => "_Str".into(),
            Some(Role::String) => "_String".into(),
            Some(Role::Box) => "_Box".into(),
            Some(Role::DynBox) => "_DynBox".into(),
            Some(Role::DynRef) => "_Object".into(),
            _ if self.api.contents_of(definition).owner => "_Owner".into(),
            _ => return String::new(),
        };
        self.items[index] = Some(crossing);
        if base.is_empty() { base } else { base + ", " }
    }

    fn fields(&mut self, class: &Class<'_>, record: &Record<'_, '_>) {
        let api = self.api;
        let wanted: Vec<_> = record.members.iter().map(|member| c_name(&member.name)).collect();
        let is_reserved = |name: &str| {
            is_reserved_in_class(name)
                || IN_RECORDS.contains(&name)
                || (name == "close" && class.bases.contains("_Owner"))
        };
        let names = Namer::all(&is_reserved, &wanted);
        let members: HashSet<&str> = names.iter().map(String::as_str).collect();
        let (mut body, mut parameters, mut layout) = (String::new(), String::new(), String::new());
        let mut names = names.iter();
        for slot in api.slots(record, |member| member.align) {
            let entry = match slot {
                Slot::Aligner(16..) => "ctypes.c_longdouble * 0".into(),
                Slot::Aligner(align) => format!("ctypes.c_uint{} * 0", align * 8),
                Slot::Padding(size) => format!("ctypes.c_uint8 * {size}"),
                Slot::Member(member) => {
                    let name = names.next().expect("each member has a name");
                    let Crossing { kind, read, write, .. } =
                        self.member(class, record, member, name);
                    let [read, write] =
                        [read, write].map(|it| self.in_class(&it, &|it| members.contains(it)));
                    if let Shape::Value(ty) = member.shape {
                        body +=
                            &self.warn_of_address("    ", &format!("{}.{name}", class.name), ty);
                    }
                    let annotation =
                        if read == write { read } else { format!("_Field[{read}, {write}]") };
                    body +=
                        &format!("    {name}: {annotation}\n{}", text::docs("    ", member.docs));
                    put!(parameters, "            {name}: {write} = ...,");
                    format!("({}, {}, {kind})", text::string(name), member.offset - record.offset)
                }
            };
            put!(layout, "    {entry},");
        }
        put!(body, "\n    if typing.TYPE_CHECKING:\n\n        def __init__(\n            self,");
        put!(body, "{parameters}        ) -> None: ...");
        let base = if record.is_union { "_Union" } else { "_Struct" };
        self.class(class.name, &format!("{}{base}", class.bases), class.docs, &body);

        if record.members.iter().any(|member| api.is_packed(member)) {
            put!(layout, "    packed={},", record.align);
        }
        if class.is_variant {
            put!(layout, "    is_variant=True,");
        }
        put!(self.tables, "{}.define(\n    {},\n{layout})", class.kind, record.size);
    }

    fn member<'d>(
        &mut self,
        class: &Class<'_>,
        record: &Record<'_, 'd>,
        member: &Member<'d>,
        name: &str,
    ) -> Crossing {
        let has_role = Role::of(&self.api.items()[class.item].definition).is_some();
        match member.shape {
            // It points at elements, even where those are of `c_char`.
            Shape::Value(ty) if has_role && let Type::Pointer(kind, to) = present(ty) => {
                self.crossing(&Type::Pointer(*kind, Box::new(Type::Flexible(to.clone()))))
            }
            Shape::Value(ty) => self.crossing(ty),
            Shape::Tail(element) => self.crossing(&Type::Flexible(Box::new(element.clone()))),
            Shape::Tag => class.tag.expect("an enum has a tag").clone(),
            Shape::Nested(..) => {
                let name = self.names.fresh(&format!("{}_{name}", class.name));
                let kind = self.define_kind(&name, &format!("_RecordKind({name}, borrows=True)"));
                let (bases, docs) = ("", &NO_DOCS);
                let part =
                    Class { name: &name, kind: &kind, bases, docs, is_variant: true, ..*class };
                self.fields(&part, &record.nested(member));
                Crossing::new(kind, &name, &name, &name)
            }
        }
    }
}
