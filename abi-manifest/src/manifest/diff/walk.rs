//! Walks two manifests side by side, breadth first, so that each change has its shortest path.

use super::Change;
use super::growth::Relation;
use crate::manifest::Manifest;
use crate::manifest::docs::Docs;
use crate::manifest::prelude::*;
use crate::manifest::types::{Argument, Named, Type};
use core::fmt::{self, Display};
use std::collections::HashMap;

/// How many steps of a path are printed after its first. Whole paths would take quadratic space.
const PATH_TAIL: usize = 7;

/// One step of a path.
#[derive(Clone, Copy)]
pub(super) enum Step<'a> {
    Export(&'a str),
    Listed(&'a Type),
    Type { name: &'a Named, variant: Option<&'a str>, field: Option<&'a str> },
}

#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    /// The visit whose place leads here.
    pub via: Option<usize>,
    pub step: Step<'a>,
}

/// Two definitions that stand in the same place.
struct Visit<'a> {
    old: usize,
    new: usize,
    /// Where they are mentioned, unless a path starts with them.
    from: Option<Place<'a>>,
    /// The first step of the path.
    start: Option<Step<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Breaking,
    Compatible,
    /// Compatible, and no part of the hash.
    Cosmetic,
}

pub(super) struct Walk<'a> {
    pub old: &'a Manifest,
    pub new: &'a Manifest,
    pub relation: Relation,
    /// Also the queue: those from `done` on are still to be compared.
    visits: Vec<Visit<'a>>,
    done: usize,
    /// For each old definition, the new ones it is paired with. Only namesakes make it several.
    partners: Vec<Vec<usize>>,
    changes: Vec<Change>,
    explains_hash: bool,
}

impl<'a> Walk<'a> {
    pub(super) fn new(old: &'a Manifest, new: &'a Manifest, relation: Relation) -> Self {
        let partners = vec![Vec::new(); old.definitions.len()];
        let (visits, changes) = (Vec::with_capacity(partners.len()), Vec::new());
        Self { old, new, relation, visits, done: 0, partners, changes, explains_hash: false }
    }

    pub(super) fn run(mut self) -> Vec<Change> {
        let (old, new) = (self.old, self.new);
        let abi = Place::export(&old.name);
        self.value(abi, "name", &old.name, &new.name);
        self.value(abi, "version", &old.version, &new.version);
        self.docs(abi, &old.docs, &new.docs);
        self.exports();
        self.drain();
        self.listed_types();
        self.drain();
        self.unpaired_types();
        if !self.explains_hash {
            // Something differs that the text does not show, or the text was edited.
            self.value(abi, "hash", &format!("{:016x}", old.hash), &format!("{:016x}", new.hash));
        }
        self.changes
    }

    fn drain(&mut self) {
        while let Some(&Visit { old, new, .. }) = self.visits.get(self.done) {
            self.definition(self.done, &self.old.definitions[old], &self.new.definitions[new]);
            self.done += 1;
        }
    }

    fn unpaired_types(&mut self) {
        let (old, new) = (self.old, self.new);
        let mut gone = Vec::new();
        for (position, definition) in old.definitions.iter().enumerate() {
            if self.partners[position].is_empty() {
                match new.definitions.find(&definition.name) {
                    Some(_) => self.pair(None, &definition.name, &definition.name),
                    None => gone.push((position, definition)),
                }
                self.drain();
            }
        }
        gone.retain(|&(position, _)| self.partners[position].is_empty());
        // A host can do without a type. What led to it is judged where it stood.
        let is_needed = self.relation != Relation::OlderPlugin;
        let verdict = if is_needed { Verdict::Breaking } else { Verdict::Compatible };
        for (_, definition) in gone {
            let at = Place::of(None, &definition.name);
            self.report(at, &"type", Some(definition.to_string()), None, verdict);
        }
        let mut is_paired = vec![false; new.definitions.len()];
        for visit in &self.visits {
            is_paired[visit.new] = true;
        }
        for (definition, _) in new.definitions.iter().zip(is_paired).filter(|(_, paired)| !paired) {
            self.added(Place::of(None, &definition.name), "type", definition, Verdict::Compatible);
        }
    }

    fn pair(&mut self, from: Option<Place<'a>>, old: &Named, new: &Named) {
        let (old, new) = (self.old.definitions.position(old), self.new.definitions.position(new));
        if !self.partners[old].contains(&new) {
            self.partners[old].push(new);
            let from = from.filter(|place| !matches!(place.step, Step::Listed(_)));
            let start = from.map(|place| self.start_of(place));
            self.visits.push(Visit { old, new, from, start });
        }
    }

    /// Compares two type expressions, and queues the definitions that they mention.
    pub(super) fn ty(&mut self, at: Place<'a>, aspect: &dyn Display, old: &Type, new: &Type) {
        if is_same(old, new) {
            self.pair_alike(at, old, new);
            self.compare(at, &"spelling", old, new, Verdict::Cosmetic);
        } else {
            self.pair_by_name(at, old);
            self.compare(at, aspect, old, new, Verdict::Breaking);
        }
    }

    fn pair_alike(&mut self, at: Place<'a>, old: &Type, new: &Type) {
        if let (Type::Named(old), Type::Named(new)) = (old, new) {
            return self.pair(Some(at), old, new);
        }
        for (old, new) in old.parts().into_iter().zip(new.parts()) {
            self.pair_alike(at, old, new);
        }
    }

    /// Follows what a changed type mentions, so that changes further on still have a path.
    pub(super) fn pair_by_name(&mut self, at: Place<'a>, old: &Type) {
        match old {
            Type::Named(name) if self.new.definitions.find(name).is_some() => {
                self.pair(Some(at), name, name);
            }
            _ => old.parts().into_iter().for_each(|part| self.pair_by_name(at, part)),
        }
    }

    /// Reports a value that must not change, if it has.
    pub(super) fn value<T: Display + PartialEq + ?Sized>(
        &mut self,
        at: Place<'a>,
        aspect: &str,
        old: &T,
        new: &T,
    ) {
        self.compare(at, &aspect, old, new, Verdict::Breaking);
    }

    pub(super) fn docs(&mut self, at: Place<'a>, old: &Docs, new: &Docs) {
        // C source that uses the old names stops compiling. Other hints only refine a header.
        let or_default = |name: Option<String>| name.unwrap_or_else(|| "(the default)".into());
        if old.c_name() != new.c_name() {
            let name = |docs: &Docs| or_default(docs.c_name().map(ToString::to_string));
            self.value(at, "C name", &name(old), &name(new));
        }
        if old.c_prefix() != new.c_prefix() {
            let prefix = |docs: &Docs| or_default(docs.c_prefix().map(|it| format!("\"{it}\"")));
            self.value(at, "C prefix", &prefix(old), &prefix(new));
        }
        if old.lines != new.lines {
            self.report(at, &"docs", Some(old.join("\n")), Some(new.join("\n")), Verdict::Cosmetic);
        }
    }

    pub(super) fn compare<T: Display + PartialEq + ?Sized>(
        &mut self,
        at: Place<'a>,
        aspect: &dyn Display,
        old: &T,
        new: &T,
        verdict: Verdict,
    ) {
        if old != new {
            self.report(at, aspect, Some(old.to_string()), Some(new.to_string()), verdict);
        }
    }

    pub(super) fn added(
        &mut self,
        at: Place<'a>,
        aspect: &str,
        new: &dyn Display,
        verdict: Verdict,
    ) {
        self.report(at, &aspect, None, Some(new.to_string()), verdict);
    }

    pub(super) fn removed(&mut self, at: Place<'a>, aspect: &str, old: &dyn Display) {
        self.report(at, &aspect, Some(old.to_string()), None, Verdict::Breaking);
    }

    pub(super) fn report(
        &mut self,
        at: Place<'a>,
        aspect: &dyn Display,
        before: Option<String>,
        after: Option<String>,
        verdict: Verdict,
    ) -> &mut Change {
        self.explains_hash |= verdict != Verdict::Cosmetic;
        let (abi, path, aspect) = (self.old.name.clone(), self.path(at), aspect.to_string());
        let is_breaking = verdict == Verdict::Breaking;
        self.changes.push_mut(Change {
            abi,
            path,
            aspect,
            before,
            after,
            is_breaking,
            advice: None,
        })
    }

    pub(super) fn change_count(&self) -> usize {
        self.changes.len()
    }

    fn start_of(&self, place: Place<'a>) -> Step<'a> {
        place.via.and_then(|visit| self.visits[visit].start).unwrap_or(place.step)
    }

    fn path(&self, at: Place<'a>) -> String {
        let mut back = core::iter::successors(Some(at), |place| self.visits[place.via?].from);
        let mut steps: Vec<_> =
            back.by_ref().take(PATH_TAIL).map(|at| at.step.to_string()).collect();
        let left_out = back.take(2).count();
        steps.extend((left_out > 1).then(|| "...".into()));
        steps.extend((left_out > 0).then(|| self.start_of(at).to_string()));
        steps.reverse();
        steps.join(" -> ")
    }
}

impl<'a> Place<'a> {
    pub(super) fn export(name: &'a str) -> Self {
        Self { via: None, step: Step::Export(name) }
    }

    pub(super) fn of(via: Option<usize>, name: &'a Named) -> Self {
        Self { via, step: Step::Type { name, variant: None, field: None } }
    }
}

impl Display for Step<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Export(name) => f.write_str(name),
            Self::Listed(ty) => ty.fmt(f),
            Self::Type { name, variant, field } => {
                name.fmt(f)?;
                variant.iter().try_for_each(|variant| write!(f, "::{variant}"))?;
                field.iter().try_for_each(|field| write!(f, ".{field}"))
            }
        }
    }
}

/// Equality, but for the spelling of `c_char` and the numbers of namesakes, which shift when an
/// addition changes the order in which types are found.
fn is_same(old: &Type, new: &Type) -> bool {
    let is_same_outside = match (old, new) {
        (Type::Scalar(old), Type::Scalar(new)) => {
            old == new || (old.as_int().is_some() && old.as_int() == new.as_int())
        }
        (Type::Named(old), Type::Named(new)) => {
            let constant = |argument: &Argument| match argument {
                Argument::Const(number) => Some(*number),
                Argument::Type(_) => None,
            };
            old.name == new.name
                && old.arguments.iter().map(constant).eq(new.arguments.iter().map(constant))
        }
        (Type::Pointer(old, _), Type::Pointer(new, _)) => old == new,
        (Type::Array(_, old), Type::Array(_, new)) => old == new,
        (Type::Function(old), Type::Function(new)) => {
            (&old.convention, old.variadic, old.parameters.len(), old.result.is_some())
                == (&new.convention, new.variadic, new.parameters.len(), new.result.is_some())
        }
        _ => core::mem::discriminant(old) == core::mem::discriminant(new),
    };
    let (old, new) = (old.parts(), new.parts());
    is_same_outside
        && old.len() == new.len()
        && old.into_iter().zip(new).all(|(old, new)| is_same(old, new))
}

pub(super) enum Match<'a, T> {
    Both(&'a T, &'a T),
    Removed(&'a T),
    Added(&'a T),
}

/// Matches up two lists by a key, in the order of the old one; additions come last.
pub(super) fn matches<'a, T, K: Eq + core::hash::Hash>(
    old: &'a [T],
    new: &'a [T],
    key: impl Fn(&'a T) -> K,
) -> Vec<Match<'a, T>> {
    let mut all = Vec::with_capacity(old.len());
    while let (Some(old), Some(new)) = (old.get(all.len()), new.get(all.len()))
        && key(old) == key(new)
    {
        all.push(Match::Both(old, new));
    }
    let (old, new) = (&old[all.len()..], &new[all.len()..]);
    // With positions for values, all lists with one type of key share the code of the map.
    let mut unmatched = HashMap::with_capacity(new.len());
    for (position, item) in new.iter().enumerate() {
        unmatched.insert(key(item), position);
    }
    for old in old {
        all.push(match unmatched.remove(&key(old)) {
            Some(position) => Match::Both(old, &new[position]),
            None => Match::Removed(old),
        });
    }
    for new in new {
        if unmatched.contains_key(&key(new)) {
            all.push(Match::Added(new));
        }
    }
    all
}
