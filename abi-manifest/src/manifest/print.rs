//! The canonical text of a manifest.

use super::Manifest;
use super::docs::Docs;
use super::growth::{Growth, Presence};
use super::model::{Constant, Definition, Field, Function, Kind, Listed, Static, Target, Variant};
use core::fmt::{self, Display, Formatter};

impl Display for Manifest {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "abi-manifest {}", if self.beyond_format_1().is_some() { 2 } else { 1 })?;
        statement(f, "", &self.docs, format_args!("abi {}", self.name))?;
        writeln!(f, "version {}\ntarget {}\nhash {:016x}", self.version, self.target, self.hash)?;
        group(f, &self.constants, |constant| &constant.docs)?;
        group(f, &self.functions, |function| &function.docs)?;
        group(f, &self.statics, |data| &data.docs)?;
        group(f, &self.listed, |listed| &listed.docs)?;
        for definition in self.definitions.iter() {
            writeln!(f)?;
            statement(f, "", &definition.docs, definition)?;
            for field in &definition.fields {
                statement(f, "  ", &field.docs, field)?;
            }
            for variant in &definition.variants {
                statement(f, "  ", &variant.docs, variant)?;
                for field in &variant.fields {
                    statement(f, "    ", &field.docs, field)?;
                }
            }
        }
        writeln!(f, "\nend")
    }
}

/// Writes statements of one kind, with blank lines around those that have docs.
fn group<T: Display>(
    f: &mut Formatter<'_>,
    items: &[T],
    docs_of: impl Fn(&T) -> &Docs,
) -> fmt::Result {
    let mut wants_gap = true;
    for item in items {
        let docs = docs_of(item);
        let has_comments = !docs.lines.is_empty() || !docs.hints.is_empty();
        if wants_gap || has_comments {
            writeln!(f)?;
        }
        statement(f, "", docs, item)?;
        wants_gap = has_comments;
    }
    Ok(())
}

fn statement(f: &mut Formatter<'_>, indent: &str, docs: &Docs, text: impl Display) -> fmt::Result {
    for line in &docs.lines {
        writeln!(f, "{indent}///{}{line}", if line.is_empty() { "" } else { " " })?;
    }
    for hint in &docs.hints {
        writeln!(f, "{indent}//// {hint}")?;
    }
    writeln!(f, "{indent}{text}")
}

impl Display for Target {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let order = if self.big_endian { "big" } else { "little" };
        write!(f, "pointer {} endian {order}", self.pointer_bits)
    }
}

impl Display for Constant {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "const {}: {} = {}", self.name, self.ty, self.value)
    }
}

impl Display for Function {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.signature.write(f, Some(&self.name), &self.parameter_names)?;
        f.write_str(if self.returns_twice { " returns_twice" } else { "" })?;
        f.write_str(if self.swiftcall { " swiftcall" } else { "" })?;
        f.write_str(if self.optional { " optional" } else { "" })
    }
}

impl Display for Static {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "static {}{}: {}", if self.mutable { "mut " } else { "" }, self.name, self.ty)
    }
}

impl Display for Listed {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "type {}", self.ty)?;
        self.c_name.iter().try_for_each(|name| write!(f, " as {name}"))
    }
}

/// The first line only.
impl Display for Definition {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.kind.keyword(), self.name)?;
        if self.kind != Kind::Opaque {
            write!(f, " size {} align {}", self.size, self.align)?;
        }
        if let Kind::Enum { tag, inline } = self.kind {
            write!(f, " tag {tag}{}", if inline { " inline" } else { "" })?;
        }
        self.packed.iter().try_for_each(|packed| write!(f, " packed {packed}"))?;
        if self.growth != Growth::Fixed {
            write!(f, " {}", self.growth)?;
        }
        Ok(())
    }
}

/// The first line only.
impl Display for Variant {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "variant {} = {}", self.name, self.discriminant)
    }
}

impl Display for Field {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "field {} at {}: {}", self.name, self.offset, self.ty)?;
        if self.presence != Presence::Always {
            write!(f, " {}", self.presence)?;
        }
        Ok(())
    }
}
