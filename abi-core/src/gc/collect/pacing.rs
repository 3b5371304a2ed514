//! Counts what is allocated, and decides when a collection is due.

use crate::gc::space::small::Occupancy;

/// The least growth between collections. With less, marking would approach quadratic time.
pub(crate) const MIN_GROWTH: f64 = 1.1;

/// Marking an object costs about a cache line, however small the object is.
const OBJECT_COST: usize = 64;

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
    /// The bytes of roots and of traced slots in the last collection, wherever they were stored.
    pub(crate) traced_bytes: usize,
    /// How much free memory the last collection kept from the system.
    pub(crate) spare_bytes: usize,
    pub(crate) threshold: usize,
    pub(crate) min_threshold: usize,
    pub(crate) growth: f64,
    pub(crate) limit: usize,
}

impl Pacer {
    pub(crate) fn new(shared: bool) -> Self {
        // The shared heap's rule is part of the Niflheim ABI.
        let (object_cost, min_threshold) =
            if shared { (0, 64 << 10) } else { (OBJECT_COST, 1 << 20) };
        Self::empty(object_cost, min_threshold, 2.0, usize::MAX)
    }

    /// The pacer of an empty heap with the same settings.
    pub(crate) fn restarted(&self) -> Self {
        Self::empty(self.object_cost, self.min_threshold, self.growth, self.limit)
    }

    fn empty(object_cost: usize, min_threshold: usize, growth: f64, limit: usize) -> Self {
        let mut pacer = Self {
            object_cost,
            survivors: Occupancy::default(),
            live_bytes: 0,
            claimed: Occupancy::default(),
            pressure: 0,
            traced_bytes: 0,
            spare_bytes: 0,
            threshold: 0,
            min_threshold,
            growth,
            limit,
        };
        pacer.set_threshold();
        pacer
    }

    pub(crate) fn set_threshold(&mut self) {
        // A small heap can be dear to mark: tiny objects, deep roots, or a long `Vec` of pointers.
        let objects = self.survivors.objects.saturating_mul(self.object_cost);
        let cost = self.live_bytes.max(self.traced_bytes).max(objects);
        let paced = self.live_bytes.saturating_add((cost as f64 * (self.growth - 1.0)) as usize);
        // A scope cannot collect when it meets the limit, so collect halfway there.
        let halfway = self.live_bytes + self.limit.saturating_sub(self.survivors.bytes).div_ceil(2);
        self.threshold = paced.max(self.min_threshold).min(halfway);
    }

    /// The bytes that may be allocated between the last collection and the next.
    pub(crate) fn headroom(&self) -> usize {
        self.threshold - self.live_bytes
    }

    /// The bytes that may still be claimed under the limit.
    #[inline]
    pub(crate) fn room(&self) -> usize {
        self.limit.saturating_sub(self.survivors.bytes + self.claimed.bytes)
    }

    /// Whether a collection is due, if `unused` of the claimed bytes are not objects yet.
    #[inline]
    pub(crate) fn is_due(&self, unused: usize) -> bool {
        (self.claimed.bytes - unused).saturating_add(self.pressure) >= self.headroom().max(1)
    }

    /// Decides how much free memory to keep for the next cycle.
    ///
    /// Live size often swings, and pages are dear to get back, so unless the user asked for the
    /// collection the amount falls gradually.
    pub(crate) fn plan_spare(&mut self, requested: bool) -> usize {
        let needed = self.headroom().saturating_mul(2).max(1 << 20);
        self.spare_bytes = if requested { needed } else { needed.max(self.spare_bytes / 4 * 3) };
        self.spare_bytes
    }
}
