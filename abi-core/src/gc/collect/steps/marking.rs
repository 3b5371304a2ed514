//! Marking in steps. It asks what a young collection asks: which marked objects may have changed?

use super::{Deadline, STRETCH, Work};
use crate::gc::collect::collector::Collector;
use crate::gc::collect::error::Error;
use crate::gc::collect::mark::{MarkTotals, Marker};
use crate::gc::collect::partial::Whitened;
use crate::gc::object::ObjectHeader;
use crate::gc::space::batch::Batch;
use crate::gc::space::large::Colour;
use crate::trace::mutation::Level;
use alloc::vec::Vec;
use core::mem;
use core::ptr::NonNull;

/// A program may keep ahead of every attempt to finish, so this one has no deadline.
const LAST_ROUND: u32 = 8;

#[derive(Default)]
pub(crate) struct Marking {
    /// How much of the log has been made white. Marking waits until that is all of it.
    painted: usize,
    /// Marked, and not yet scanned.
    stack: Vec<NonNull<ObjectHeader>>,
    /// Whether the last step ran out of time before it ran out of those.
    is_behind: bool,
    /// The scanned objects whose stores go unrecorded.
    watched: Vec<NonNull<ObjectHeader>>,
    /// How often the roots and those objects have been scanned.
    rounds: u32,
    /// The white objects, while inner collections need them black.
    parked: Option<Vec<Batch>>,
    pub(super) totals: MarkTotals,
}

impl Marking {
    /// Says whether exactly the dead objects are now white, or `None` if memory was lacking. With
    /// that, an error or a panic, all are black again.
    pub(super) fn advance(
        &mut self,
        heap: &Collector,
        mut deadline: Deadline,
        work: &mut Work,
    ) -> Result<Option<bool>, Error> {
        let (space, ages) = (heap.space.borrow(), heap.ages.borrow());
        let whitened = Whitened(&space, &ages.log);
        self.parked.take().into_iter().flatten().for_each(|it| space.paint(it, Colour::White));
        for stretch in ages.log[self.painted..].chunks(STRETCH) {
            stretch.iter().for_each(|entry| space.paint(entry.batch, Colour::White));
            self.painted += stretch.len();
            // Later steps have only the new objects to paint, and must get past them.
            if self.rounds == 0 && self.painted < ages.log.len() && deadline.has_passed() {
                work.bytes = 1;
                mem::forget(whitened);
                return Ok(Some(false));
            }
        }

        let mut marker = Marker::partial(&space, &mut self.stack, heap.is_verified());
        let mut stores = heap.stores.take();
        marker.mark_from_older(space.black_among(stores.since(0)), false);
        let mut lacks_memory = stores.incomplete;
        stores.clear();
        heap.stores.replace(stores);

        let is_round = !self.is_behind;
        if is_round {
            self.rounds += 1;
            marker.mark_from_older(self.watched.iter().copied(), false);
            heap.mark_roots(&mut marker)?;
            if self.rounds == LAST_ROUND {
                deadline = Deadline::NEVER;
            } else if deadline.has_passed() {
                deadline = deadline.renewed();
            }
        }
        let (mut types, origin) = (heap.watched.take(), heap.origin());
        types.forget_type();
        self.is_behind = !marker.drain_until(deadline, |object, object_type| {
            let is_watched = types.level(object_type, origin) > Level::Recorded;
            if is_watched {
                lacks_memory |= self.watched.try_reserve(1).is_err();
                if !lacks_memory {
                    self.watched.push(object);
                }
            }
            is_watched
        });
        heap.watched.replace(types);

        // Only within one step is it certain that nothing has changed since the round began.
        let is_complete = is_round && !self.is_behind && !lacks_memory;
        if is_complete {
            heap.mark_rest(&mut marker);
            if heap.is_stressed() {
                marker.check_older(space.marked());
            }
        }
        let Some(totals) = marker.suspend()?.filter(|_| !lacks_memory) else { return Ok(None) };
        self.totals.live_bytes += totals.live_bytes;
        self.totals.traced_slots += totals.traced_slots;
        self.totals.roots = totals.roots.saturating_sub(2 * self.watched.len());
        work.bytes = totals.live_bytes.max(1);
        mem::forget(whitened);
        Ok(Some(is_complete))
    }

    /// An inner scope frees only what is newer than the last step, so the lists here stay valid.
    pub(super) fn park(&mut self, heap: &Collector) -> Option<()> {
        if self.parked.is_none() {
            let (space, ages, mut parked) = (heap.space.borrow(), heap.ages.borrow(), Vec::new());
            parked.try_reserve_exact(self.painted).ok()?;
            let white =
                ages.log[..self.painted].iter().map(|entry| space.census(entry.batch).white);
            parked.extend(white.filter(|batch| !batch.is_empty()));
            parked.iter().for_each(|&batch| space.paint(batch, Colour::Black));
            self.parked = Some(parked);
        }
        Some(())
    }
}
