//! The older objects whose stores go unrecorded, and which every partial collection must scan.

use super::ages::Entry;
use super::mark::type_of;
use crate::gc::object::ObjectType;
use crate::gc::space::Space;
use crate::gc::space::batch::Batch;
use crate::system::AddressMap;
use crate::trace::mutation::Level;
use alloc::vec::Vec;
use core::ptr;

/// Who may store into the objects of a heap.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Rust,
    /// Also compiled code, whose types say whether it calls the barrier.
    Declared,
    /// Also compiled code that has promised nothing.
    Undeclared,
}

/// Objects are sorted only when a collection first needs them, so allocation pays nothing.
#[derive(Default)]
pub(crate) struct Watched {
    /// How much of the log has been sorted.
    surveyed: usize,
    /// Each with the place in the log that it is part of, ascending.
    batches: Vec<(usize, Batch)>,
    /// How many objects those are.
    count: usize,
    /// The first place that has an object whose type promises nothing.
    first_unknown: Option<usize>,
    /// By the address of a Rust type's record, the levels that took a search.
    levels: AddressMap<usize, Level>,
    /// Neighbours mostly have one type.
    last: Option<(*const ObjectType, Level)>,
}

impl Watched {
    pub(crate) fn batches(&self) -> impl Iterator<Item = Batch> {
        self.batches.iter().map(|&(_, batch)| batch)
    }

    pub(crate) fn surveyed(&self) -> usize {
        self.surveyed
    }

    pub(crate) fn count(&self) -> usize {
        self.count
    }

    pub(crate) fn has_unknown(&self) -> bool {
        self.first_unknown.is_some()
    }

    /// Forgets the log from `position` on, before that part changes.
    pub(crate) fn truncate(&mut self, position: usize) {
        self.surveyed = self.surveyed.min(position);
        let kept = self.batches.partition_point(|&(at, _)| at < position);
        self.count -= self.batches.drain(kept..).map(|(_, batch)| batch.len()).sum::<usize>();
        self.first_unknown = self.first_unknown.filter(|&at| at < position);
    }

    /// Catches up with `older`, the start of the log. Returns `None` if there is no memory.
    pub(crate) fn survey(&mut self, older: &[Entry], space: &Space, origin: Origin) -> Option<()> {
        self.forget_type();
        while let Some(entry) = older.get(self.surveyed) {
            self.batches.try_reserve(1).ok()?;
            let mut highest = Level::Recorded;
            // An object keeps its type, and declarations are never withdrawn.
            let watched = space.select_untagged(entry.batch, |object| {
                // SAFETY: a logged object is allocated.
                let level = self.level(unsafe { type_of(object) }, origin);
                highest = highest.max(level);
                level > Level::Recorded
            });
            if !watched.is_empty() {
                self.batches.push((self.surveyed, watched));
                self.count += watched.len();
            }
            if highest == Level::Unknown {
                self.first_unknown.get_or_insert(self.surveyed);
            }
            self.surveyed += 1;
        }
        Some(())
    }

    /// Call [`forget_type`](Self::forget_type) first if the program has run since the last call.
    #[inline(always)]
    pub(crate) fn level(&mut self, object_type: &ObjectType, origin: Origin) -> Level {
        match self.last {
            Some((last, level)) if ptr::eq(last, object_type) => level,
            _ => {
                let level = self.find_level(object_type, origin);
                self.last = Some((object_type, level));
                level
            }
        }
    }

    /// A C type may be freed with its last object, and another take its address.
    pub(crate) fn forget_type(&mut self) {
        self.last = None;
    }

    fn find_level(&mut self, object_type: &ObjectType, origin: Origin) -> Level {
        let slots = object_type.slots();
        if slots.is_some_and(<[_]>::is_empty) {
            return Level::Recorded;
        }
        let Some(record) = object_type.record() else {
            return match origin {
                Origin::Declared if object_type.is_declared() => Level::Recorded,
                // A C function may follow pointers to memory that was freed when its object died.
                Origin::Undeclared if slots.is_none() => Level::Unknown,
                _ => Level::Unrecorded,
            };
        };
        let level = record.mutation.known_level().or_else(|| {
            let key = ptr::from_ref(record).addr();
            self.levels.get(&key).copied().or_else(|| {
                self.levels.try_reserve(1).ok()?;
                record.mutation.level().inspect(|&level| _ = self.levels.insert(key, level))
            })
        });
        // C may write to any slot of the shared heap.
        let least = if origin == Origin::Rust { Level::Recorded } else { Level::Unrecorded };
        level.unwrap_or(Level::Unknown).max(least)
    }
}
