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
        let cause = match host.diff(offer) {
            Ok(diff) if diff.is_breaking() => Cause::Incompatible(diff),
            Ok(diff) => return Ok(Some(diff)),
            Err(_) => Cause::OtherTarget,
        };
        refusal.get_or_insert(cause);
    }
    let names = others.iter().map(|other| other.name().into());
    Err(refusal.unwrap_or_else(|| Cause::OtherAbi(names.collect())))
}

/// Refuses an ELF library that does not define every symbol itself. The loader would go on to its
/// dependencies, of which the manifest says nothing.
pub(super) fn require_symbols(symbols: &[&'static str], library: &[u8]) -> Result<(), Cause> {
    let file = object::File::parse(library).ok();
    let Some(file) = file.filter(|file| file.format() == BinaryFormat::Elf) else { return Ok(()) };
    let defined = file.dynamic_symbols().filter(|it| it.is_global() && !it.is_undefined());
    let defined: BTreeSet<_> = defined.filter_map(|symbol| symbol.name_bytes().ok()).collect();
    let missing = symbols.iter().find(|symbol| !defined.contains(symbol.as_bytes()));
    missing.map_or(Ok(()), |symbol| Err(Cause::MissingSymbol(symbol)))
}
