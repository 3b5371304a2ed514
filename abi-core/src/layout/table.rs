//! Prints a layout as a table.

use super::canonical::spell;
use super::descriptor::{FieldLayout, TypeLayout};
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
        let width = self.size.checked_ilog10().map_or(1, |digits| digits as usize + 1);
        let mut table = Table { f, width };
        table.row("offset", "size", "field")?;
        let Some(tag) = self.tag() else { return table.fields(self.fields(), 0, self.size) };
        table.row(0, tag.size, format_args!("(tag): {}", tag.name()))?;
        let has_fields = self.variants().any(|variant| !variant.fields().is_empty());
        if !has_fields {
            table.padding(tag.size, self.size)?;
        }
        for variant in self.variants() {
            write!(table.f, "{} = ", variant.name())?;
            match tag.kind() {
                super::Kind::Signed => writeln!(table.f, "{}", variant.discriminant())?,
                _ => writeln!(table.f, "{}", variant.discriminant().cast_unsigned())?,
            }
            if has_fields {
                table.fields(variant.fields(), tag.size, self.size)?;
            }
        }
        Ok(())
    }
}

struct Table<'a, 'f> {
    f: &'a mut Formatter<'f>,
    width: usize,
}

impl Table<'_, '_> {
    fn row(&mut self, offset: impl Display, size: impl Display, text: impl Display) -> fmt::Result {
        writeln!(self.f, "{offset:>0$}  {size:>1$}  {text}", self.width.max(6), self.width.max(4))
    }

    fn padding(&mut self, from: usize, to: usize) -> fmt::Result {
        if from < to { self.row(from, to - from, "(padding)") } else { Ok(()) }
    }

    fn fields(&mut self, fields: &[FieldLayout], mut covered: usize, size: usize) -> fmt::Result {
        for field in fields {
            // A marker in a transparent struct may be placed after the data and declared before it.
            if field.ty.size > 0 || field.ty.element().is_some() {
                self.padding(covered, field.offset)?;
                covered = covered.max(field.offset + field.ty.size);
            }
            let note = if field.ty.holds_gc() { "  <- traced" } else { "" };
            self.row(
                field.offset,
                field.ty.size,
                format_args!("{}: {}{note}", field.name, field.ty.spelling()),
            )?;
        }
        self.padding(covered, size)
    }
}
