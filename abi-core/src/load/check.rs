//! Decides from a library's bytes whether a host can use it.

use super::error::Cause;
use crate::Abi;
use crate::manifest::{Diff, Manifest};
use alloc::vec::Vec;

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
