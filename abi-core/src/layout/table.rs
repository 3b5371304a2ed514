//! Prints a layout as a table.

use super::canonical::spell;
use super::descriptor::{FieldLayout, TypeLayout};
use core::fmt::{self, Display, Formatter, Write};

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
        let Some(tag) = self.tag() else { return table.fields(self.fields(), 0, self.size) };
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
                table.fields(variant.fields(), tag.size, self.size)?;
            }
        }
        Ok(())
    }
}

/// The columns of a table. Tables drawn from a manifest use them too.
pub(crate) struct Table<W> {
    pub(crate) out: W,
    width: usize,
}

impl<W: Write> Table<W> {
    /// A table for a type of `size` bytes, with its heading written.
    pub(crate) fn begin(out: W, size: u64) -> Result<Self, fmt::Error> {
        let width = size.checked_ilog10().map_or(1, |digits| digits as usize + 1);
        let mut table = Self { out, width };
        table.row("offset", "size", "field")?;
        Ok(table)
    }

    pub(crate) fn row(
        &mut self,
        offset: impl Display,
        size: impl Display,
        text: impl Display,
    ) -> fmt::Result {
        writeln!(self.out, "{offset:>0$}  {size:>1$}  {text}", self.width.max(6), self.width.max(4))
    }

    pub(crate) fn padding(&mut self, from: u64, to: u64) -> fmt::Result {
        if from < to { self.row(from, to - from, "(padding)") } else { Ok(()) }
    }

    fn fields(&mut self, fields: &[FieldLayout], mut covered: usize, size: usize) -> fmt::Result {
        for field in fields {
            // A marker in a transparent struct may be placed after the data and declared before it.
            if field.ty.size > 0 || field.ty.element().is_some() {
                self.padding(covered as u64, field.offset as u64)?;
                covered = covered.max(field.offset + field.ty.size);
            }
            let note = if field.ty.holds_gc() { "  <- traced" } else { "" };
            self.row(
                field.offset,
                field.ty.size,
                format_args!("{}: {}{note}", field.name, field.ty.spelling()),
            )?;
        }
        self.padding(covered as u64, size as u64)
    }
}
