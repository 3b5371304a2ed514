//! LLVM types with the sizes and offsets of the manifest, whatever the module's data layout.

use super::{Module, POINTER, comment, identifier};
use crate::manifest::growth::Presence;
use crate::manifest::model::{Definition, Field, Kind, Line};
use crate::manifest::passing::Class;
use crate::manifest::prelude::*;
use crate::manifest::put;
use crate::manifest::types::{Scalar, Type};

impl Module<'_> {
    pub(super) fn write_types(&mut self, out: &mut String) {
        let definitions = &self.manifest.definitions;
        for position in definitions.inner_first().expect("the parser refuses cycles") {
            let definition = &definitions[position];
            put!(out, "\n{}; {definition}", comment(&definition.docs));
            self.aligns[position] = self.define(definition, out);
        }
    }

    /// Returns the alignment that LLVM gives the type.
    fn define(&self, definition: &Definition, out: &mut String) -> u64 {
        let name = definition.name.to_string();
        let is_scalar = self.scalar_form(&Type::Named(definition.name.clone())).is_some();
        let mut align = 1;
        match definition.kind {
            Kind::Opaque => put!(out, "{} = type opaque", identifier('%', &name)),
            Kind::Struct | Kind::Transparent if !is_scalar => {
                align = self.define_struct(&name, &definition.fields, definition.size, out);
            }
            _ => {
                for field in &definition.fields {
                    put!(out, ";   {field}");
                }
                if !is_scalar {
                    align = definition.align.min(self.manifest.target.pointer_size());
                    let storage = format!("[{} x i{}]", definition.size / align, align * 8);
                    put!(out, "{} = type {{ {storage} }}", identifier('%', &name));
                }
            }
        }
        // An enum is only storage. Each variant is a view of it that starts with the tag.
        let Kind::Enum { tag, .. } = definition.kind else { return align };
        for variant in &definition.variants {
            put!(out, "; {variant}");
            if !is_scalar {
                let (ty, line) = (Type::Scalar(Scalar::Int(tag)), Line::default());
                let tag = Field {
                    name: "tag".into(),
                    offset: 0,
                    ty,
                    presence: Presence::Always,
                    docs: Default::default(),
                    line,
                };
                let fields = [&[tag], variant.fields.as_slice()].concat();
                let name = format!("{name}.{}", variant.name);
                self.define_struct(&name, &fields, definition.size, out);
            }
        }
        align
    }

    /// A plain struct where LLVM would lay it out so, and otherwise a packed one with padding.
    fn define_struct(&self, name: &str, fields: &[Field], size: u64, out: &mut String) -> u64 {
        let natural = self.natural_align(fields, size);
        let (mut elements, mut end) = (Vec::new(), 0);
        let pad = |elements: &mut Vec<String>, bytes: u64| {
            elements.extend((natural.is_none() && bytes > 0).then(|| format!("[{bytes} x i8]")));
        };
        for field in fields {
            pad(&mut elements, field.offset - end);
            put!(out, ";   {}: {field}", elements.len());
            elements.push(self.in_memory(&field.ty));
            end = field.offset + self.manifest.size_of(&field.ty);
        }
        pad(&mut elements, size - end);
        let (open, close) = if natural.is_some() { ("{", "}") } else { ("<{", "}>") };
        put!(out, "{} = type {open} {} {close}", identifier('%', name), elements.join(", "));
        natural.unwrap_or(1)
    }

    /// The alignment of a plain struct of these fields, if that has their offsets and this size.
    fn natural_align(&self, fields: &[Field], size: u64) -> Option<u64> {
        let (mut end, mut greatest) = (0_u64, 1);
        for field in fields {
            let align = self.align(&field.ty)?;
            if end.next_multiple_of(align) != field.offset {
                return None;
            }
            end = field.offset + self.manifest.size_of(&field.ty);
            greatest = greatest.max(align);
        }
        (end.next_multiple_of(greatest) == size).then_some(greatest)
    }

    /// `None` for scalars wider than a pointer, on which targets and versions of LLVM differ.
    fn align(&self, ty: &Type) -> Option<u64> {
        match ty {
            Type::Array(element, _) | Type::Flexible(element) => self.align(element),
            Type::Nullable(inner) => self.align(inner),
            Type::Named(name) if self.scalar_form(ty).is_none() => {
                Some(self.aligns[self.manifest.definitions.position(name)])
            }
            _ => Some(self.manifest.size_of(ty).max(1))
                .filter(|&size| size <= self.manifest.target.pointer_size()),
        }
    }

    /// The type of a value that is one number or one pointer, through any wrappers.
    fn scalar_form(&self, ty: &Type) -> Option<String> {
        match self.passing.class(ty) {
            Class::Pointer => Some(POINTER.into()),
            Class::Scalar(Scalar::F32) => Some("float".into()),
            Class::Scalar(Scalar::F64) => Some("double".into()),
            Class::Scalar(_) => Some(format!("i{}", self.manifest.size_of(ty) * 8)),
            Class::Aggregate | Class::Array | Class::Empty => None,
        }
    }

    pub(super) fn in_memory(&self, ty: &Type) -> String {
        self.scalar_form(ty).unwrap_or_else(|| match ty {
            Type::Named(name) => identifier('%', &name.to_string()),
            Type::Atomic(inner) | Type::Nullable(inner) => self.in_memory(inner),
            Type::Array(element, length) => format!("[{length} x {}]", self.in_memory(element)),
            Type::Flexible(element) => format!("[0 x {}]", self.in_memory(element)),
            _ => "{}".into(),
        })
    }
}
