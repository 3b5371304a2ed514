//! The C that both cffi and LuaJIT read: no preprocessor, no attributes and no function bodies.

mod declarator;
mod records;

use super::Bindings;
use super::api::{Api, c_name, doc_lines};
use super::by_value::Interface;
use super::names::words;
use super::roles::Role;
use crate::manifest::docs::Docs;
use crate::manifest::header::{Form, Item, comment, keyword};
use crate::manifest::model::{Constant, Definition, Kind};
use crate::manifest::prelude::*;
use crate::manifest::put;
use crate::manifest::types::{Number, Scalar, Type};
use crate::manifest::values::Literal;
use std::collections::HashSet;
use std::sync::LazyLock;

const CFFI: Interface = Interface {
    name: "cffi",
    has_carriers: false,
    sees_nested_records: true,
    passes_unions: false,
    uses_libffi: true,
};

/// What one of the two parsers knows, beyond C.
static RESERVED: LazyLock<HashSet<&str>> = LazyLock::new(|| {
    words(
        "complex ssize_t va_list char16_t char32_t WINAPI __builtin_va_list __gnuc_va_list __cdecl
        __stdcall __fastcall __thiscall __int8 __int16 __int32 __int64 __ptr32 __ptr64",
    )
});

struct Writer<'a> {
    api: &'a Api<'a>,
    out: Bindings,
}

pub(super) fn write(api: &Api<'_>) -> Bindings {
    let mut writer = Writer { api, out: Bindings::default() };
    let mut banner = api.banner();
    banner.push(String::new());
    banner.push(
        "For the `cdef` of cffi or LuaJIT. Neither checks the library: see `abi check`.".into(),
    );
    writer.comment("", &banner);
    writer.types();
    api.manifest.constants.iter().for_each(|constant| writer.constant(constant));
    writer.exports();
    writer.out
}

impl Writer<'_> {
    /// A name that is legal in C, changed if one of the parsers reserves it.
    fn safe(&self, name: &str) -> String {
        let mut safe = name.to_owned();
        // cffi takes only ASCII.
        if !name.is_ascii() {
            let escape =
                |c: char| if c.is_ascii() { c.into() } else { format!("u{:04x}", c as u32) };
            safe = name.chars().map(escape).collect();
        }
        while RESERVED.contains(&*safe) || (safe != name && self.api.scope.is_taken(&safe)) {
            safe.push('_');
        }
        safe
    }

    fn type_name(&self, item: &Item<'_>) -> String {
        let keyword = item.keyword.map(|keyword| format!("{keyword} ")).unwrap_or_default();
        keyword + &self.safe(&item.name.c)
    }

    /// `]]` would end the long string that a Lua program may have pasted this into.
    fn comment(&mut self, indent: &str, lines: &[String]) {
        let inert = |line: &String| line.replace("]]", "] ]").replace("]]", "] ]");
        self.out.source += &comment(indent, "/*", &lines.iter().map(inert).collect::<Vec<_>>());
    }

    /// Starts a declaration at file scope.
    fn paragraph(&mut self, docs: &Docs) {
        self.out.source.push('\n');
        self.comment("", &doc_lines(docs));
    }

    fn warn(&mut self, indent: &str, item: &str, problem: &str) {
        let warning = self.out.warn(item, problem);
        self.comment(indent, &[warning]);
    }

    fn leave_out(&mut self, item: &str, reason: &str) {
        let warning = self.out.leave_out(item, reason);
        self.comment("", &[warning]);
    }

    fn types(&mut self) {
        let api = self.api;
        self.out.source.push('\n');
        for item in api.items() {
            let keyword = match api.scope.form(&item.definition) {
                Form::Incomplete => {
                    self.comment("", &doc_lines(&item.definition.docs));
                    item.keyword.unwrap_or("struct")
                }
                Form::Record => keyword(&item.definition),
                _ => continue,
            };
            let name = self.safe(&item.name.c);
            match item.keyword {
                Some(_) => put!(self.out.source, "{keyword} {name};"),
                None => put!(self.out.source, "typedef {keyword} {name} {name};"),
            }
        }
        for &(item, is_sized) in &api.steps {
            let item = &api.items()[item];
            match (api.scope.form(&item.definition), is_sized) {
                (Form::Typedef(only), false) => {
                    self.paragraph(&item.definition.docs);
                    self.how_to_free(&item.definition);
                    let name = self.safe(&item.name.c);
                    let declaration = self.declare_stored("", &item.label, &only.ty, &name);
                    put!(self.out.source, "typedef {declaration};");
                    self.variants(item, "enum");
                }
                (Form::Integer(_), false) if self.is_c_enum(item) => {
                    self.paragraph(&item.definition.docs);
                    self.variants(item, &self.type_name(item));
                }
                (Form::Integer(_), false) => {
                    self.paragraph(&item.definition.docs);
                    self.tag(item, &item.name.c);
                }
                (Form::Record, true) => {
                    if let Kind::Enum { .. } = item.definition.kind {
                        self.out.source.push('\n');
                        self.tag(item, &item.tag_name().c);
                    }
                    self.paragraph(&item.definition.docs);
                    self.how_to_free(&item.definition);
                    self.record(item);
                }
                _ => {}
            }
        }
    }

    fn is_c_enum(&self, item: &Item<'_>) -> bool {
        item.keyword == Some("enum")
    }

    fn how_to_free(&mut self, definition: &Definition) {
        let arguments = match Role::of(definition) {
            Some(Role::String | Role::Vec(_)) => "ptr, len, capacity",
            Some(Role::Box) => "ptr, true",
            Some(Role::Callback(_)) => "user_data",
            Some(Role::DynBox) => {
                return self.comment(
                    "",
                    &["To free it, call `vtable->abi_drop(data)` if that is not null.".into()],
                );
            }
            Some(Role::CString) => return self.comment("", &["C's `free` frees it.".into()]),
            _ => return,
        };
        self.comment(
            "",
            &[format!("To free it, call `release({arguments})` if that is not null.")],
        );
    }

    fn tag(&mut self, item: &Item<'_>, name: &str) {
        let tag = item.definition.variant_type().expect("it is an enum");
        let declaration = self.declare(&Type::Scalar(Scalar::Int(tag)), false, &self.safe(name));
        put!(self.out.source, "typedef {declaration};");
        self.variants(item, "enum");
    }

    /// `head` is what comes before the brace.
    fn variants(&mut self, item: &Item<'_>, head: &str) {
        let variants = &item.definition.variants;
        if item.has_int_discriminants() && !variants.is_empty() {
            put!(self.out.source, "{head} {{");
            for variant in variants {
                self.comment("    ", &doc_lines(&variant.docs));
                let name = self.safe(&item.enumerator(variant));
                put!(self.out.source, "    {name} = {},", variant.discriminant);
            }
            return put!(self.out.source, "}};");
        }
        for variant in variants {
            self.comment("", &doc_lines(&variant.docs));
            self.integer(&item.enumerator(variant), variant.discriminant);
        }
    }

    fn integer(&mut self, name: &str, number: Number) {
        let ty = match (number.fits(true, 32), number.fits(false, 32)) {
            (true, _) => "int32_t",
            (_, true) => "uint32_t",
            _ => {
                return self.leave_out(
                    name,
                    &format!("LuaJIT has no constant beyond 32 bits; write {number}"),
                );
            }
        };
        put!(self.out.source, "static const {ty} {} = {number};", self.safe(name));
    }

    fn constant(&mut self, constant: &Constant) {
        self.paragraph(&constant.docs);
        let name = c_name(&constant.name);
        let small = |magnitude: bool| Number { negative: false, magnitude: magnitude.into() };
        match self.api.manifest.literal(&constant.ty, &constant.value) {
            Some(Literal::Int(number, _)) => self.integer(&name, number),
            Some(Literal::Variant(_, variant)) => self.integer(&name, variant.discriminant),
            Some(Literal::Bool(value)) => self.integer(&name, small(value)),
            _ => {
                self.leave_out(&name, "a `cdef` has only integer constants; export it as a static")
            }
        }
    }

    /// The name of an export, which must be its symbol.
    fn symbol(&self, symbol: &str) -> Result<String, String> {
        let name = self.safe(&c_name(symbol));
        let reason = "a `cdef` cannot spell its symbol; export it under another";
        if name == symbol { Ok(name) } else { Err(reason.into()) }
    }

    fn exports(&mut self) {
        let api = self.api;
        for data in &api.manifest.statics {
            self.paragraph(&data.docs);
            let name =
                self.symbol(&data.name).and_then(|name| match api.manifest.size_of(&data.ty) {
                    0 => {
                        Err("it has no size to read; export a function that gives its address"
                            .into())
                    }
                    _ => Ok(name),
                });
            match name {
                Ok(name) => {
                    // cffi copies a `const` struct, which would lose the static's address.
                    let is_const = !data.mutable && !api.is_record(&data.ty);
                    let declaration = self.declare(&data.ty, is_const, &name);
                    put!(self.out.source, "extern {declaration};");
                }
                Err(reason) => self.leave_out(&data.name, &reason),
            }
        }
        for function in &api.manifest.functions {
            self.paragraph(&function.docs);
            let name =
                api.check_function(function, CFFI).and_then(|()| self.symbol(&function.name));
            match name {
                Ok(name) => {
                    let names = &function.parameter_names;
                    let declaration = self.declare_function(&function.signature, &name, names);
                    put!(self.out.source, "{declaration};");
                }
                Err(reason) => self.leave_out(&function.name, &reason),
            }
        }
    }
}
