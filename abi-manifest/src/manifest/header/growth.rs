//! What C needs to send and read an extensible struct, and to call and implement an object.

use super::items::{Item, Scope};
use super::names;
use crate::manifest::growth::{Growth, Presence};
use crate::manifest::model::{Definition, Field, Kind};
use crate::manifest::prelude::*;
use crate::manifest::put;
use crate::manifest::types::{PointerKind, Type};

/// A comment on what the C declaration of a field does not show.
pub(super) fn note(owner: &Definition, field: &Field) -> &'static str {
    let data = field.ty.method().and_then(|method| method.parameters.first());
    let consumes = matches!(owner.growth, Growth::Vtable { .. })
        && matches!(data, Some(Type::Pointer(PointerKind::NonNull, _)));
    match (field.presence, consumes) {
        (Presence::Always, false) => "",
        (Presence::Always, true) => " /* Frees the object. */",
        (Presence::Since(_), _) => " /* An addition, which the other side may lack. */",
        (Presence::Optional, false) => " /* Optional. */",
        (Presence::Optional, true) => " /* Optional. Frees the object. */",
    }
}

impl Scope<'_> {
    pub(super) fn write_growth_helpers(&self, out: &mut String) {
        for item in self.items.iter().filter(|item| item.definition.size > 0) {
            match item.definition.growth {
                Growth::Extensible => self.write_field_test(item, out),
                Growth::Vtable { .. } => self.write_method_test(item, out),
                Growth::Fixed | Growth::Open => {
                    self.write_ext_constructor(item, out);
                    self.write_object_free(item, out);
                }
            }
        }
    }

    /// Defines `ITEM_suffix` once among all headers, unless the ABI has the name for itself.
    fn write_helper(
        &self,
        item: &Item<'_>,
        suffix: &str,
        doc: &str,
        define: impl FnOnce(&str) -> String,
        out: &mut String,
    ) {
        let name = format!("{}_{suffix}", item.name.c);
        if !self.is_taken(&name) {
            put!(out, "\n#ifndef ABI_TYPE_{name}\n#define ABI_TYPE_{name} 1");
            put!(out, "/** {doc} */\n{}\n#endif", define(&name));
        }
    }

    /// Names for members that no macro of the ABI has, as the record writer chooses them.
    fn member_names<const N: usize>(&self, wanted: [&str; N]) -> [String; N] {
        wanted.map(|name| names::Name::avoiding(name, |it| self.macros.contains(it), |_| false).c)
    }

    /// Names for parameters and variables.
    fn locals<const N: usize>(&self, wanted: [&str; N]) -> [String; N] {
        wanted.map(|name| names::Name::avoiding(name, |it| self.is_taken(it), |_| false).c)
    }

    fn write_field_test(&self, item: &Item<'_>, out: &mut String) {
        let (ty, [ptr, len]) = (item.type_name(), self.member_names(["ptr", "len"]));
        let [ext, field] = self.locals(["ext", "field"]);
        let doc =
            "Whether the sender of an Ext or an ExtMut has the field. Use no field that it lacks.";
        let define = |name: &str| {
            format!(
                "#define {name}({ext}, {field}) \\\n    (({ext}).{ptr} && \
                 ({ext}).{len} >= offsetof({ty}, {field}) + sizeof(({ext}).{ptr}->{field}))"
            )
        };
        self.write_helper(item, "HAS", doc, define, out);
    }

    fn write_ext_constructor(&self, item: &Item<'_>, out: &mut String) {
        let target = item.definition.extended().and_then(|ty| self.item_of(ty));
        let target = target.map(|target| &self.items[target].definition);
        let Some(target) = target.filter(|it| it.growth == Growth::Extensible) else { return };
        let end = |last: &Field| last.offset + self.manifest.size_of(&last.ty);
        let len = target.fields.last().map_or(0, end);
        let (ty, [value, ext]) = (item.type_name(), self.locals(["value", "ext"]));
        let Ok(parameter) = self.declare(&item.definition.fields[0].ty, false, &value) else {
            return;
        };
        let doc =
            "Lends the value with its length, which ends at the last field, before any padding.";
        let define = |name: &str| {
            format!(
                "ABI_MAYBE_UNUSED static inline {ty} {name}({parameter}) {{\n    \
                 {ty} {ext} = {{{value}, {len}u}};\n    return {ext};\n}}"
            )
        };
        self.write_helper(item, "new", doc, define, out);
    }

    fn write_method_test(&self, item: &Item<'_>, out: &mut String) {
        let (ty, [vtable, len]) = (item.type_name(), self.member_names(["vtable", "abi_len"]));
        let [object, method] = self.locals(["object", "method"]);
        let doc = "Whether the object has the method. Ask before calling an optional one.";
        let define = |name: &str| {
            let table = format!("({object}).{vtable}");
            format!(
                "#define {name}({object}, {method}) \\\n    ({table} && \
                 {table}->{len} >= offsetof({ty}, {method}) + sizeof(void *) && \\\n     \
                 {table}->{method})"
            )
        };
        self.write_helper(item, "HAS", doc, define, out);
    }

    fn write_object_free(&self, item: &Item<'_>, out: &mut String) {
        if !self.is_dyn_box(&item.definition) {
            return;
        }
        let [data, vtable, len, drop] =
            self.member_names(["data", "vtable", "abi_len", "abi_drop"]);
        let (ty, [object, old]) = (item.type_name(), self.locals(["object", "old"]));
        let doc = "Frees the object, and leaves it empty. Does nothing with NULL.";
        let define = |name: &str| {
            format!(
                "ABI_MAYBE_UNUSED static inline void {name}({ty} *{object}) {{
    if (!{object}) return;
    {ty} {old} = *{object};
    {object}->{data} = 0;
    {object}->{vtable} = 0;
    if ({old}.{vtable} && {old}.{vtable}->{len} >= 2 * sizeof(void *) && {old}.{vtable}->{drop})
        {old}.{vtable}->{drop}({old}.{data});
}}"
            )
        };
        self.write_helper(item, "free", doc, define, out);
    }

    /// A user's type may have the name, so the rest must agree too.
    fn is_dyn_box(&self, definition: &Definition) -> bool {
        let [data, vtable] = definition.fields.as_slice() else { return false };
        let (Type::Pointer(..), Type::Pointer(_, table)) = (&data.ty, &vtable.ty) else {
            return false;
        };
        let frees_data = |table: &Definition| {
            matches!(table.growth, Growth::Vtable { .. })
                && table.fields[1].ty.method().is_some_and(|it| it.parameters.iter().eq([&data.ty]))
        };
        definition.kind == Kind::Struct
            && [&definition.name.name, &data.name, &vtable.name] == ["DynBox", "data", "vtable"]
            && self.item_of(table).is_some_and(|table| frees_data(&self.items[table].definition))
    }
}
