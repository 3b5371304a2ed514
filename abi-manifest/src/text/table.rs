//! The columns in which a layout is drawn.

use core::fmt::{self, Display, Write};

/// The columns of a table.
#[derive(Debug)]
pub struct Table<W> {
    /// Where the table goes.
    pub out: W,
    width: usize,
}

impl<W: Write> Table<W> {
    /// A table for a type of `size` bytes, with its heading written.
    pub fn begin(out: W, size: u64) -> Result<Self, fmt::Error> {
        let width = size.checked_ilog10().map_or(1, |digits| digits as usize + 1);
        let mut table = Self { out, width };
        table.row("offset", "size", "field")?;
        Ok(table)
    }

    /// Writes one line.
    pub fn row(
        &mut self,
        offset: impl Display,
        size: impl Display,
        text: impl Display,
    ) -> fmt::Result {
        writeln!(self.out, "{offset:>0$}  {size:>1$}  {text}", self.width.max(6), self.width.max(4))
    }

    /// Writes a line for the gap, if there is one.
    pub fn padding(&mut self, from: u64, to: u64) -> fmt::Result {
        if from < to { self.row(from, to - from, "(padding)") } else { Ok(()) }
    }
}
