//! Prints a layout as a table.

use super::canonical::spell;
use super::descriptor::{FieldLayout, TypeLayout};
use abi_manifest::text::Table;
use core::fmt::{self, Display, Formatter};

impl Display for TypeLayout {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let name = spell(self);
        if self.opaque {
            return writeln!(f, "{}: opaque", name.as_str());
        }
        writeln!(f, "{}: size {}, align {}", name.as_str(), self.size, self.align)?;
        if self.definition().is_none() {
            return Ok(());
        }
        let mut table = Table::begin(f, self.size as u64)?;
        let Some(tag) = self.tag() else { return fields(&mut table, self.fields(), 0, self.size) };
        table.row(0, tag.size, format_args!("(tag): {}", tag.name()))?;
        let has_fields = self.variants().any(|variant| !variant.fields().is_empty());
        if !has_fields {
            table.padding(tag.size as u64, self.size as u64)?;
        }
        for variant in self.variants() {
            write!(table.out, "{} = ", variant.name())?;
            match tag.kind() {
                super::Kind::Signed => writeln!(table.out, "{}", variant.discriminant())?,
                _ => writeln!(table.out, "{}", variant.discriminant().cast_unsigned())?,
            }
            if has_fields {
                fields(&mut table, variant.fields(), tag.size, self.size)?;
            }
        }
        Ok(())
    }
}

fn fields(
    table: &mut Table<&mut Formatter<'_>>,
    fields: &[FieldLayout],
    mut covered: usize,
    size: usize,
) -> fmt::Result {
    for field in fields {
        // A marker in a transparent struct may be placed after the data and declared before it.
        if field.ty.size > 0 || field.ty.element().is_some() {
            table.padding(covered as u64, field.offset as u64)?;
            covered = covered.max(field.offset + field.ty.size);
        }
        let note = if field.ty.holds_gc() { "  <- traced" } else { "" };
        table.row(
            field.offset,
            field.ty.size,
            format_args!("{}: {}{note}", field.name, field.ty.spelling()),
        )?;
    }
    table.padding(covered as u64, size as u64)
}
