//! What a heap holds, and what collecting it has cost.

use alloc::boxed::Box;
use core::time::Duration;

/// The counters of a heap at one moment. The size of an object includes its 24-byte header.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The objects that are allocated, reachable or not.
    pub objects: usize,
    /// `live_bytes`, plus the objects allocated since, each rounded up to its size class.
    pub allocated_bytes: usize,
    /// The exact size of the objects that survived the last collection. Those that survived a young
    /// or an inner one are added at their size classes.
    pub live_bytes: usize,
    /// The sum of all [charges](crate::gc::Charge), which the other sizes leave out.
    pub charged_bytes: usize,
    /// The value of `allocated_bytes` at which the next full collection falls due.
    pub threshold_bytes: usize,
    /// The memory that the heap holds for objects, free slots and spare blocks included.
    pub resident_bytes: usize,
    /// The collections that have finished, of every kind.
    pub collections: u64,
    /// Those of them that took only the objects made since the one before.
    pub young_collections: u64,
    /// Those of them that took only the objects of an inner scope.
    pub inner_collections: u64,
    /// The pauses that finished no collection. They count in the times below.
    pub steps: u64,
    /// How often an inner scope was due to collect, and [could not](crate::gc::Inner#when-nothing-is-freed).
    pub declined_collections: u64,
    /// The objects that collections have freed.
    pub freed_objects: u64,
    /// How long the last pause took, destructors included.
    pub last_pause: Duration,
    /// How long the median pause took, to within 7%.
    pub median_pause: Duration,
    /// How long the longest pause took.
    pub longest_pause: Duration,
    /// How long all pauses took.
    pub total_pause: Duration,
}

impl Stats {
    /// The finished collections that took every object.
    #[must_use]
    pub fn full_collections(&self) -> u64 {
        self.collections - self.young_collections - self.inner_collections
    }
}

/// Which objects a collection takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CollectionKind {
    /// All of them.
    Full,
    /// Those made since the last young or full collection.
    Young,
    /// Those made since an [inner scope](crate::gc::Inner) was entered.
    Inner,
    /// None yet: this pause did part of the work of a later collection.
    Step,
}

/// What [`Heap::on_collection`](crate::Heap::on_collection) reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Collection {
    /// Which objects it took.
    pub kind: CollectionKind,
    /// How long the program waited, destructors included.
    pub pause: Duration,
    /// How many objects were freed meanwhile.
    pub freed_objects: usize,
    /// [`Stats::live_bytes`] afterwards.
    pub live_bytes: usize,
}

pub(crate) type Hook = Box<dyn FnMut(Collection)>;

/// Each doubling of a pause has `1 << PRECISION` buckets.
const PRECISION: u32 = 3;
/// Pauses of `1 << RANGE` nanoseconds, about a minute, and more share the last bucket.
const RANGE: u32 = 36;

/// The history of a heap's collections, in constant space.
pub(crate) struct History {
    pub(crate) totals: Stats,
    buckets: [u32; (RANGE << PRECISION) as usize],
}

impl Default for History {
    fn default() -> Self {
        Self { totals: Stats::default(), buckets: [0; _] }
    }
}

impl History {
    pub(crate) fn record(&mut self, collection: Collection) {
        let Collection { kind, pause, freed_objects, .. } = collection;
        let totals = &mut self.totals;
        totals.collections += u64::from(kind != CollectionKind::Step);
        totals.steps += u64::from(kind == CollectionKind::Step);
        totals.young_collections += u64::from(kind == CollectionKind::Young);
        totals.inner_collections += u64::from(kind == CollectionKind::Inner);
        totals.freed_objects += freed_objects as u64;
        totals.last_pause = pause;
        totals.longest_pause = totals.longest_pause.max(pause);
        totals.total_pause += pause;

        let nanoseconds = pause.as_nanos().clamp(1 << PRECISION, (1 << RANGE) - 1) as u64;
        let shift = nanoseconds.ilog2() - PRECISION;
        let bucket =
            &mut self.buckets[((shift << PRECISION) + (nanoseconds >> shift) as u32) as usize];
        *bucket = bucket.saturating_add(1);
    }

    /// The fields that describe collections; the rest are zero.
    pub(crate) fn stats(&self) -> Stats {
        let mut left = self.buckets.iter().map(|&count| u64::from(count)).sum::<u64>().div_ceil(2);
        let bucket = self.buckets.iter().position(|&count| {
            left = left.saturating_sub(count.into());
            left == 0
        });
        let median = bucket.and_then(|bucket| {
            let shift = (bucket >> PRECISION).checked_sub(1)?;
            let lowest = ((bucket - (shift << PRECISION)) as u64) << shift;
            Some(Duration::from_nanos(lowest + (1 << shift) / 2).min(self.totals.longest_pause))
        });
        Stats { median_pause: median.unwrap_or_default(), ..self.totals }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_median_is_within_seven_percent() {
        assert_eq!(History::default().stats(), Stats::default());
        for median in (0..220).map(|step| 100.0 * 1.09_f64.powi(step)) {
            let mut history = History::default();
            for factor in [1e6, 0.0, 1.0, 0.5, 3.0] {
                let pause = Duration::from_nanos((median * factor) as u64);
                let kind = CollectionKind::Full;
                history.record(Collection { kind, pause, freed_objects: 0, live_bytes: 0 });
            }
            let found = history.stats().median_pause.as_nanos() as f64;
            assert!((found / median - 1.0).abs() < 0.07, "{found} for {median}");
        }
    }
}
