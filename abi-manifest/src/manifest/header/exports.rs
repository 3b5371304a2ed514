//! Statics and functions.

use super::declarator::convention;
use super::items::Scope;
use super::names::Name;
use super::text;
use crate::manifest::docs::{Docs, Hint};
use crate::manifest::model::Function;
use crate::manifest::passing::Class;
use crate::manifest::prelude::*;
use crate::manifest::types::Type;
use crate::manifest::{HeaderError, put};

impl Scope<'_> {
    pub(super) fn write_identity(&self, out: &mut String) {
        out.push('\n');
        for (name, value) in self.identity_macros(|bits, digits| format!("UINT{bits}_C({digits})"))
        {
            put!(out, "#define {name} {value}");
        }
        let target = self.manifest.target;
        let (abi, size) = (&self.manifest.name, target.pointer_size());
        let order = if target.big_endian { "BIG" } else { "LITTLE" };
        let bits = target.pointer_bits;
        put!(out, "\nABI_ASSERT(sizeof(void *) == {size}, \"{abi} has {bits}-bit pointers\");");
        put!(out, "#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_{order}_ENDIAN__");
        put!(out, "#error \"{abi} is {}-endian\"\n#endif", order.to_ascii_lowercase());
    }

    pub(super) fn write_statics(&self, out: &mut String) -> Result<(), HeaderError> {
        let mut group = Group::new(out);
        for data in &self.manifest.statics {
            let name = self.export_name(&data.name)?;
            let declaration = match data.ty {
                Type::Void | Type::Unit => Err(format!("C has no object of type `{}`", data.ty)),
                _ => self.declare_as(
                    &data.ty,
                    data.docs.spelling(),
                    !data.mutable,
                    &name.to_string(),
                ),
            };
            let declaration = declaration.map_err(|reason| HeaderError::new(&data.name, reason))?;
            let (deprecated, symbol) = (deprecation(&data.docs), symbol(&name, &data.name));
            group.push(&data.docs, &format!("{deprecated}extern {declaration}{symbol};"));
        }
        Ok(())
    }

    pub(super) fn write_functions(&self, out: &mut String) -> Result<(), HeaderError> {
        let mut group = Group::new(out);
        for function in &self.manifest.functions {
            let prototype = self.prototype(function, &self.export_name(&function.name)?);
            let prototype = prototype.map_err(|reason| HeaderError::new(&function.name, reason))?;
            group.push(&function.docs, &prototype);
        }
        Ok(())
    }

    fn prototype(&self, function: &Function, name: &Name) -> Result<String, String> {
        let signature = &function.signature;
        let returns_pair = signature.value().is_some_and(|ty| self.passing.is_pointer_pair(ty));
        let mut passed =
            signature.parameters.iter().chain(signature.value().filter(|_| !returns_pair));
        if function.swiftcall
            && let Some(ty) = passed.find(|ty| self.passing.class(ty) == Class::Aggregate)
        {
            return Err(format!("`swiftcall` does not pass `{ty}` as C does; pass a pointer"));
        }
        let result = signature.value();
        let result_must_be_used = |ty: &Type| {
            let definition = self.item_of(ty).map(|item| &self.items[item].definition);
            function.docs.has(&Hint::MustUse)
                || definition.is_some_and(|it| it.docs.has(&Hint::MustUse))
        };
        let deprecated = deprecation(&function.docs);
        let attributes = [
            (true, deprecated.as_str()),
            (result.is_some_and(result_must_be_used), "ABI_MUST_USE "),
            (signature.result.is_none(), "ABI_NORETURN "),
            (function.returns_twice, "ABI_RETURNS_TWICE "),
            (
                function.swiftcall,
                if returns_pair { "ABI_SWIFTCALL_PAIR " } else { "ABI_SWIFTCALL " },
            ),
            (true, convention(signature)?),
        ];
        let attributes: String =
            attributes.into_iter().filter_map(|(applies, text)| applies.then_some(text)).collect();
        let declaration = self.declare_function(
            signature,
            function.docs.spelling(),
            &name.to_string(),
            &function.parameter_names,
        )?;
        let note = if function.optional { " /* Optional. */" } else { "" };
        Ok(format!("{attributes}{declaration}{};{note}", symbol(name, &function.name)))
    }
}

/// The attribute and a space, or nothing.
fn deprecation(docs: &Docs) -> String {
    let note = docs.deprecated().map(|note| text::string(note.as_bytes()));
    note.map_or_else(String::new, |note| format!("ABI_DEPRECATED({note}) "))
}

/// Binds a declaration to its symbol, where the language cannot spell that.
fn symbol(name: &Name, symbol: &str) -> String {
    if name.is(symbol) { String::new() } else { format!(" ABI_SYMBOL(\"{symbol}\")") }
}

/// Declarations of one kind, with blank lines before the first and around those that have docs.
pub(super) struct Group<'a> {
    out: &'a mut String,
    wants_gap: bool,
}

impl<'a> Group<'a> {
    pub(super) fn new(out: &'a mut String) -> Self {
        Self { out, wants_gap: true }
    }

    pub(super) fn push(&mut self, docs: &Docs, declaration: &str) {
        let docs = text::docs("", docs);
        let gap = if self.wants_gap || !docs.is_empty() { "\n" } else { "" };
        put!(self.out, "{gap}{docs}{declaration}");
        self.wants_gap = !docs.is_empty();
    }
}
