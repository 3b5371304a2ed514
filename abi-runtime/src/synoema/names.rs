//! The names of constructors, for which their nodes have no room.

use super::fault::Fault;
use super::index::STRETCH;
use std::collections::BTreeMap;
use std::{ptr, slice};

/// Where a name's bytes are. The default is no name.
#[derive(Clone, Copy, Default, Eq, Ord, PartialEq, PartialOrd)]
pub(super) struct Name {
    pub(super) address: usize,
    pub(super) len: usize,
}

impl Name {
    pub(super) fn foreign(address: i64, len: i64) -> Self {
        if address == 0 || len < 1 {
            return Self::default();
        }
        Self { address: address as usize, len: len as usize }
    }

    /// # Safety
    ///
    /// If the name came from compiled code, its bytes stay readable and unchanged for `'a`.
    pub(super) unsafe fn bytes<'a>(self) -> &'a [u8] {
        if self.len == 0 {
            return &[];
        }
        // SAFETY: a name with a length is not null. It is either a static string whose provenance
        // `from` exposed, or foreign bytes that this function requires to be readable.
        unsafe { slice::from_raw_parts(ptr::with_exposed_provenance(self.address), self.len) }
    }
}

impl From<&'static str> for Name {
    fn from(name: &'static str) -> Self {
        Self { address: name.as_ptr().expose_provenance(), len: name.len() }
    }
}

/// A program has few names and many nodes, so each node has only its name's number.
pub(super) struct Names {
    distinct: Vec<Name>,
    numbers: BTreeMap<Name, u32>,
    /// For each stretch of the arena. Only the entry where a live constructor starts means anything.
    by_stretch: Vec<u32>,
}

impl Names {
    pub(super) const fn new() -> Self {
        Self { distinct: Vec::new(), numbers: BTreeMap::new(), by_stretch: Vec::new() }
    }

    /// Names the constructor at `offset` in the arena.
    pub(super) fn set(&mut self, offset: usize, name: Name) -> Result<(), Fault> {
        let number = self.number(name)?;
        let stretch = offset / STRETCH;
        if stretch >= self.by_stretch.len() {
            self.by_stretch.try_reserve(stretch + 1 - self.by_stretch.len())?;
            self.by_stretch.resize(stretch + 1, 0);
        }
        self.by_stretch[stretch] = number;
        Ok(())
    }

    pub(super) fn get(&self, offset: usize) -> Name {
        let number = self.by_stretch.get(offset / STRETCH);
        number.map_or(Name::default(), |&number| self.distinct[number as usize])
    }

    fn number(&mut self, name: Name) -> Result<u32, Fault> {
        if let Some(&number) = self.numbers.get(&name) {
            return Ok(number);
        }
        let number = u32::try_from(self.distinct.len()).or(Err(Fault::OutOfMemory))?;
        self.distinct.try_reserve(1)?;
        self.distinct.push(name);
        self.numbers.insert(name, number);
        Ok(number)
    }
}
