//! Decides from a library's bytes whether a host can use it.

use super::error::Cause;
use crate::Abi;
use crate::manifest::{Diff, Manifest};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use object::{BinaryFormat, Object, ObjectSymbol};

/// The compatible changes from `expected` to what the library offers, or `None` on equal hashes.
pub(super) fn compare(expected: &Abi, library: &[u8]) -> Result<Option<Diff>, Cause> {
    let (mut offers, others): (Vec<_>, Vec<_>) = Manifest::from_binary(library)
        .map_err(Cause::Read)?
        .into_iter()
        .partition(|offer| offer.name() == expected.name());
    if offers.iter().any(|offer| offer.hash() == expected.hash()) {
        return Ok(None);
    }
    let host: Manifest = expected.manifest_text().parse().map_err(Cause::Read)?;
    // A library may offer several versions. If none fits, the nearest explains it best.
    offers.sort_by_key(|offer| offer.version().abs_diff(expected.version()));
    let mut refusal = None;
    for offer in &offers {
        let cause = match host.__diff_with_plugin(offer) {
            Ok(diff) if diff.is_breaking() => Cause::Incompatible(diff),
            Ok(diff) => return Ok(Some(diff)),
            Err(_) => Cause::OtherTarget,
        };
        refusal.get_or_insert(cause);
    }
    let names = others.iter().map(|other| other.name().into());
    Err(refusal.unwrap_or_else(|| Cause::OtherAbi(names.collect())))
}

/// The optional symbols that must not be looked up, or an error for a required one that an ELF library
/// does not define itself. The loader would go on to its dependencies, of which the manifest says nothing.
pub(super) fn absent_symbols(
    expected: &Abi,
    mut symbols: Vec<&'static str>,
    changes: Option<&Diff>,
    library: &[u8],
) -> Result<Vec<&'static str>, Cause> {
    let file = object::File::parse(library).ok().filter(|file| file.format() == BinaryFormat::Elf);
    let defined: Option<BTreeSet<_>> = file.map(|file| {
        let defined = file.dynamic_symbols().filter(|it| it.is_global() && !it.is_undefined());
        defined.filter_map(|symbol| symbol.name_bytes().ok()).collect()
    });
    // An older plugin may use the name for something else.
    let is_unlisted = |symbol: &str| {
        let mut changes = changes.into_iter().flat_map(Diff::changes);
        changes.any(|it| it.aspect() == "function" && it.after().is_none() && it.path() == symbol)
    };
    symbols.retain(|symbol| {
        defined.as_ref().is_some_and(|all| !all.contains(symbol.as_bytes())) || is_unlisted(symbol)
    });
    match symbols.iter().find(|symbol| !expected.is_optional(symbol)) {
        Some(symbol) => Err(Cause::MissingSymbol(symbol)),
        None => Ok(symbols),
    }
}
