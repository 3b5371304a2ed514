//! A collection of what was made since the last one.

use super::collector::Collector;
use super::cycle::Pause;
use super::error::Error;
use super::pacing::{WATCHED_COST, cost_of};
use super::partial::{Outcome, Whitened};
use super::stats::CollectionKind;
use super::steps::{Deadline, STRETCH};
use crate::gc::space::batch::Census;

impl Collector {
    /// Finds the old objects to watch, and says whether a young collection should follow now. It gives
    /// up on those if there are too many.
    pub(super) fn survey_old(&self, deadline: Deadline) -> bool {
        let (space, ages, origin) = (self.space.borrow(), self.ages.borrow(), self.origin());
        let (mut watched, mut pacer) = (self.watched.borrow_mut(), self.pacer.borrow_mut());
        let old = &ages.log[..ages.old.position];
        watched.truncate(old.len());
        while watched.surveyed() < old.len() {
            let part = &old[..old.len().min(watched.surveyed() + STRETCH)];
            if watched.survey(part, &space, origin).is_none() {
                break;
            }
            let cost = watched.count().saturating_mul(WATCHED_COST);
            if pacer.nursery_bounds().size_for(cost).is_none() {
                let expected = (cost as f64 * old.len() as f64 / part.len() as f64) as usize;
                pacer.nursery.settle(0, expected, 0);
                pacer.plan_young();
                return false;
            }
            if deadline.has_passed() {
                pacer.postpone_young();
                return false;
            }
        }
        true
    }

    /// Collects in full where there is doubt.
    pub(super) fn young(&self) -> Result<Pause, Error> {
        let before = *self.pacer.borrow();
        let mut boundary = self.ages.borrow().old;
        let Some(Outcome { totals, freed, panic }) = self.collect_younger(&mut boundary, None)?
        else {
            return self.full(false);
        };
        self.ages.borrow_mut().promote(self.now());
        self.stores.borrow_mut().clear();

        let mut pacer = self.pacer.borrow_mut();
        let promoted = cost_of(pacer.survivors).saturating_sub(cost_of(before.survivors));
        pacer.settle_young(&before, totals, promoted);
        // Trimming visits every chunk, so it waits until there can be something to give back.
        let spare = pacer.plan_spare(false);
        if spare < before.spare_bytes.max(freed.bytes) {
            self.space.borrow_mut().small.trim(spare);
        }
        Ok(Pause { kind: CollectionKind::Young, freed_objects: freed.objects, panic })
    }

    /// After a full marking, sees how many of the latest objects have survived.
    pub(super) fn forecast(&self) {
        let (space, ages) = (self.space.borrow(), self.ages.borrow());
        let youngest = ages.log[ages.old.position..].iter().rev().map(|entry| {
            let Census { lost, kept, .. } = space.census(entry.batch);
            (lost.plus(kept), kept)
        });
        let mut pacer = self.pacer.borrow_mut();
        let bounds = pacer.nursery_bounds();
        pacer.nursery.forecast(bounds, youngest);
    }

    /// Stress mode frees all that it can each time, so it only checks what a young marking finds.
    pub(super) fn rehearse_young(&self) -> Result<(), Error> {
        let mut boundary = self.ages.borrow().old;
        self.mark_younger(&mut boundary, None)?;
        drop(Whitened(&self.space.borrow(), &self.ages.borrow().log[boundary.position..]));
        Ok(())
    }
}
