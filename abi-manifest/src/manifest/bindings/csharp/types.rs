//! Structs with explicit layouts, and enums.

use super::crossings::{Crossing, NOT_NULL};
use super::{CLR, File, member_names, text};
use crate::manifest::bindings::api::{c_name, is_flags, is_open};
use crate::manifest::bindings::roles::{Role, present};
use crate::manifest::bindings::slots::Record;
use crate::manifest::docs::{Docs, NO_DOCS};
use crate::manifest::header::{Form, Shape};
use crate::manifest::model::Kind;
use crate::manifest::prelude::*;
use crate::manifest::put;
use crate::manifest::types::{Scalar, Type};

impl File<'_> {
    pub(super) fn types(&mut self) {
        let api = self.api;
        for (index, item) in api.items().iter().enumerate() {
            let name = self.item_names[index].clone();
            match api.scope.form(&item.definition) {
                Form::Record => self.items[index] = Some(self.record_crossing(index)),
                Form::Incomplete => {
                    let docs = text::docs(&item.definition.docs);
                    self.declare(&format!("{docs}public struct {name}"), "");
                    self.items[index] = Some(Crossing::plain(name));
                }
                _ => {}
            }
        }
        for &(index, is_sized) in &api.steps {
            let (name, definition) =
                (self.item_names[index].clone(), &*api.items()[index].definition);
            self.items[index] =
                Some(match (api.scope.form(definition), is_sized, Role::of(definition)) {
                    (Form::Record, true, _) => self.record(index),
                    (_, false, Some(Role::CString)) => self.owned_c_string(&name),
                    (_, false, Some(Role::CStr)) => Crossing::c_string()
                        .reads("string", "Runtime.Native.Text(@)")
                        .unless_null(NOT_NULL),
                    // An alias in C# cannot leave its file.
                    (Form::Typedef(only), false, _) if !is_flags(definition) => {
                        self.crossing(&only.ty)
                    }
                    (Form::Typedef(_) | Form::Integer(_), false, _) => {
                        self.enumeration(index, &name, &definition.docs)
                    }
                    _ => continue,
                });
        }
    }

    fn enumeration(&mut self, index: usize, name: &str, docs: &Docs) -> Crossing {
        let item = &self.api.items()[index];
        let (definition, variants) = (&*item.definition, &item.definition.variants);
        let tag = definition.variant_type().expect("it has variants, or is an enum");
        let integer = self.scalar(Scalar::Int(tag));
        if tag.bits == Some(128) {
            let problem =
                format!("is only a `{integer}`: no enum of C# has 128 bits; use a smaller `repr`");
            let warning = self.out.warn(&item.label, &problem);
            put!(self.out.source, "\n// {warning}");
            return Crossing::plain(integer);
        }
        let wanted: Vec<_> = variants.iter().map(|variant| variant.name.clone()).collect();
        let mut body = String::new();
        for (variant, member) in variants.iter().zip(member_names("", &wanted)) {
            put!(body, "{}{member} = {},", text::docs(&variant.docs), variant.discriminant);
        }
        let flags = if is_flags(definition) { "[System.Flags]\n" } else { "" };
        self.declare(&format!("{}{flags}public enum {name} : {integer}", text::docs(docs)), &body);
        match is_open(definition) {
            true => Crossing::plain(name),
            false => Crossing::plain(name).writes(name, "Runtime.Native.Variant(@)"),
        }
    }

    fn record(&mut self, index: usize) -> Crossing {
        let (api, name) = (self.api, self.item_names[index].clone());
        let (item, definition) = (&api.items()[index], &*api.items()[index].definition);
        let tag = matches!(definition.kind, Kind::Enum { .. }).then(|| {
            let name = self.names.name(&item.tag_name().c);
            self.enumeration(index, &name, &NO_DOCS).stored
        });
        let mut head = text::docs(&definition.docs);
        if definition.align > 8 {
            let problem = format!(
                "is aligned to {}, which C# cannot say; keep it in aligned native memory",
                definition.align
            );
            head = format!("// {}\n{head}", self.out.warn(&item.label, &problem));
        }
        let members = api.members(definition);
        let record = api.record(definition, &members);
        let (mut body, names) = self.fields(&name, &record, tag.as_deref());
        self.members.insert(index, names);
        let (methods, crossing) = self.methods(index);
        body += &methods;
        let disposable =
            if api.contents_of(definition).owner { " : System.IDisposable" } else { "" };
        self.declare(
            &format!("{head}{}{disposable}", struct_head(&name, record.size, record.align)),
            &body,
        );
        crossing
    }

    /// The declarations, and the names in them.
    fn fields(
        &mut self,
        owner: &str,
        record: &Record<'_, '_>,
        tag: Option<&str>,
    ) -> (String, Vec<String>) {
        let wanted: Vec<_> = record.members.iter().map(|member| c_name(&member.name)).collect();
        let names = member_names(owner, &wanted);
        let (mut body, mut offsets) = (String::new(), String::new());
        for (member, name) in record.members.iter().zip(&names) {
            let offset = member.offset - record.offset;
            if let Shape::Value(ty) = member.shape
                && let Type::Function(signature) = present(self.api.unwrap(present(ty)))
                && let Err(reason) = self.api.check_signature(signature, CLR)
            {
                let problem = format!("is only an address: {reason}");
                put!(body, "// {}", self.out.warn(&format!("{owner}.{name}"), &problem));
            }
            body += &text::docs(member.docs);
            let ty = match member.shape {
                Shape::Value(ty) => self.crossing(ty).stored,
                Shape::Tag => tag.expect("an enum has a tag").into(),
                Shape::Tail(element) => {
                    let ty = self.crossing(element).stored;
                    let address = format!("({ty}*)((byte*)_self_ + {offset})");
                    put!(
                        body,
                        "public {ty}* {name} {{ get {{ fixed ({owner}* _self_ = &this) return {address}; }} }}"
                    );
                    continue;
                }
                Shape::Nested(..) => {
                    let (part, nested) =
                        (self.names.fresh(&format!("{owner}_{name}")), record.nested(member));
                    let (body, _) = self.fields(&part, &nested, tag);
                    self.declare(&struct_head(&part, nested.size, nested.align), &body);
                    part
                }
            };
            put!(body, "[FieldOffset({offset})] public {ty} {name};");
            offsets += &format!(", {}, {offset}", text::string(name));
        }
        self.check_layout(owner, record.size, &offsets);
        (body, names)
    }

    fn check_layout(&mut self, name: &str, size: u64, offsets: &str) {
        put!(
            self.checks,
            "Runtime.Native.CheckLayout(typeof({name}), sizeof({name}), {size}{offsets});"
        );
    }

    /// Declares a struct that stands for an array, and gives its name.
    pub(super) fn array(&mut self, ty: &Type, element: &Type, length: u64) -> String {
        let (manifest, item) = (self.api.manifest, self.crossing(element).stored);
        let name = self.fresh_name(ty);
        let pinned = format!("fixed ({name}* self = &this)");
        let place = format!(
            "(({item}*)self)[Runtime.Native.Valid(index >= 0 && index < Length, index, \"index\")]"
        );
        let mut body = format!(
            "public const long Length = {length};

[FieldOffset(0)] {item} first;

public {item} this[long index]
{{
    get {{ {pinned} return {place}; }}
    set {{ {pinned} {place} = value; }}
}}

public static {name} Of(params {item}[] items)
{{
    var array = new {name}();
    Runtime.Native.Valid(items.Length == Length, items.Length, \"length\");
    for (int index = 0; index < items.Length; index++) array[index] = items[index];
    return array;
}}
"
        );
        if self.api.contents(ty).owner {
            let each = format!(
                "for (long index = 0; index < Length; index++) (({item}*)self)[index].Dispose();"
            );
            put!(body, "\npublic void Dispose() {{ {pinned} {each} }}");
        }
        self.declare(&struct_head(&name, manifest.size_of(ty), manifest.align_of(ty)), &body);
        self.check_layout(&name, manifest.size_of(ty), "");
        name
    }
}

fn struct_head(name: &str, size: u64, align: u64) -> String {
    let pack = align.min(8);
    format!(
        "[StructLayout(LayoutKind.Explicit, Size = {size}, Pack = {pack})]\npublic unsafe struct {name}"
    )
}
