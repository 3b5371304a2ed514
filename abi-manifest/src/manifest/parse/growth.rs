//! Reads and checks the words that let a type grow.

use super::cursor::Cursor;
use super::validate::{Result, ensure};
use crate::manifest::growth::{Growth, Presence, VTABLE_HEAD};
use crate::manifest::model::{Definition, Field, Kind, Line};
use crate::manifest::prelude::*;
use crate::manifest::types::Type;
use crate::manifest::{Manifest, ReadError};

pub(super) fn of_definition(cursor: &mut Cursor<'_>, kind: Kind) -> Growth {
    match kind {
        Kind::Struct if cursor.eat("extensible") => Growth::Extensible,
        Kind::Struct if cursor.eat("vtable") => {
            Growth::Vtable { send: cursor.eat("send"), sync: cursor.eat("sync") }
        }
        Kind::Enum { .. } if cursor.eat("open") => Growth::Open,
        _ => Growth::Fixed,
    }
}

pub(super) fn of_field(cursor: &mut Cursor<'_>) -> core::result::Result<Presence, ReadError> {
    if !cursor.eat("since") {
        return Ok(Presence::of_function(cursor.eat("optional")));
    }
    let release = |digits: &str| digits.parse().ok().filter(|&release: &u32| release >= 2);
    cursor.token("a number from 2 on", char::is_alphanumeric, release).map(Presence::Since)
}

pub(super) fn validate(manifest: &Manifest) -> Result {
    for owner in manifest.definitions.iter() {
        definition(manifest, owner)?;
        if owner.extended().is_none() {
            owner.all_fields().try_for_each(|it| has_length(manifest, &it.ty, it.line))?;
        }
    }
    for function in &manifest.functions {
        function.signature.types().try_for_each(|ty| has_length(manifest, ty, function.line))?;
    }
    manifest.constants.iter().try_for_each(|it| has_length(manifest, &it.ty, it.line))?;
    manifest.statics.iter().try_for_each(|it| has_length(manifest, &it.ty, it.line))
}

fn definition(manifest: &Manifest, owner: &Definition) -> Result {
    let &Definition { ref name, growth, line, .. } = owner;
    for Field { name, presence, line, .. } in owner.all_fields() {
        let (fits, place) = match presence {
            Presence::Always => continue,
            Presence::Since(_) => (growth == Growth::Extensible, "an extensible struct"),
            Presence::Optional => (matches!(growth, Growth::Vtable { .. }), "a vtable"),
        };
        ensure!(fits, line, "the field `{name}` is `{presence}`, which is only for {place}");
    }
    ensure!(
        growth == Growth::Fixed || owner.packed.is_none(),
        line,
        "`{name}` is packed, so it cannot grow"
    );
    match growth {
        Growth::Fixed => {}
        Growth::Extensible => {
            let is_in_order = owner.fields.is_sorted_by_key(|field| field.presence);
            ensure!(is_in_order, line, "the fields of `{name}` are not in the order of `since`");
        }
        Growth::Open => {
            let is_bare = manifest.bare_tag(owner).is_some() && owner.all_fields().next().is_none();
            ensure!(is_bare, line, "`{name}` is open, so it must be only its tag");
        }
        Growth::Vtable { .. } => {
            let head = owner.fields.iter().take(2).filter(|it| it.presence == Presence::Always);
            let is_table = head.map(|field| &field.name).eq(VTABLE_HEAD)
                && owner.fields[0].ty == Type::USIZE
                && owner.fields[1..].iter().all(|field| field.ty.method().is_some());
            ensure!(is_table, line, "`{name}` must be `abi_len`, `abi_drop` and then methods");
        }
    }
    Ok(())
}

/// Refuses an extensible struct that nothing gives the length of. The diff relies on that.
fn has_length(manifest: &Manifest, ty: &Type, line: Line) -> Result {
    let Type::Named(name) = ty else {
        return ty.parts().into_iter().try_for_each(|part| has_length(manifest, part, line));
    };
    let is_extensible = manifest.definitions.of(name).growth == Growth::Extensible;
    ensure!(!is_extensible, line, "`{name}` is extensible, so only `Ext` or `ExtMut` may hold it");
    Ok(())
}
