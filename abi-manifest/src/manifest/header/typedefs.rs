//! The types of a header, each after what C needs to have seen.

use super::exports::Group;
use super::items::{Item, Scope};
use super::text;
use crate::manifest::docs::{Hint, NO_DOCS};
use crate::manifest::model::{Definition, Field, Kind};
use crate::manifest::order::dependencies_first;
use crate::manifest::parse::is_identifier;
use crate::manifest::prelude::*;
use crate::manifest::types::{Int, Scalar, Type};
use crate::manifest::{HeaderError, put};

/// The limit of gcc, which is half of Rust's.
const MAX_ALIGN: u64 = 1 << 28;

/// How C declares an item.
#[derive(Clone, Copy)]
pub(in crate::manifest) enum Form<'a> {
    /// A struct that is declared and never defined: opaque, or of size 0, which C lacks.
    Incomplete,
    /// A system's header declares it.
    Included,
    Record,
    Typedef(&'a Field),
    Integer(Int),
}

/// Each item is two steps of the order: its name is usable, and then its size is known.
const fn step(item: usize, sized: bool) -> usize {
    2 * item + sized as usize
}

impl Scope<'_> {
    pub(in crate::manifest) fn form<'d>(&self, definition: &'d Definition) -> Form<'d> {
        match (definition.kind, definition.fields.as_slice()) {
            _ if definition.docs.header().is_some() => Form::Included,
            (Kind::Transparent, [only])
                if definition.size > 0 || matches!(only.ty, Type::Named(_) | Type::Void) =>
            {
                Form::Typedef(only)
            }
            _ if definition.size == 0 => Form::Incomplete,
            _ => self.manifest.bare_tag(definition).map_or(Form::Record, Form::Integer),
        }
    }

    pub(super) fn write_types(&self, out: &mut String) -> Result<(), HeaderError> {
        let mut forward = Group::new(out);
        for item @ Item { name, definition, .. } in &self.items {
            self.check_keyword(item).map_err(|reason| HeaderError::new(&item.label, reason))?;
            let (keyword, docs) = match self.form(definition) {
                Form::Incomplete => ("struct", &definition.docs),
                Form::Record => (super::record::keyword(definition), &NO_DOCS),
                Form::Included | Form::Typedef(_) | Form::Integer(_) => continue,
            };
            match item.keyword {
                Some(keyword) => forward.push(docs, &format!("{keyword} {name};")),
                None => forward.push(docs, &format!("typedef {keyword} {name} {name};")),
            }
        }
        for (item, sized) in self.steps()? {
            let item = &self.items[item];
            let source = self.define(item, sized);
            let source = source.map_err(|reason| HeaderError::new(&item.label, reason))?;
            out.push_str(&source);
        }
        Ok(())
    }

    /// Each item twice, after what it needs: when its name is usable, and when its size is known.
    pub(in crate::manifest) fn steps(&self) -> Result<Vec<(usize, bool)>, HeaderError> {
        let order = dependencies_first(2 * self.items.len(), |step| self.needs(step));
        let order = order.map_err(|step| {
            let reason = "it refers to itself through a typedef or an array, where C needs it to \
                          be complete already; point at a struct instead";
            HeaderError::new(&self.items[step / 2].label, reason)
        })?;
        Ok(order.into_iter().map(|step| (step / 2, step % 2 == 1)).collect())
    }

    /// Refuses a tag that the type cannot have.
    fn check_keyword(&self, item: &Item<'_>) -> Result<(), String> {
        let (Some(given), definition) = (item.keyword, &*item.definition) else { return Ok(()) };
        let fits = match self.form(definition) {
            Form::Included => true,
            Form::Incomplete => given != "enum",
            Form::Record => given == super::record::keyword(definition),
            Form::Typedef(_) => false,
            Form::Integer(_) => {
                let is_int = definition.size == 4 && item.has_int_discriminants();
                given == "enum" && is_int && !definition.variants.is_empty()
            }
        };
        let advice = "leave the keyword out of its `c_name`";
        fits.then_some(()).ok_or_else(|| format!("no C `{given}` has its layout; {advice}"))
    }

    fn needs(&self, of_step: usize) -> Vec<usize> {
        let (item, sized) = (of_step / 2, of_step % 2 == 1);
        let definition = &*self.items[item].definition;
        let mut needs = if sized { vec![step(item, false)] } else { Vec::new() };
        if matches!((self.form(definition), sized), (Form::Typedef(_), _) | (Form::Record, true)) {
            for field in definition.all_fields() {
                self.needs_of(&field.ty, sized, &mut needs);
                needs.extend(self.aliases_in(&field.docs).into_iter().map(|it| step(it, false)));
            }
        }
        needs
    }

    fn needs_of(&self, ty: &Type, sized: bool, needs: &mut Vec<usize>) {
        let parts_sized = match ty {
            Type::Named(_) => return needs.extend(self.item_of(ty).map(|item| step(item, sized))),
            // The object is a struct, and so is declared ahead of everything.
            Type::Gc(_) => return,
            Type::Pointer(_, to) if let Type::Flexible(element) = &**to => {
                return self.needs_of(element, false, needs);
            }
            Type::Array(..) | Type::Flexible(_) => true,
            Type::Nullable(_) => sized,
            _ => false,
        };
        for part in ty.parts() {
            self.needs_of(part, parts_sized, needs);
        }
    }

    /// What to write at one step of an item.
    fn define(&self, item: &Item<'_>, sized: bool) -> Result<String, String> {
        let (name, definition) = (&item.name, &*item.definition);
        if sized {
            self.check_layout(definition)?;
        }
        let docs = text::docs("", &definition.docs);
        let (ty, size, align) = (item.type_name(), definition.size, definition.align);
        let layout = format!("ABI_ASSERT_LAYOUT({ty}, {size}, {align});\n");
        let source = match (self.form(definition), sized) {
            (Form::Included, true) if size > 0 => {
                let mut out = format!("\n{layout}");
                let named = definition.fields.iter().filter(|it| !it.docs.has(&Hint::Private));
                for Field { name, offset, .. } in named.filter(|it| is_identifier(&it.name)) {
                    put!(out, "ABI_ASSERT_OFFSET({ty}, {name}, {offset});");
                }
                return Ok(out);
            }
            (Form::Typedef(inner), false) => {
                let declaration = self.declare_as(&inner.ty, inner.docs.spelling(), false, &ty)?;
                format!("{docs}typedef {declaration};\n{}", self.variants(item))
            }
            (Form::Integer(_), false) if item.keyword.is_some() => {
                format!("{docs}{}{layout}", self.variants(item))
            }
            // The manifest records no alignment for an alias.
            (Form::Typedef(_), true) if item.is_defined_in_rust() && definition.size > 0 => {
                return Ok(layout);
            }
            (Form::Integer(tag), false) => {
                format!("{docs}{}{layout}", self.tag(item, tag, &name.to_string())?)
            }
            (Form::Record, true) => {
                let tag = match definition.kind {
                    Kind::Enum { tag, .. } => {
                        self.tag(item, tag, &item.tag_name().to_string())? + "\n"
                    }
                    _ => String::new(),
                };
                let record = self.record(item)?;
                format!("{tag}{}{layout}{}", record.source, record.assertions)
            }
            _ => return Ok(String::new()),
        };
        // Several headers may define the type. The first does, and the others must agree with it.
        let (guard, digest) = (format!("ABI_TYPE_{}", name.c), digest(definition));
        Ok(format!(
            "\n#ifndef {guard}\n#define {guard} {digest:#018x}u\n{source}\
             #elif {guard} != {digest:#018x}u\n\
             #error \"another header defines {} differently\"\n#endif\n",
            name.c
        ))
    }

    /// Refuses a size or an alignment that no C declaration has.
    fn check_layout(&self, definition: &Definition) -> Result<(), String> {
        let (manifest, align) = (self.manifest, definition.align);
        let is_typedef = match self.form(definition) {
            _ if definition.size == 0 => return Ok(()),
            Form::Typedef(_) | Form::Integer(_) => true,
            Form::Record | Form::Incomplete => false,
            Form::Included => return Ok(()),
        };
        if align > MAX_ALIGN {
            return Err(format!("C compilers align to {MAX_ALIGN} at most"));
        }
        if definition.size > manifest.target.largest_size() {
            return Err("it is too large for the target".into());
        }
        let tag = match definition.kind {
            Kind::Enum { tag, .. } => manifest.align_of(&Type::Scalar(Scalar::Int(tag))),
            _ => 1,
        };
        let fields = definition.all_fields().map(|field| manifest.align_of(&field.ty));
        let natural = fields.fold(tag, u64::max).min(definition.packed.unwrap_or(u64::MAX));
        // Among other targets, the alignment of a scalar varies. The header's assertion decides.
        let is_certain = manifest.target.pointer_bits == 64 && !manifest.target.big_endian;
        if is_certain && (align < natural || (is_typedef && align > natural)) {
            return Err(format!("C aligns it to {natural}, and not to {align}"));
        }
        Ok(())
    }

    /// An integer typedef and a constant for each variant: a C `enum` has no fixed width.
    fn tag(&self, item: &Item<'_>, tag: Int, name: &str) -> Result<String, String> {
        Ok(format!("typedef {} {name};\n{}", self.scalar(Scalar::Int(tag))?, self.variants(item)))
    }

    /// A constant for each variant or flag.
    fn variants(&self, item: &Item<'_>) -> String {
        let (variants, mut out) = (&item.definition.variants, String::new());
        let Some(tag) = item.definition.variant_type() else { return out };
        if !item.has_int_discriminants() {
            let bits = self.manifest.target.bits(tag);
            for variant in variants {
                let value = text::literal(variant.discriminant, tag.signed, bits);
                let docs = text::docs("", &variant.docs);
                put!(out, "{docs}#define {} {value}", item.enumerator(variant));
            }
        } else if !variants.is_empty() {
            let is_tagged = item.keyword == Some("enum");
            put!(out, "{} {{", if is_tagged { item.type_name() } else { "enum".into() });
            for variant in variants {
                let docs = text::docs("    ", &variant.docs);
                put!(out, "{docs}    {} = {},", item.enumerator(variant), variant.discriminant);
            }
            put!(out, "}};");
        }
        out
    }
}

/// FNV-1a of a definition without its docs. The types that it mentions have digests of their own.
fn digest(definition: &Definition) -> u64 {
    let mut text = definition.to_string();
    for variant in &definition.variants {
        put!(text, "{} = {} with {}", variant.name, variant.discriminant, variant.fields.len());
    }
    for field in definition.all_fields() {
        put!(text, "{field}");
    }
    crate::text::fnv1a(text.as_bytes())
}
