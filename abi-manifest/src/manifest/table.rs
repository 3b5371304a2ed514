//! Layouts drawn as tables.

use super::model::{Definition, Field, Kind};
use super::prelude::*;
use super::types::{Scalar, Type};
use super::{Manifest, put};
use crate::text::Table;
use core::fmt::{self, Display};

/// How many slots of a type are listed.
const SLOTS_SHOWN: usize = 32;

/// One type's offsets, padding and pointer slots. `Display` draws it.
///
/// ```text
/// struct Stop size 16 align 8
/// offset  size  field
///      0     4  id: u32
///      4     4  (padding)
///      8     8  next: ?gc(Stop)  <- traced
/// pointer slots: 8
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LayoutTable {
    name: String,
    text: String,
}

impl LayoutTable {
    /// The type's name with its arguments, as the manifest spells it.
    pub fn name(&self) -> &str {
        &self.name
    }
}

impl Display for LayoutTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// Where a value holds `gc` pointers.
#[derive(Clone, PartialEq)]
enum Slots {
    /// Ascending, and cut off one past those that are shown.
    Fixed(Vec<u64>),
    /// In an enum or a union, or in a flexible array.
    Varying,
}

const NO_SLOTS: Slots = Slots::Fixed(Vec::new());

impl Manifest {
    /// Draws every type that the manifest defines, sorted by name.
    pub fn layout_tables(&self) -> Vec<LayoutTable> {
        let mut artist = Artist { manifest: self, slots: vec![NO_SLOTS; self.definitions.len()] };
        for position in self.definitions.inner_first().expect("the parser refuses cycles") {
            artist.slots[position] = artist.slots_in(&self.definitions[position]);
        }
        let table = |(definition, slots): (&Definition, &Slots)| LayoutTable {
            name: definition.name.to_string(),
            text: artist.draw(definition, slots).expect("a `String` takes any text"),
        };
        self.definitions.iter().zip(&artist.slots).map(table).collect()
    }
}

struct Artist<'a> {
    manifest: &'a Manifest,
    slots: Vec<Slots>,
}

impl Artist<'_> {
    fn slots_of(&self, ty: &Type) -> Slots {
        match ty {
            Type::Gc(_) => Slots::Fixed(vec![0]),
            Type::Named(name) => self.slots[self.manifest.definitions.position(name)].clone(),
            Type::Nullable(inner) => self.slots_of(inner),
            Type::Array(element, length @ 1..) => match self.slots_of(element) {
                Slots::Fixed(slots) if !slots.is_empty() => {
                    let stride = self.manifest.size_of(element);
                    let all =
                        (0..*length).flat_map(|n| slots.iter().map(move |at| n * stride + at));
                    Slots::Fixed(all.take(SLOTS_SHOWN + 1).collect())
                }
                other => other,
            },
            Type::Flexible(element) if self.slots_of(element) != NO_SLOTS => Slots::Varying,
            _ => NO_SLOTS,
        }
    }

    fn slots_in(&self, definition: &Definition) -> Slots {
        let overlaps = matches!(definition.kind, Kind::Union | Kind::Enum { .. });
        let mut all = Vec::new();
        for field in definition.all_fields() {
            match self.slots_of(&field.ty) {
                Slots::Fixed(slots) if slots.is_empty() || !overlaps => {
                    all.extend(slots.iter().map(|at| field.offset + at));
                    all.truncate(SLOTS_SHOWN + 1);
                }
                _ => return Slots::Varying,
            }
        }
        Slots::Fixed(all)
    }

    fn draw(&self, definition: &Definition, slots: &Slots) -> Result<String, fmt::Error> {
        let title = format!("{definition}\n");
        if definition.kind == Kind::Opaque {
            return Ok(title);
        }
        let mut table = Table::begin(title, definition.size)?;
        if let Kind::Enum { tag, .. } = definition.kind {
            let tag_size = self.manifest.target.scalar_size(Scalar::Int(tag));
            table.row(0, tag_size, format_args!("(tag): {tag}"))?;
            let has_fields = definition.all_fields().next().is_some();
            if !has_fields {
                table.padding(tag_size, definition.size)?;
            }
            for variant in &definition.variants {
                put!(table.out, "{} = {}", variant.name, variant.discriminant);
                if has_fields {
                    self.fields(&mut table, &variant.fields, tag_size, definition.size)?;
                }
            }
        } else {
            self.fields(&mut table, &definition.fields, 0, definition.size)?;
        }
        match slots {
            Slots::Varying => put!(table.out, "pointer slots: not at fixed offsets"),
            Slots::Fixed(slots) if slots.is_empty() => {}
            Slots::Fixed(slots) => {
                let shown: Vec<_> = slots.iter().take(SLOTS_SHOWN).map(u64::to_string).collect();
                let more = if slots.len() > SLOTS_SHOWN { ", ..." } else { "" };
                put!(table.out, "pointer slots: {}{more}", shown.join(", "));
            }
        }
        Ok(table.out)
    }

    fn fields(
        &self,
        table: &mut Table<String>,
        fields: &[Field],
        mut covered: u64,
        end: u64,
    ) -> fmt::Result {
        for Field { name, offset, ty, .. } in fields {
            let size = self.manifest.size_of(ty);
            let note = if self.slots_of(ty) == NO_SLOTS { "" } else { "  <- traced" };
            table.padding(covered, *offset)?;
            table.row(offset, size, format_args!("{name}: {ty}{note}"))?;
            covered = covered.max(offset + size);
        }
        table.padding(covered, end)
    }
}
