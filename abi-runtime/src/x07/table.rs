//! The borrow table of the debug mode.
//!
//! Each allocation has one borrow, which covers all of it, so the two ids are always equal.

use super::{BorrowFault, Error, Map, lock, remove};
use std::hash::BuildHasherDefault;
use std::sync::{Mutex, MutexGuard};

/// How many dead allocations are always remembered for messages: those with the highest ids.
const HISTORY: usize = 1 << 16;

/// An address and a size. The address is inverted, or a leak checker would take it for a reference.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Extent {
    size: u32,
    inverted: usize,
}

impl Extent {
    pub(super) fn new(start: *const u8, size: u32) -> Self {
        Self { size, inverted: !start.addr() }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    Owned,
    Literal,
    Freed,
    Regrown,
}

struct Entry {
    aid: u64,
    extent: Extent,
    state: State,
}

pub(super) struct Table {
    /// In order of id.
    entries: Vec<Entry>,
    /// The ids of live owners by inverted address, since bytes carry none.
    owners: Map<usize, u64>,
    /// Sorted.
    literals: Vec<(Extent, u64)>,
    last_aid: u64,
    dead: usize,
    violations: u64,
}

pub(super) fn table() -> MutexGuard<'static, Table> {
    static TABLE: Mutex<Table> = Mutex::new(Table::new());
    lock(&TABLE)
}

/// How many faults the borrow table has caught in this process.
#[must_use]
pub fn borrow_violations() -> u64 {
    table().violations
}

impl Table {
    const fn new() -> Self {
        Self {
            entries: Vec::new(),
            owners: Map::with_hasher(BuildHasherDefault::new()),
            literals: Vec::new(),
            last_aid: 0,
            dead: 0,
            violations: 0,
        }
    }

    /// Gives an id to the block of `size` bytes that `allocate` returns. It replaces the block with
    /// the id `old`, unless that is 0.
    ///
    /// The table stays locked meanwhile, so that no other thread registers the old address first.
    pub(super) fn register(
        &mut self,
        old: u64,
        size: u32,
        allocate: impl FnOnce() -> Result<*mut u8, Error>,
    ) -> Result<(*mut u8, u64), Error> {
        self.entries
            .try_reserve(1)
            .and(self.owners.try_reserve(1))
            .map_err(|_| Error::OutOfMemory)?;
        let start = allocate()?;
        let extent = Extent::new(start, size);
        let aid = self.push(extent, State::Owned);
        self.owners.insert(extent.inverted, aid);
        self.retire(old, State::Regrown);
        Ok((start, aid))
    }

    /// The id of memory that has no X07 owner. It never dies.
    pub(super) fn literal(&mut self, extent: Extent) -> Result<u64, Error> {
        // Descending, so that rising addresses are appended.
        let place = match self.literals.binary_search_by(|(known, _)| extent.cmp(known)) {
            Ok(found) => return Ok(self.literals[found].1),
            Err(place) => place,
        };
        self.entries
            .try_reserve(1)
            .and(self.literals.try_reserve(1))
            .map_err(|_| Error::OutOfMemory)?;
        let aid = self.push(extent, State::Literal);
        self.literals.insert(place, (extent, aid));
        Ok(aid)
    }

    fn push(&mut self, extent: Extent, state: State) -> u64 {
        self.last_aid += 1;
        self.entries.push(Entry { aid: self.last_aid, extent, state });
        self.last_aid
    }

    /// Checks an owner that is about to be used or freed, and returns its id.
    pub(super) fn owner(
        &mut self,
        extent: Extent,
        aid: Option<u64>,
        freeing: bool,
    ) -> Result<u64, Error> {
        let aid = aid.or_else(|| self.owners.get(&extent.inverted).copied()).or_else(|| {
            self.entries.iter().rfind(|entry| entry.extent == extent).map(|entry| entry.aid)
        });
        let verdict =
            match aid.map(|aid| self.live(aid)) {
                Some(Ok(entry)) if entry.state == State::Owned && entry.extent == extent => {
                    Ok(entry.aid)
                }
                Some(Err(
                    BorrowFault::UseAfterFree { aid } | BorrowFault::UseAfterGrowth { aid },
                )) if freeing => Err(BorrowFault::DoubleFree { aid }),
                Some(Err(fault)) => Err(fault),
                _ => Err(BorrowFault::UnknownOwner),
            };
        self.count(verdict)
    }

    /// Checks a view that is about to be read.
    pub(super) fn view(
        &mut self,
        view: Extent,
        aid: u64,
        bid: u64,
        offset: u32,
    ) -> Result<(), Error> {
        let verdict = self.live(aid).and_then(|&Entry { extent, .. }| {
            if bid != aid {
                Err(BorrowFault::UnknownBorrow { aid, bid })
            } else if offset.checked_add(view.size).is_none_or(|end| end > extent.size) {
                Err(BorrowFault::OutOfRange { aid, offset, len: view.size, size: extent.size })
            } else if extent.inverted.wrapping_sub(view.inverted) != offset as usize {
                Err(BorrowFault::StrayPointer { aid, offset })
            } else {
                Ok(())
            }
        });
        self.count(verdict)
    }

    /// Records that the owner now has only the first `size` bytes.
    pub(super) fn shorten(&mut self, aid: u64, size: u32) {
        if let Some(index) = self.position(aid) {
            self.entries[index].extent.size = size;
        }
    }

    pub(super) fn retire(&mut self, aid: u64, fate: State) {
        let Some(index) = self.position(aid) else { return };
        self.entries[index].state = fate;
        // A block that grew in place has passed its address on.
        let address = self.entries[index].extent.inverted;
        if self.owners.get(&address) == Some(&aid) {
            remove(&mut self.owners, &address);
        }
        self.dead += 1;
        if self.dead > 2 * HISTORY && self.dead > self.entries.len() / 2 {
            self.entries.retain(|entry| {
                let forget =
                    self.dead > HISTORY && matches!(entry.state, State::Freed | State::Regrown);
                self.dead -= usize::from(forget);
                !forget
            });
        }
    }

    fn position(&self, aid: u64) -> Option<usize> {
        self.entries.binary_search_by_key(&aid, |entry| entry.aid).ok()
    }

    fn live(&self, aid: u64) -> Result<&Entry, BorrowFault> {
        match self.position(aid).map(|index| &self.entries[index]) {
            Some(entry @ Entry { state: State::Owned | State::Literal, .. }) => Ok(entry),
            Some(Entry { state: State::Regrown, .. }) => Err(BorrowFault::UseAfterGrowth { aid }),
            _ if (1..=self.last_aid).contains(&aid) => Err(BorrowFault::UseAfterFree { aid }),
            _ => Err(BorrowFault::UnknownAllocation { aid }),
        }
    }

    fn count<T>(&mut self, verdict: Result<T, BorrowFault>) -> Result<T, Error> {
        self.violations += u64::from(verdict.is_err());
        verdict.map_err(Error::Borrow)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::ptr::without_provenance_mut as address;

    #[test]
    fn history_is_bounded_and_forgets_neither_the_living_nor_that_an_id_is_dead() {
        let mut table = Table::new();
        let (kept, _) = table.register(0, 4, || Ok(address(16))).unwrap();
        let mut aid = 0;
        for _ in 0..3 * HISTORY {
            (_, aid) = table.register(aid, 4, || Ok(address(32))).unwrap();
        }
        assert!(table.entries.len() <= 2 * HISTORY + 2);
        assert_eq!(table.owner(Extent::new(kept, 4), None, false), Ok(1));
        assert_eq!(table.owner(Extent::new(address(32), 4), None, false), Ok(aid));
        assert_eq!(table.live(2).err(), Some(BorrowFault::UseAfterFree { aid: 2 }));
        assert_eq!(table.live(aid - 1).err(), Some(BorrowFault::UseAfterGrowth { aid: aid - 1 }));
    }
}
