//! Chooses what to do when no scope is open: a young collection, a full one, or a step of one.

use super::collector::Collector;
use super::cycle::{Pause, RunningCollection};
use super::error::Error;
use super::steps::Deadline;
use core::time::Duration;

impl Collector {
    /// Does the work that is due, unless none can start now.
    #[inline(never)]
    pub(crate) fn collect_due(&self) -> Result<(), Error> {
        let Ok(running) = RunningCollection::begin(self, 0) else {
            self.due.set(true);
            return Ok(());
        };
        let pause = self.choose(&running)?;
        running.end(pause);
        Ok(())
    }

    fn choose(&self, running: &RunningCollection<'_>) -> Result<Pause, Error> {
        let pacer = *self.pacer.borrow();
        let deadline = running.deadline(pacer.max_pause);
        if !pacer.may_leave_old() {
            return self.full(false);
        }
        if self.is_in_steps() {
            return self.step(if pacer.is_outrun() { Deadline::NEVER } else { deadline });
        }
        if self.is_stressed() {
            self.rehearse_young()?;
        } else if pacer.is_young_enough() {
            return if self.survey_old(deadline) { self.young() } else { Ok(Pause::EMPTY_STEP) };
        }
        if pacer.max_pause.is_some() { self.step(deadline) } else { self.full(false) }
    }

    /// Collects in full, or makes that due if no collection can start now.
    #[inline(never)]
    pub(crate) fn collect(&self) -> Result<(), Error> {
        match RunningCollection::begin(self, 0) {
            Ok(running) => running.end(self.full(true)?),
            Err(_) => self.demand_full(),
        }
        Ok(())
    }

    /// Collects the young objects, or makes a collection due if none can start now.
    pub(crate) fn collect_young(&self) -> Result<(), Error> {
        let Ok(running) = RunningCollection::begin(self, 0) else {
            self.due.set(true);
            return Ok(());
        };
        let is_possible = self.pacer.borrow().may_leave_old() && !self.is_in_steps();
        running.end(if is_possible { self.young() } else { self.full(false) }?);
        Ok(())
    }

    /// Takes one step of a collection that is under way or half due. Says whether more are to come.
    pub(crate) fn collect_for(&self, time: Duration) -> Result<bool, Error> {
        if self.collecting.get() {
            return Ok(false);
        }
        let pacer = *self.pacer.borrow();
        let is_useful = pacer.may_leave_old() && (self.is_in_steps() || pacer.is_half_due());
        let Some(Ok(running)) = is_useful.then(|| RunningCollection::begin(self, 0)) else {
            return Ok(false);
        };
        let pause = self.step(running.deadline(Some(time)))?;
        self.pacer.borrow_mut().wait_for_threshold();
        running.end(pause);
        Ok(self.is_in_steps())
    }
}
