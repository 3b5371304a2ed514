//! Decides whether young collections pay, and how much is allocated between two of them.

use super::pacing::cost_of;
use crate::gc::space::small::Occupancy;

/// A smaller nursery would add collections, and give objects less time to die.
const LEAST: usize = 1 << 20;

/// A young collection waits for this many times its own cost in new objects. A full one waits for
/// once its cost, but promotes nothing and needs no lists.
const PAYBACK: usize = 4;

/// How many allowances young collections may take before a full one looks for old garbage.
const LEAST_PATIENCE: usize = 2;
const MOST_PATIENCE: usize = 32;

#[derive(Clone, Copy)]
pub(crate) struct Nursery {
    /// What the next young collection is expected to cost, in the pacer's bytes.
    cost: usize,
    /// The part of that for roots and older objects.
    older_cost: usize,
    /// The bytes that young collections have examined since the last full one.
    examined: usize,
    patience: usize,
}

/// The sizes that a nursery may have.
#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    least: usize,
    most: usize,
}

impl Bounds {
    pub(crate) fn new(min_threshold: usize, most: usize) -> Self {
        Self { least: min_threshold.max(LEAST), most }
    }

    /// The size that repays `cost`, if a nursery may be that large.
    pub(crate) fn size_for(self, cost: usize) -> Option<usize> {
        Some(cost.saturating_mul(PAYBACK).max(self.least)).filter(|&size| size <= self.most)
    }
}

impl Nursery {
    pub(crate) const NEW: Self =
        Self { cost: 0, older_cost: 0, examined: 0, patience: LEAST_PATIENCE };

    /// The bytes to allocate before a young collection, or `None` if one would not pay.
    pub(crate) fn size(&self, bounds: Bounds) -> Option<usize> {
        bounds.size_for(self.cost)
    }

    pub(crate) fn is_out_of_patience(&self, allowance: usize) -> bool {
        self.examined / self.patience >= allowance
    }

    /// After a young collection. Survival swings, so the expectation falls only gradually.
    pub(crate) fn settle(&mut self, examined: usize, older_cost: usize, survivors_cost: usize) {
        self.examined = self.examined.saturating_add(examined);
        self.older_cost = older_cost;
        self.cost = older_cost.saturating_add(survivors_cost).max(self.cost / 8 * 7);
    }

    /// Learns from a full marking what young collections would cost, without trying one.
    ///
    /// `youngest` gives the objects and their survivors, the latest first.
    pub(crate) fn forecast(
        &mut self,
        bounds: Bounds,
        youngest: impl Iterator<Item = (Occupancy, Occupancy)>,
    ) {
        // Only a young collection measures this, so it must fade for one to be tried again.
        self.older_cost = self.older_cost / 8 * 7;
        self.cost = self.older_cost;
        let (mut bytes, mut survivors) = (0, Occupancy::default());
        for (all, kept) in youngest {
            let Some(size) = bounds.size_for(self.cost) else {
                // The count stops just past these bounds, and those of a growing heap would admit it.
                self.cost = self.cost.saturating_mul(2);
                break;
            };
            if size <= bytes {
                break;
            }
            (bytes, survivors) = (bytes + all.bytes, survivors.plus(kept));
            // Starting again costs a survey of the old objects, which a narrow gain does not repay.
            self.cost = self.older_cost.saturating_add(cost_of(survivors).saturating_mul(2));
        }
    }

    /// After a full collection, which had this `allowance` and began with `old` bytes of survivors.
    pub(crate) fn restart(&mut self, allowance: usize, old: usize, all: usize, kept: usize) {
        let was_needless = self.is_out_of_patience(allowance) && kept > old / 2;
        self.patience =
            if was_needless { MOST_PATIENCE.min(4 * self.patience) } else { LEAST_PATIENCE };
        self.examined = 0;
        // While a program builds its data, nothing dies. That says little of what comes next.
        if kept > all / 8 * 7 {
            self.cost = self.older_cost;
        }
    }
}
