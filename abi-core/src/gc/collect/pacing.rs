//! Counts what is allocated, and decides when a collection is due.

use super::mark::MarkTotals;
use super::nursery::{Bounds, Nursery};
use crate::gc::space::small::Occupancy;
use core::mem;
use core::time::Duration;

/// The least growth between collections. With less, marking would approach quadratic time.
pub(crate) const MIN_GROWTH: f64 = 1.1;

/// Marking an object costs about a cache line, however small the object is.
const OBJECT_COST: usize = 64;

/// Scanning an old object in the order of memory costs about half of that.
pub(crate) const WATCHED_COST: usize = OBJECT_COST / 2;

/// By default a heap allocates at least this much between collections, and keeps it from the system.
const LEAST_CYCLE: usize = if crate::system::IS_BARE_METAL { 16 << 10 } else { 1 << 20 };

/// Between two steps, the program may allocate what the first has marked, divided by this.
const MARKING_LEAD: usize = 8;

/// How much of a nursery is marked in a nanosecond, at the least, if all of it survives.
const BYTES_PER_NANOSECOND: u128 = 4;

/// An inner collection has fixed costs, which less garbage than this does not repay.
const LEAST_INNER: usize = 4 << 10;

/// In a recursion thousands deep, that much at each level would be most of the heap.
const LEAST_WHEN_DEEP: usize = LEAST_INNER / 8;

/// Where the counts stood when an inner scope was entered, or last collected.
#[derive(Clone, Copy)]
pub(crate) struct Debt {
    unexamined: usize,
    pressure: usize,
    /// At the entry.
    live_bytes: usize,
    /// The bytes of the slots outside tables that the scope's last collection read.
    traced_bytes: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Pacer {
    /// The least that a live object counts for in the allowance.
    object_cost: usize,
    /// The slots of the objects that survived the last collection.
    pub(crate) survivors: Occupancy,
    /// The exact size of those objects.
    pub(crate) live_bytes: usize,
    /// The slots claimed since, including those that cursors have not handed out.
    pub(crate) claimed: Occupancy,
    /// Memory outside the heap that new objects are said to own.
    pub(crate) pressure: usize,
    /// The sum of all charges. A new one is pressure too.
    pub(crate) charged: usize,
    /// The bytes of roots and of traced slots in the last collection, wherever they were stored.
    pub(crate) traced_bytes: usize,
    /// The bytes of the roots and older slots that the last inner collection read.
    older_bytes: usize,
    /// No inner scope collects while fewer bytes than this are unexamined.
    postponed_until: usize,
    /// How much free memory the last collection kept from the system.
    pub(crate) spare_bytes: usize,
    /// The size of the heap at which a full collection is due.
    pub(crate) threshold: usize,
    /// The new bytes that repay a marking of all that is alive.
    allowance: usize,
    /// Some collection is due when this many bytes are unexamined.
    headroom: usize,
    /// The same for claimed bytes alone. Pressure is left to full collections, which end it.
    young_at: usize,
    /// Whether the next collection outside a scope must be a full one.
    pub(crate) wants_full: bool,
    /// Whether old objects may be left unmarked. Compiled code has to ask for that.
    pub(crate) has_generations: bool,
    pub(crate) nursery: Nursery,
    pub(crate) max_pause: Option<Duration>,
    /// The size of the heap at which a collection in steps has fallen too far behind.
    outrun_at: usize,
    /// Its size at the start of that collection.
    pub(crate) steps_began_at: usize,
    pub(crate) min_threshold: usize,
    pub(crate) growth: f64,
    pub(crate) limit: usize,
}

impl Pacer {
    pub(crate) fn new(shared: bool) -> Self {
        // The shared heap's rule is part of the Niflheim ABI.
        let (object_cost, min_threshold) =
            if shared { (0, 64 << 10) } else { (OBJECT_COST, LEAST_CYCLE) };
        Self {
            has_generations: !shared,
            ..Self::empty(object_cost, min_threshold, 2.0, usize::MAX)
        }
    }

    /// The pacer of an empty heap with the same settings.
    pub(crate) fn restarted(&self) -> Self {
        let empty = Self::empty(self.object_cost, self.min_threshold, self.growth, self.limit);
        let Self { charged, has_generations, max_pause, .. } = *self;
        Self { charged, has_generations, max_pause, ..empty }
    }

    fn empty(object_cost: usize, min_threshold: usize, growth: f64, limit: usize) -> Self {
        let mut pacer = Self {
            object_cost,
            survivors: Occupancy::default(),
            live_bytes: 0,
            claimed: Occupancy::default(),
            pressure: 0,
            charged: 0,
            traced_bytes: 0,
            older_bytes: 0,
            postponed_until: 0,
            spare_bytes: 0,
            threshold: 0,
            allowance: 0,
            headroom: 0,
            young_at: 0,
            wants_full: false,
            has_generations: false,
            nursery: Nursery::NEW,
            max_pause: None,
            outrun_at: 0,
            steps_began_at: 0,
            min_threshold,
            growth,
            limit,
        };
        pacer.set_threshold();
        pacer
    }

    pub(crate) fn set_threshold(&mut self) {
        self.set_allowance();
        self.threshold = self.live_bytes + self.allowance;
        self.plan_young();
    }

    fn set_allowance(&mut self) {
        // A small heap can be dear to mark: tiny objects, deep roots, or a long `Vec` of pointers.
        let objects = self.survivors.objects.saturating_mul(self.object_cost);
        let charged = self.charged.saturating_sub(self.pressure);
        let cost = (self.live_bytes + charged).max(self.traced_bytes).max(objects);
        let paced = self.live_bytes.saturating_add((cost as f64 * (self.growth - 1.0)) as usize);
        // A scope cannot collect when it meets the limit, so collect halfway there.
        let room = self.limit.saturating_sub(self.survivors.bytes + charged);
        let due_at = paced.max(self.min_threshold).min(self.live_bytes + room.div_ceil(2));
        self.allowance = due_at - self.live_bytes;
    }

    pub(crate) fn nursery_bounds(&self) -> Bounds {
        let timely = self.max_pause.map_or(u128::MAX, |it| it.as_nanos() * BYTES_PER_NANOSECOND);
        let most = (self.allowance / 2).min(timely.try_into().unwrap_or(usize::MAX));
        Bounds::new(self.min_threshold, if self.has_generations { most } else { 0 })
    }

    fn nursery_size(&self) -> Option<usize> {
        self.nursery.size(self.nursery_bounds())
    }

    /// Makes the next collection a young one if that pays, and fits below the threshold.
    pub(crate) fn plan_young(&mut self) {
        self.headroom = self.threshold.saturating_sub(self.live_bytes);
        self.young_at = self.nursery_size().unwrap_or(usize::MAX);
    }

    pub(crate) fn may_leave_old(&self) -> bool {
        self.has_generations && !self.wants_full
    }

    /// Whether the collection that is due may be a young one.
    pub(crate) fn is_young_enough(&self) -> bool {
        self.may_leave_old()
            && self.size() < self.threshold
            && self.nursery_size().is_some()
            && !self.nursery.is_out_of_patience(self.allowance)
    }

    /// Lets the program go on for a part of a nursery.
    pub(crate) fn postpone_young(&mut self) {
        self.young_at = self.claimed.bytes + self.nursery_size().unwrap_or(0) / 4;
    }

    pub(crate) fn size(&self) -> usize {
        self.live_bytes.saturating_add(self.unexamined())
    }

    pub(crate) fn is_half_due(&self) -> bool {
        self.size() > self.threshold.saturating_sub(self.allowance / 2)
    }

    pub(crate) fn begin_steps(&mut self) {
        self.steps_began_at = self.size();
        let size = self.size().max(self.threshold);
        self.outrun_at =
            size.saturating_add((size / 2).max(self.min_threshold).min(self.room() / 2));
    }

    /// What is replaced after it was marked still counts as alive, so the threshold is set as if up to
    /// `made` bytes, which were allocated during marking, were dead.
    pub(crate) fn discount(&mut self, made: usize) {
        let share = made.min(self.live_bytes / MARKING_LEAD) as f64 / self.live_bytes.max(1) as f64;
        self.threshold -= ((self.threshold as f64 * share) as usize).min(self.allowance / 2);
    }

    pub(crate) fn is_outrun(&self) -> bool {
        self.size() > self.outrun_at
    }

    /// After a step that did as much as marking `work` bytes.
    pub(crate) fn plan_step(&mut self, work: usize) {
        self.headroom = self.unexamined().saturating_add((work / MARKING_LEAD).max(1));
        self.young_at = usize::MAX;
    }

    /// Work in idle time must not bring other pauses forward.
    pub(crate) fn wait_for_threshold(&mut self) {
        self.headroom = self.headroom.max(self.threshold.saturating_sub(self.live_bytes));
    }

    /// Counts the new objects as survivors.
    pub(crate) fn promote_claimed(&mut self) {
        self.live_bytes += self.claimed.bytes;
        self.survivors = self.survivors.plus(mem::take(&mut self.claimed));
    }

    /// The bytes that may still be claimed under the limit.
    #[inline]
    pub(crate) fn room(&self) -> usize {
        self.limit.saturating_sub(self.survivors.bytes + self.claimed.bytes + self.charged)
    }

    /// Whether a collection is due, if `unused` of the claimed bytes are not objects yet.
    #[inline]
    pub(crate) fn is_due(&self, unused: usize) -> bool {
        self.unexamined() - unused >= self.headroom.max(1)
            || self.claimed.bytes - unused >= self.young_at
    }

    /// The bytes that no collection has looked at.
    #[inline]
    fn unexamined(&self) -> usize {
        self.claimed.bytes.saturating_add(self.pressure)
    }

    /// Plans the cycle after a full collection, of which `before` is the start.
    pub(crate) fn settle(&mut self, before: &Self, totals: MarkTotals) {
        self.live_bytes = totals.live_bytes;
        self.traced_bytes = slot_bytes(totals.roots + totals.traced_slots);
        (self.pressure, self.older_bytes, self.postponed_until) = (0, 0, 0);
        self.wants_full = false;
        let (old, new) = (before.survivors.bytes, before.claimed.bytes);
        self.nursery.restart(before.allowance, old, old + new, self.survivors.bytes);
        self.set_threshold();
    }

    /// Plans the cycle after a young collection, whose survivors cost `promoted` to mark.
    pub(crate) fn settle_young(&mut self, before: &Self, totals: MarkTotals, promoted: usize) {
        // Pressure that is not known to be gone may belong to a survivor, so it waits for a full one.
        self.pressure = self.pressure.saturating_sub(before.charged.saturating_sub(self.charged));
        self.postponed_until = 0;
        let survivors_cost = promoted.max(slot_bytes(totals.traced_slots));
        self.nursery.settle(before.claimed.bytes, slot_bytes(totals.roots), survivors_cost);
        self.plan_young();
    }

    #[inline]
    pub(crate) fn debt(&self) -> Debt {
        let Self { pressure, live_bytes, .. } = *self;
        Debt { unexamined: self.unexamined(), pressure, live_bytes, traced_bytes: 0 }
    }

    /// Whether an inner scope should collect, now that the heap is due.
    ///
    /// A scope can free only its own garbage, so it waits for the heap's whole allowance of that. But
    /// in a deep recursion every level would then keep nearly as much. So the further the heap is
    /// overdue, the less is enough, down to what pays for the marking.
    #[inline]
    pub(crate) fn is_inner_due(&self, debt: &Debt, unused: usize) -> bool {
        let (all, headroom) = (self.unexamined() - unused, self.headroom.min(self.young_at));
        let own = all.saturating_sub(debt.unexamined);
        let is_far_overdue = all / 4 > self.allowance;
        let least = if is_far_overdue { LEAST_WHEN_DEEP } else { LEAST_INNER };
        if own < least.min(headroom) || all < self.postponed_until {
            return false;
        }
        let share = headroom as f64 / all.max(1) as f64;
        let survivors = self.live_bytes.saturating_sub(debt.live_bytes);
        let cost = survivors.min(self.allowance).max(debt.traced_bytes).max(self.older_bytes);
        own >= cost.max((headroom as f64 * share * share * share) as usize).min(self.room())
    }

    /// Plans the cycle after an inner collection, which began with this `pressure`.
    pub(crate) fn settle_inner(&mut self, debt: &mut Debt, pressure: usize, totals: MarkTotals) {
        self.pressure = pressure.min(debt.pressure);
        (self.older_bytes, self.postponed_until) = (slot_bytes(totals.roots), 0);
        (debt.unexamined, debt.traced_bytes) = (self.unexamined(), slot_bytes(totals.traced_slots));
        self.set_allowance();
        (self.headroom, self.young_at) = (self.allowance, usize::MAX);
    }

    /// After an inner collection that gave up, waits for as much garbage again.
    pub(crate) fn postpone_inner(&mut self, debt: &Debt) {
        let own = self.unexamined().saturating_sub(debt.unexamined);
        self.postponed_until = self.unexamined().saturating_add(own.min(self.room() / 2));
    }

    /// Decides how much free memory to keep for the next cycle.
    ///
    /// Live size often swings, and pages are dear to get back, so unless the user asked for the
    /// collection the amount falls gradually.
    pub(crate) fn plan_spare(&mut self, requested: bool) -> usize {
        let needed = self.allowance.saturating_mul(2).max(LEAST_CYCLE);
        self.spare_bytes = if requested { needed } else { needed.max(self.spare_bytes / 4 * 3) };
        self.spare_bytes
    }
}

/// What marking these objects costs, in the bytes of allocation that repay it.
pub(crate) fn cost_of(objects: Occupancy) -> usize {
    objects.bytes.max(objects.objects.saturating_mul(OBJECT_COST))
}

fn slot_bytes(slots: usize) -> usize {
    slots.saturating_mul(size_of::<usize>())
}
