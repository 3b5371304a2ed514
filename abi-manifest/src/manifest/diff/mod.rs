//! What changed between two manifests, and whether an old client would notice.

mod exports;
mod growth;
mod layouts;
mod walk;

use super::order::sort_by;
use super::prelude::*;
use super::{Manifest, TargetMismatch};
use core::fmt::{self, Display};
use growth::Relation;
use std::collections::HashMap;

/// The changes from one ABI to another. `Display` prints one to a line, breaking ones first, and
/// with `{:#}` each one's [advice](Change::advice) below it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Diff {
    changes: Vec<Change>,
}

/// One difference. It prints as `measure -> Place.route -> Route.weight: u32 became f32`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    abi: String,
    path: String,
    aspect: String,
    before: Option<String>,
    after: Option<String>,
    is_breaking: bool,
    advice: Option<&'static str>,
}

impl Manifest {
    /// Compares what clients were built against, `self`, with what a library offers now.
    ///
    /// Additions of exports and types, the growth of types that allow it, and edits to docs are
    /// compatible. What an old client could misread is breaking, and so is whatever is in doubt.
    /// The time is linear in the manifests.
    ///
    /// ```
    /// # use abi_core::manifest::Manifest;
    /// # let manifest = |body| format!("abi-manifest 1\nabi clock\nversion 1
    /// #     target pointer 64 endian little\nhash 0123456789abcdef\n{body}\nend").parse();
    /// let old: Manifest = manifest("fn now() -> u64")?;
    /// let new: Manifest = manifest("fn now() -> f64")?;
    /// assert_eq!(old.diff(&new)?.to_string(), "breaking: now: result u64 became f64\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the two are for different targets.
    pub fn diff(&self, new: &Self) -> Result<Diff, TargetMismatch> {
        self.diff_as(new, Relation::NextRelease)
    }

    /// Compares a host's ABI with a plugin's, which may be the earlier release of the two.
    #[doc(hidden)]
    pub fn __diff_with_plugin(&self, plugin: &Self) -> Result<Diff, TargetMismatch> {
        let as_newer = self.diff_as(plugin, Relation::NewerPlugin)?;
        if !as_newer.is_breaking() {
            return Ok(as_newer);
        }
        let as_older = self.diff_as(plugin, Relation::OlderPlugin)?;
        let breaks = |diff: &Diff| diff.changes.iter().filter(|it| it.is_breaking).count();
        Ok(core::cmp::min_by_key(as_newer, as_older, breaks))
    }

    fn diff_as(&self, new: &Self, relation: Relation) -> Result<Diff, TargetMismatch> {
        if self.target != new.target {
            return Err(TargetMismatch {
                abi: self.name.clone(),
                old: self.target,
                new: new.target,
            });
        }
        Ok(Diff::new(walk::Walk::new(self, new, relation).run()))
    }
}

impl Diff {
    fn new(mut changes: Vec<Change>) -> Self {
        sort_by(&mut changes, |a, b| b.is_breaking.cmp(&a.is_breaking));
        Self { changes }
    }

    /// Compares two libraries, each ABI with the one of the same name.
    ///
    /// An ABI that is gone is a breaking change, and a new one is compatible.
    ///
    /// # Errors
    ///
    /// If two that are compared are for different targets.
    pub fn of_libraries(old: &[Manifest], new: &[Manifest]) -> Result<Self, TargetMismatch> {
        // A library may offer several versions of one ABI, so the closest match is taken.
        let keys = |manifest: &Manifest| {
            let Manifest { name, version, hash, .. } = manifest;
            [format!("{name} {version} {hash}"), format!("{name} {version}"), name.clone()]
        };
        let by_key: HashMap<_, _> = (new.iter().enumerate())
            .flat_map(|(position, manifest)| keys(manifest).map(|key| (key, position)))
            .collect();
        let whole = |manifest: &Manifest, is_gone: bool| {
            let text = Some(format!("abi {} version {}", manifest.name, manifest.version));
            let (before, after) = if is_gone { (text, None) } else { (None, text) };
            let (abi, path) = (manifest.name.clone(), manifest.name.clone());
            Change {
                abi,
                path,
                aspect: "abi".into(),
                before,
                after,
                is_breaking: is_gone,
                advice: None,
            }
        };
        let (mut changes, mut matched) = (Vec::new(), vec![false; new.len()]);
        for manifest in old {
            match keys(manifest).iter().find_map(|key| by_key.get(key)) {
                Some(&position) => {
                    matched[position] = true;
                    changes.extend(manifest.diff(&new[position])?.changes);
                }
                None => changes.push(whole(manifest, true)),
            }
        }
        let added = new.iter().enumerate().filter(|&(position, _)| !matched[position]);
        changes.extend(added.map(|(_, manifest)| whole(manifest, false)));
        Ok(Self::new(changes))
    }

    /// Every change, breaking ones first.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// Whether nothing changed, not even docs.
    pub fn is_empty(&self) -> bool {
        self.changes.is_empty()
    }

    /// Whether any change is breaking.
    pub fn is_breaking(&self) -> bool {
        self.changes.first().is_some_and(Change::is_breaking)
    }
}

impl Change {
    /// The name of the ABI that changed.
    pub fn abi(&self) -> &str {
        &self.abi
    }

    /// The shortest way from an export to the change. The middle of a long one is left out.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// What changed there: `type`, `offset`, `size`, `parameter 2`, `docs` and so on.
    pub fn aspect(&self) -> &str {
        &self.aspect
    }

    /// The old value, or `None` for an addition.
    pub fn before(&self) -> Option<&str> {
        self.before.as_deref()
    }

    /// The new value, or `None` for a removal.
    pub fn after(&self) -> Option<&str> {
        self.after.as_deref()
    }

    /// Whether a client of the old ABI may go wrong with the new one.
    pub fn is_breaking(&self) -> bool {
        self.is_breaking
    }

    /// For a breaking addition, how a declaration could have allowed it.
    pub fn advice(&self) -> Option<&str> {
        self.advice
    }
}

impl Display for Diff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.changes.iter().try_for_each(|change| {
            writeln!(
                f,
                "{}: {change}",
                if change.is_breaking { "breaking" } else { "compatible" }
            )?;
            let advice = change.advice.filter(|_| f.alternate());
            advice.iter().try_for_each(|advice| writeln!(f, "  help: {advice}"))
        })
    }
}

impl Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", self.path)?;
        match (self.aspect(), self.before(), self.after()) {
            ("docs", ..) => f.write_str("the docs changed"),
            ("type", Some(old), Some(new)) => write!(f, "{old} became {new}"),
            (aspect, Some(old), Some(new)) => write!(f, "{aspect} {old} became {new}"),
            (_, Some(old), None) => write!(f, "removed `{old}`"),
            (_, None, new) => write!(f, "added `{}`", new.unwrap_or_default()),
        }
    }
}
