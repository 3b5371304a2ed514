//! The inline functions that free owned values.

use super::items::{Item, Scope};
use super::names;
use crate::manifest::model::{Definition, Kind};
use crate::manifest::prelude::*;
use crate::manifest::put;
use crate::manifest::types::Type;

/// A type of `abi_core::ffi` that owns something.
struct Owner {
    names: &'static [&'static str],
    /// The last is the function that frees it.
    fields: &'static [&'static str],
    /// What that function is given: fields, or else C.
    arguments: &'static [&'static str],
}

const OWNERS: [Owner; 3] = [
    Owner {
        names: &["AbiString", "AbiVec"],
        fields: &["ptr", "len", "capacity", "release"],
        arguments: &["ptr", "len", "capacity"],
    },
    Owner { names: &["AbiBox"], fields: &["ptr", "release"], arguments: &["ptr", "true"] },
    Owner {
        names: &["AbiCallback", "AbiSendCallback"],
        fields: &["call", "user_data", "release"],
        arguments: &["user_data"],
    },
];

impl Owner {
    /// A user's type may have one of our names, so the fields must agree too.
    fn describes(&self, definition: &Definition) -> bool {
        let fields = &definition.fields;
        let is_release = |ty: &Type| {
            matches!(ty, Type::Nullable(inner) if matches!(&**inner, Type::Function(signature)
                if signature.parameters.len() == self.arguments.len()))
        };
        let is_word =
            |ty: &Type| matches!(ty, Type::Pointer(..) | Type::Nullable(_) | Type::Scalar(_));
        definition.kind == Kind::Struct
            && self.names.contains(&definition.name.name.as_str())
            && fields.iter().map(|field| &field.name).eq(self.fields)
            && fields.iter().all(|field| is_word(&field.ty))
            && fields.last().is_some_and(|last| is_release(&last.ty))
    }
}

impl Scope<'_> {
    pub(super) fn write_free_functions(&self, out: &mut String) {
        for (index, item) in self.items.iter().enumerate() {
            // An alias gets a function of its own name.
            let target = match item.definition.fields.as_slice() {
                [only] if !item.is_defined_in_rust() && matches!(only.ty, Type::Named(_)) => {
                    self.item_of(&only.ty).filter(|_| item.definition.kind == Kind::Transparent)
                }
                _ => Some(index),
            };
            let Some(target) = target.map(|target| &*self.items[target].definition) else {
                continue;
            };
            if let Some(owner) = OWNERS.iter().find(|owner| owner.describes(target)) {
                self.write_free_function(item, owner, out);
            }
        }
    }

    fn write_free_function(&self, item: &Item<'_>, owner: &Owner, out: &mut String) {
        let (name, ty) = (format!("{}_free", item.name.c), item.type_name());
        // The ABI's own names come first.
        if self.is_taken(&name) {
            return;
        }
        let spell = |wanted: &[&str], is_taken: &dyn Fn(&str) -> bool| -> Vec<String> {
            let wanted: Vec<String> = wanted.iter().map(|&name| name.into()).collect();
            names::locals(&wanted, is_taken, |_| false).into_iter().map(|name| name.c).collect()
        };
        let fields = spell(owner.fields, &|name| self.macros.contains(name));
        let locals = spell(&["value", "old"], &|name| self.is_taken(name));
        let (value, old, release) = (&locals[0], &locals[1], &fields[fields.len() - 1]);
        let arguments = owner.arguments.iter().map(|&argument| {
            let position = owner.fields.iter().position(|&field| field == argument);
            position.map_or_else(|| argument.into(), |at| format!("{old}.{}", fields[at]))
        });
        let arguments = arguments.collect::<Vec<String>>().join(", ");

        put!(out, "\n#ifndef ABI_TYPE_{name}\n#define ABI_TYPE_{name} 1");
        put!(out, "/** Frees what the value owns, and leaves it empty. Does nothing with NULL. */");
        put!(out, "ABI_MAYBE_UNUSED static inline void {name}({ty} *{value}) {{");
        put!(out, "    if (!{value}) return;\n    {ty} {old} = *{value};");
        for field in &fields {
            put!(out, "    {value}->{field} = 0;");
        }
        put!(out, "    if ({old}.{release}) {old}.{release}({arguments});\n}}\n#endif");
    }
}
