//! The checks that span statements. Everything that reads a `Manifest` relies on them.

use crate::manifest::model::{Constant, Definition, Field, Kind, Line};
use crate::manifest::prelude::*;
use crate::manifest::types::{Int, Number, PointerKind, Scalar, Type};
use crate::manifest::{Manifest, ReadError};
use core::fmt::Display;
use core::hash::Hash;
use std::collections::HashMap;

pub(super) type Result = core::result::Result<(), ReadError>;

macro_rules! ensure {
    ($condition:expr, $line:expr, $($message:tt)*) => {
        if !$condition {
            return Err(ReadError::malformed(format!($($message)*)).at($line.0));
        }
    };
}
pub(super) use ensure;

pub(super) fn manifest(manifest: &Manifest) -> Result {
    let functions = manifest.functions.iter().map(|function| (&function.name, function.line));
    let statics = manifest.statics.iter().map(|data| (&data.name, data.line));
    unique("the symbol", functions.chain(statics))?;
    unique("the constant", manifest.constants.iter().map(|item| (&item.name, item.line)))?;
    unique("the type", manifest.definitions.iter().map(|item| (&item.name, item.line)))?;

    manifest.constants.iter().try_for_each(|it| value(manifest, &it.ty, it.line))?;
    for function in &manifest.functions {
        function.signature.types().try_for_each(|ty| value(manifest, ty, function.line))?;
    }
    manifest.statics.iter().try_for_each(|data| mention(manifest, &data.ty, data.line))?;
    manifest.listed.iter().try_for_each(|listed| mention(manifest, &listed.ty, listed.line))?;
    manifest.definitions.iter().try_for_each(|item| definition(manifest, item))?;

    manifest.definitions.inner_first().map(drop).map_err(|position| {
        let Definition { name, line, .. } = &manifest.definitions[position];
        ReadError::malformed(format!("`{name}` contains itself")).at(line.0)
    })?;
    for constant @ Constant { ty, value, line, .. } in &manifest.constants {
        if let Some((number, int)) = constant.integer() {
            in_range(manifest, number, int, *line)?;
        }
        ensure!(manifest.is_of_type(ty, value), line, "the value is no `{ty}`");
    }
    Ok(())
}

fn unique<T: Copy + Display + Eq + Hash>(
    what: &str,
    items: impl Iterator<Item = (T, Line)>,
) -> Result {
    let mut seen = HashMap::with_capacity(items.size_hint().0);
    for (item, line) in items {
        if let Some(other) = seen.insert(item, line.0) {
            let message = format!("{what} `{item}` is also on line {other}");
            return Err(ReadError::malformed(message).at(line.0));
        }
    }
    Ok(())
}

fn in_range(manifest: &Manifest, number: Number, int: Int, line: Line) -> Result {
    ensure!(number.fits(int.signed, manifest.target.bits(int)), line, "{number} is no `{int}`");
    Ok(())
}

/// Checks a type whose size must be known.
fn value(manifest: &Manifest, ty: &Type, line: Line) -> Result {
    mention(manifest, ty, line)?;
    ensure!(manifest.has_layout(ty), line, "`{ty}` has no layout, so it must be behind a pointer");
    Ok(())
}

fn mention(manifest: &Manifest, ty: &Type, line: Line) -> Result {
    let by_value = !matches!(ty, Type::Pointer(..) | Type::Gc(_) | Type::Named(_));
    for part in ty.parts() {
        if by_value { value(manifest, part, line) } else { mention(manifest, part, line) }?;
    }
    let is_valid = match ty {
        Type::Named(name) => {
            ensure!(manifest.definitions.find(name).is_some(), line, "`{name}` is not defined");
            true
        }
        Type::Array(..) => {
            let fits = manifest.size_of(ty) <= manifest.target.largest_size();
            ensure!(fits, line, "`{ty}` is too large for the target");
            true
        }
        Type::NonZero(inner) => {
            matches!(**inner, Type::Scalar(Scalar::Int(_) | Scalar::CChar { .. } | Scalar::Char))
        }
        Type::Atomic(inner) => matches!(
            **inner,
            Type::Scalar(Scalar::Int(_) | Scalar::Bool) | Type::Pointer(PointerKind::Mut, _)
        ),
        Type::Nullable(inner) => match &**inner {
            Type::Pointer(kind, _) => !matches!(kind, PointerKind::Const | PointerKind::Mut),
            Type::Named(name) => manifest.definitions.of(name).kind == Kind::Transparent,
            other => matches!(other, Type::Gc(_) | Type::NonZero(_) | Type::Function(_)),
        },
        _ => true,
    };
    ensure!(is_valid, line, "`{ty}` is not a type with a defined layout");
    Ok(())
}

fn definition(manifest: &Manifest, owner: &Definition) -> Result {
    let &Definition { ref name, size, align, line, .. } = owner;
    name.type_arguments().try_for_each(|ty| mention(manifest, ty, line))?;
    ensure!(size <= manifest.target.largest_size(), line, "`{name}` is too large for the target");
    ensure!(size % align == 0, line, "the size of `{name}` is no multiple of its alignment");
    ensure!(align <= owner.packed.unwrap_or(align), line, "`{name}` is aligned beyond its packing");
    fields(manifest, owner, &owner.fields, 0)?;
    let variants = || owner.variants.iter();
    unique("the variant", variants().map(|variant| (&variant.name, variant.line)))?;
    if let Some(int) = owner.variant_type() {
        variants().try_for_each(|it| in_range(manifest, it.discriminant, int, it.line))?;
    }
    match owner.kind {
        Kind::Transparent => {
            let inner = match owner.fields.as_slice() {
                [] => Some(0),
                [only] => Some(manifest.size_of(&only.ty)),
                _ => None,
            };
            ensure!(inner == Some(size), line, "`{name}` must have one field, of its own size");
        }
        Kind::Enum { tag, .. } => {
            let tag_size = manifest.target.scalar_size(Scalar::Int(tag));
            ensure!(tag_size <= size, line, "`{name}` is smaller than its tag");
            unique("the discriminant", variants().map(|item| (item.discriminant, item.line)))?;
            for variant in variants() {
                fields(manifest, owner, &variant.fields, tag_size)?;
            }
        }
        Kind::Struct | Kind::Union | Kind::Opaque => {}
    }
    Ok(())
}

/// Checks that the fields lie in order between `free` and the end of their owner.
fn fields(manifest: &Manifest, owner: &Definition, fields: &[Field], mut free: u64) -> Result {
    unique("the field", fields.iter().map(|field| (&field.name, field.line)))?;
    for &Field { ref name, offset, ref ty, line, .. } in fields {
        value(manifest, ty, line)?;
        let end = offset.saturating_add(manifest.size_of(ty));
        ensure!(end <= owner.size, line, "the field `{name}` ends outside `{}`", owner.name);
        if owner.kind == Kind::Union {
            ensure!(offset == 0, line, "the field `{name}` of a union must be at 0");
        } else {
            ensure!(offset >= free, line, "the field `{name}` overlaps what comes before it");
            free = end;
        }
    }
    Ok(())
}
