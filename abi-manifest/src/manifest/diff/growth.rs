//! Members that only one side has: which of them the other can do without, and what would let it.

use super::walk::{Place, Verdict, Walk};
use crate::manifest::growth::{Growth, Presence};
use crate::manifest::model::{Definition, Field, Function, Kind, Variant};
use crate::manifest::prelude::*;
use core::fmt::Display;

/// What the new manifest is to the old.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    NextRelease,
    /// The old one is a host's, and this a plugin's that may have grown.
    NewerPlugin,
    /// The same, where the host's may have.
    OlderPlugin,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Old,
    New,
}

/// `Ok` for a member that a side can do without. Otherwise, what would have allowed that, if anything.
pub(super) type Allowance = Result<(), Option<&'static str>>;

const EXTENSIBLE: &str = "a struct that is `#[abi(extensible)]` on both sides may gain fields at its \
                          end, each with `#[abi(since = N)]`";
const SINCE: &str = "a new field goes after all the others, and has `#[abi(since = N)]`";
const OPEN: &str =
    "an enum that has no fields and is `#[abi(open)]` on both sides may gain variants";
const UNUSED: &str = "a new variant takes a discriminant that no release has used";
const LAST_WITH_BODY: &str = "a new method of an `#[object]` goes after all the others, and has a body, which makes it optional";
const BODY: &str = "a method of an `#[interface]` that has a body is optional";
const ONE_LINE: &str = "each side has something that the other lacks; a release may only add";

/// For a field of `owner` that `other` lacks.
pub(super) fn field(owner: &Definition, field: &Field, other: &Definition) -> Allowance {
    // Fields lie in order, so this one follows as many as the other side has.
    let first_extra = owner.fields.get(other.fields.len());
    let is_last = first_extra.is_some_and(|first| field.offset >= first.offset);
    let is_addition = is_last && field.presence != Presence::Always;
    match (owner.growth, other.growth) {
        (Growth::Extensible, Growth::Extensible) => is_addition.then_some(()).ok_or(Some(SINCE)),
        (Growth::Vtable { .. }, Growth::Vtable { .. }) => {
            is_addition.then_some(()).ok_or(Some(LAST_WITH_BODY))
        }
        _ => Err((owner.kind == Kind::Struct && other.kind == Kind::Struct).then_some(EXTENSIBLE)),
    }
}

/// For a variant of `owner` that `other` lacks. `is_taken` is whether that has its discriminant.
pub(super) fn variant(
    owner: &Definition,
    variant: &Variant,
    other: &Definition,
    is_taken: bool,
) -> Allowance {
    match (owner.growth, other.growth) {
        (Growth::Open, Growth::Open) if is_taken => Err(Some(UNUSED)),
        (Growth::Open, Growth::Open) => Ok(()),
        _ if owner.kind == Kind::Transparent || !variant.fields.is_empty() => Err(None),
        _ => Err(Some(OPEN)),
    }
}

/// For a function that the other side lacks.
pub(super) fn function(function: &Function) -> Allowance {
    function.optional.then_some(()).ok_or(Some(BODY))
}

impl<'a> Walk<'a> {
    /// Reports a member that only `side` has.
    pub(super) fn only_in(
        &mut self,
        side: Side,
        at: Place<'a>,
        aspect: &str,
        member: &dyn Display,
        allowance: Allowance,
    ) {
        let later = if self.relation == Relation::OlderPlugin { Side::Old } else { Side::New };
        let outcome = match allowance {
            // No attribute lets a release remove something.
            _ if side == Side::Old && self.relation == Relation::NextRelease => Err(None),
            Ok(()) if side != later => Err(Some(ONE_LINE)),
            other => other,
        };
        let verdict = if outcome.is_ok() { Verdict::Compatible } else { Verdict::Breaking };
        let text = Some(member.to_string());
        let (before, after) = if side == Side::Old { (text, None) } else { (None, text) };
        self.report(at, &aspect, before, after, verdict).advice = outcome.err().flatten();
    }
}
