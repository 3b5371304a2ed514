//! A full collection in steps, between which the program runs. `docs/safety.md` has the argument.

mod marking;

use super::collector::Collector;
use super::cycle::{Panic, Pause, destroy};
use super::error::Error;
use super::mark::MarkTotals;
use super::pacing::Pacer;
use super::stats::CollectionKind;
use super::weak;
use crate::gc::space::batch::Census;
use crate::gc::space::large::Colour;
use crate::gc::space::small::Relist;
use crate::panics::discard;
use crate::system::Instant;
use core::ops::Range;
use core::time::Duration;
use marking::Marking;

/// How many entries of the log, or destructors, are handled between two looks at the time.
pub(super) const STRETCH: usize = 64;

/// What sweeping an entry of the log and burying an object count for in [`Work::bytes`].
const SWEEP_COST: usize = 256;
const DESTRUCTOR_COST: usize = 64;

/// When a pause should end. Each loop does one stretch of work before it asks.
#[derive(Clone, Copy)]
pub(crate) struct Deadline(Option<(Instant, Duration)>);

impl Deadline {
    pub(super) const NEVER: Self = Self(None);

    pub(super) fn after(start: Instant, budget: Option<Duration>) -> Self {
        Self(budget.map(|budget| (start, budget)))
    }

    #[inline]
    pub(super) fn has_passed(self) -> bool {
        self.0.is_some_and(|(start, budget)| start.elapsed() >= budget)
    }

    fn renewed(self) -> Self {
        Self::after(Instant::now(), self.0.map(|(_, budget)| budget))
    }
}

/// Where a collection stands between two steps.
#[derive(Default)]
pub(crate) enum Progress {
    /// None is under way, and no object is white.
    #[default]
    Idle,
    /// A white object has not been reached yet.
    Marking(Marking),
    /// A white object is dead.
    Freeing(Freeing),
}

pub(crate) struct Freeing {
    /// In the list of destructors, those still to look at. Newer objects follow them.
    unburied: Range<usize>,
    /// How many of those before were alive. They have moved to the front, and a gap follows.
    kept: usize,
    /// The entries of the log that may have dead objects. Earlier ones may have no objects at all.
    unswept: Range<usize>,
    totals: MarkTotals,
    /// At the end of marking.
    pacer: Pacer,
}

/// What one step has done.
#[derive(Default)]
pub(super) struct Work {
    /// As the bytes of objects that could have been marked in that time.
    bytes: usize,
    pub(super) freed_objects: usize,
    pub(super) panic: Option<Panic>,
}

impl Work {
    /// Counts this as part of the pause that followed it.
    pub(super) fn before(self, mut pause: Pause) -> Pause {
        pause.freed_objects += self.freed_objects;
        if let Some(second) = self.panic.and_then(|first| pause.panic.replace(first)) {
            discard(second);
        }
        pause
    }
}

impl Collector {
    pub(crate) fn is_in_steps(&self) -> bool {
        !matches!(*self.progress.borrow(), Progress::Idle)
    }

    /// Starts a collection, or takes it further. No scope is open.
    pub(super) fn step(&self, deadline: Deadline) -> Result<Pause, Error> {
        let mut work = Work::default();
        let marking = match self.progress.take() {
            Progress::Idle => {
                self.pacer.borrow_mut().begin_steps();
                Some(Marking::default())
            }
            Progress::Marking(marking) => Some(marking),
            freeing => {
                self.progress.replace(freeing);
                None
            }
        };
        if let Some(mut marking) = marking {
            // If marking fails or panics, the stores that it took are lost to a young collection.
            self.pacer.borrow_mut().wants_full = true;
            let Some(is_complete) = marking.advance(self, deadline, &mut work)? else {
                return self.full(false);
            };
            if is_complete && self.is_stressed() {
                return Ok(self.free_all(marking.totals, false));
            }
            self.pacer.borrow_mut().wants_full = false;
            self.progress.replace(if is_complete {
                Progress::Freeing(self.begin_freeing(marking.totals))
            } else {
                Progress::Marking(marking)
            });
        }
        let mut kind = CollectionKind::Step;
        if !(work.bytes > 0 && deadline.has_passed())
            && self.free_until(deadline, &mut work)
            && !(work.bytes > 0 && deadline.has_passed())
            && let Progress::Freeing(freeing) = self.progress.take()
        {
            self.plan_after(&freeing);
            kind = CollectionKind::Full;
        } else {
            self.pacer.borrow_mut().plan_step(work.bytes);
        }
        Ok(Pause { kind, freed_objects: work.freed_objects, panic: work.panic })
    }

    /// Makes the dead objects unreachable for good.
    fn begin_freeing(&self, totals: MarkTotals) -> Freeing {
        self.forecast();
        weak::clear_dead(&mut self.weak_cells.borrow_mut(), 0, &self.space.borrow());
        self.watched.take();
        let mut pacer = self.pacer.borrow_mut();
        let freeing = Freeing {
            unburied: 0..self.destructors.borrow().len(),
            kept: 0,
            unswept: 0..self.ages.borrow().log.len(),
            totals,
            pacer: *pacer,
        };
        pacer.promote_claimed();
        pacer.live_bytes = totals.live_bytes;
        freeing
    }

    /// Says whether marking is complete and every dead object is freed. It moves no entry of the log,
    /// so a scope may be open.
    fn free_until(&self, deadline: Deadline, work: &mut Work) -> bool {
        let Progress::Freeing(freeing) = &mut *self.progress.borrow_mut() else { return false };
        while !freeing.unburied.is_empty() {
            self.bury_stretch(freeing, work);
            if deadline.has_passed() {
                return false;
            }
        }
        let (mut space, mut pacer) = (self.space.borrow_mut(), self.pacer.borrow_mut());
        let log = &mut self.ages.borrow_mut().log;
        while !freeing.unswept.is_empty() {
            // Backwards, so that the earliest block ends up first in line.
            for index in freeing.unswept.by_ref().rev().take(STRETCH) {
                let Census { white: dead, lost, .. } = space.census(log[index].batch);
                log[index].batch = log[index].batch.without(dead);
                space.free(dead, Relist::Always);
                pacer.survivors = pacer.survivors.minus(lost);
                work.freed_objects += lost.objects;
            }
            work.bytes += STRETCH * SWEEP_COST;
            if deadline.has_passed() {
                break;
            }
        }
        freeing.unswept.is_empty()
    }

    fn bury_stretch(&self, freeing: &mut Freeing, work: &mut Work) {
        let (space, mut destructors) = (self.space.borrow(), self.destructors.take());
        for index in freeing.unburied.by_ref().take(STRETCH) {
            let object = destructors[index];
            if space.is_white(object) {
                // SAFETY: the object is dead, and falls into the gap, which nothing reads.
                unsafe { destroy(object, &mut work.panic) };
            } else {
                destructors[freeing.kept] = object;
                freeing.kept += 1;
            }
        }
        if freeing.unburied.is_empty() {
            destructors.drain(freeing.kept..freeing.unburied.end);
        }
        self.destructors.replace(destructors);
        work.bytes += STRETCH * DESTRUCTOR_COST;
    }

    /// What was made since marking ended grows old unexamined, and does not raise the threshold.
    fn plan_after(&self, freeing: &Freeing) {
        let mut pacer = self.pacer.borrow_mut();
        pacer.settle(&freeing.pacer, freeing.totals);
        pacer.discount(freeing.pacer.size().saturating_sub(freeing.pacer.steps_began_at));
        pacer.promote_claimed();
        pacer.plan_young();
        let spare = pacer.plan_spare(false);
        drop(pacer);
        self.tidy(self.disposal(), spare);
    }

    /// Leaves no object white, for a collection of another kind that ends this one.
    pub(super) fn abandon_steps(&self) -> Work {
        let mut work = Work::default();
        self.free_until(Deadline::NEVER, &mut work);
        if !matches!(self.progress.take(), Progress::Idle) {
            let space = self.space.borrow();
            self.ages.borrow().log.iter().for_each(|it| space.paint(it.batch, Colour::Black));
            self.pacer.borrow_mut().wants_full = true;
        }
        work
    }

    /// Leaves no object white, for an inner collection after which this one goes on. Returns `None`
    /// if there is no memory.
    pub(super) fn suspend_steps(&self) -> Option<Work> {
        let mut work = Work::default();
        self.free_until(Deadline::NEVER, &mut work);
        if let Progress::Marking(marking) = &mut *self.progress.borrow_mut() {
            marking.park(self)?;
        }
        Some(work)
    }
}

impl Progress {
    pub(crate) fn is_freeing(&self) -> bool {
        matches!(self, Self::Freeing(_))
    }
}
