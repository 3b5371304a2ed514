//! A collection of the objects that are younger than a boundary. `docs/safety.md` has the argument.

use super::ages::{Boundary, Entry};
use super::collector::Collector;
use super::cycle::{Panic, Pause, RunningCollection};
use super::error::Error;
use super::mark::{MarkTotals, Marker};
use super::pacing::Debt;
use super::stats::CollectionKind;
use crate::gc::space::Space;
use crate::gc::space::batch::Census;
use crate::gc::space::large::Colour;
use crate::gc::space::small::{Disposal, Occupancy, Relist};
use crate::trace::Mutation;
use crate::trace::mutation::Level;
use core::mem;

/// Freeing less than this is not worth a look for memory to give back.
const WORTH_TRIMMING: usize = 512 << 10;

/// Marks the value that a step has returned.
pub(crate) type ExtraRoots<'a> = &'a dyn Fn(&mut Marker<'_>);

/// What an inner scope remembers. It lives on the stack, so a panic leaves nothing to undo.
pub(crate) struct InnerScope {
    boundary: Boundary,
    debt: Debt,
}

impl InnerScope {
    #[inline(always)]
    pub(crate) fn enter(heap: &Collector) -> Self {
        Self { boundary: heap.boundary(), debt: heap.pacer.borrow().debt() }
    }

    /// Whether enough has been made since the entry to pay for a collection.
    #[inline(never)]
    pub(crate) fn is_worth_collecting(&self, heap: &Collector) -> bool {
        let pacer = heap.pacer.borrow();
        // The first test is a cheap upper bound of the second.
        heap.is_stressed()
            || pacer.is_inner_due(&self.debt, 0)
                && pacer.is_inner_due(&self.debt, heap.unused_since(self.boundary.time))
    }

    /// Frees what was made since the entry and is unreachable, unless there is any doubt.
    ///
    /// # Safety
    ///
    /// - Since the entry, only steps have run. They could reach no variable with a brand but their
    ///   first state, whose type `state` describes.
    /// - No step is running, and `held` marks all that the last one returned.
    #[inline(never)]
    pub(crate) unsafe fn collect(
        &mut self,
        heap: &Collector,
        state: &Mutation,
        held: ExtraRoots<'_>,
    ) -> Result<(), Error> {
        let is_plain = || state.level().is_some_and(|level| level < Level::Unknown);
        // With a second `enter` open, some frame may have run since the entry.
        let running = RunningCollection::begin(heap, 1).ok().filter(|_| is_plain());
        let pressure = heap.pacer.borrow().pressure;
        let suspended = running.and_then(|running| Some((running, heap.suspend_steps()?)));
        let outcome = match suspended {
            Some(_) => heap.collect_younger(&mut self.boundary, Some(held))?,
            None => None,
        };
        let Some(Outcome { totals, freed, panic }) = outcome else {
            heap.history.borrow_mut().totals.declined_collections += 1;
            heap.pacer.borrow_mut().postpone_inner(&self.debt);
            if let Some((running, work)) = suspended.filter(|(_, work)| work.freed_objects > 0) {
                running.end(work.before(Pause::EMPTY_STEP));
            }
            return Ok(());
        };
        heap.pacer.borrow_mut().settle_inner(&mut self.debt, pressure, totals);
        heap.trim_after(freed);
        let pause = Pause { kind: CollectionKind::Inner, freed_objects: freed.objects, panic };
        if let Some((running, work)) = suspended {
            running.end(work.before(pause));
        }
        Ok(())
    }
}

pub(super) struct Outcome {
    pub(super) totals: MarkTotals,
    pub(super) freed: Occupancy,
    pub(super) panic: Option<Panic>,
}

/// Makes objects black again if their collection ends early.
pub(super) struct Whitened<'a>(pub(super) &'a Space, pub(super) &'a [Entry]);

impl Drop for Whitened<'_> {
    fn drop(&mut self) {
        self.1.iter().for_each(|entry| self.0.paint(entry.batch, Colour::Black));
    }
}

impl Collector {
    /// With `held`, a scope is open. Returns `None`, and frees nothing, where there is doubt.
    pub(super) fn collect_younger(
        &self,
        boundary: &mut Boundary,
        held: Option<ExtraRoots<'_>>,
    ) -> Result<Option<Outcome>, Error> {
        let Some((totals, [weak_cells, destructors])) = self.mark_younger(boundary, held)? else {
            return Ok(None);
        };
        let space = self.space.borrow();
        self.stores.borrow_mut().retain_since(boundary.time, |object| !space.is_white(object));
        drop(space);
        let panic = self.bury(weak_cells, destructors);
        Ok(Some(Outcome { totals, freed: self.sweep_from(boundary.position), panic }))
    }

    /// Leaves the unreachable younger objects white. Also returns where the younger ones start among
    /// the weak cells and the destructors.
    pub(super) fn mark_younger(
        &self,
        boundary: &mut Boundary,
        held: Option<ExtraRoots<'_>>,
    ) -> Result<Option<(MarkTotals, [usize; 2])>, Error> {
        if self.prepare(boundary, held.is_some()).is_none() {
            return Ok(None);
        }
        let (space, ages) = (self.space.borrow(), self.ages.borrow());
        let (older, younger) = ages.log.split_at(boundary.position);
        let whitened = Whitened(&space, younger);
        younger.iter().for_each(|entry| space.paint(entry.batch, Colour::White));
        // These lists are in the order of birth.
        let firsts = [&self.weak_cells, &self.destructors]
            .map(|list| list.borrow().partition_point(|&object| !space.is_white(object)));

        let mut stack = self.mark_stack.borrow_mut();
        let mut marker = Marker::partial(&space, &mut stack, self.is_verified());
        let (watched, stores) = (self.watched.borrow(), self.stores.borrow());
        // A younger object that is marked meanwhile is among these too, which does no harm.
        let written = space.black_among(stores.since(boundary.time));
        let watched_objects = watched.batches().flat_map(|batch| space.objects(batch));
        marker.mark_from_older(written.chain(watched_objects), held.is_some());
        self.mark_roots(&mut marker)?;
        held.inspect(|held| held(&mut marker));
        marker.finish();
        if self.sharing.is_some() {
            let unreached = younger.iter().map(|entry| space.census(entry.batch).white);
            marker.mark_pinned_among(unreached.flat_map(|batch| space.objects(batch)));
            marker.finish();
        }
        marker.mark_entries(&self.weak_cells.borrow()[firsts[0]..]);
        if self.is_stressed() {
            marker.check_older(older.iter().flat_map(|entry| space.objects(entry.batch)));
        }
        let Some(totals) = marker.outcome()? else { return Ok(None) };
        mem::forget(whitened);
        Ok(Some((totals, firsts)))
    }

    /// Makes the boundary exact, and finds the objects to watch.
    fn prepare(&self, boundary: &mut Boundary, in_scope: bool) -> Option<()> {
        let (space, mut ages) = (self.space.borrow(), self.ages.borrow_mut());
        let mut watched = self.watched.borrow_mut();
        watched.truncate(boundary.position);
        ages.divide(boundary, &space)?;
        watched.survey(&ages.log[..boundary.position], &space, self.origin())?;
        (!(self.stores.borrow().incomplete || in_scope && watched.has_unknown())).then_some(())
    }

    /// Frees the white objects, which are all logged from `position` on, and returns their amount.
    fn sweep_from(&self, position: usize) -> Occupancy {
        let (mut space, mut pacer) = (self.space.borrow_mut(), self.pacer.borrow_mut());
        let (log, disposal) = (&mut self.ages.borrow_mut().log, self.disposal());
        let mut freed = Occupancy::default();
        // Backwards, so that the earliest block ends up first in line.
        for entry in log[position..].iter_mut().rev() {
            let Census { white: dead, lost, kept } = space.census(entry.batch);
            if entry.has_survived() {
                pacer.survivors = pacer.survivors.minus(lost);
                pacer.live_bytes -= lost.bytes;
            } else {
                pacer.claimed = pacer.claimed.minus(lost).minus(kept);
                pacer.survivors = pacer.survivors.plus(kept);
                pacer.live_bytes += kept.bytes;
            }
            freed = freed.plus(lost);
            *entry = Entry::of_survivors(entry.batch.without(dead));
            if disposal == Disposal::Reuse {
                space.free(dead, Relist::IfRoomy);
            }
        }
        log.extract_if(position.., |entry| entry.batch.is_empty()).for_each(drop);
        if disposal != Disposal::Reuse {
            space.small.sweep(disposal);
            space.large.sweep(disposal, usize::MAX);
        }
        self.count_quarantined(disposal, freed.bytes);
        freed
    }

    fn trim_after(&self, freed: Occupancy) {
        if freed.bytes >= WORTH_TRIMMING {
            self.space.borrow_mut().small.trim(self.pacer.borrow_mut().plan_spare(false));
        }
    }
}
