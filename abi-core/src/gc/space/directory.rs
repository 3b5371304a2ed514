//! The chunks of a heap, and the exact test of whether an address lies in one.

use super::chunk::{CHUNK_SIZE, Chunk};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::iter;
use core::ptr::NonNull;

/// `key` is a chunk's address divided by its size, so it is never that of [`VACANT`].
#[derive(Clone, Copy)]
struct Entry {
    key: usize,
    chunk: NonNull<Chunk>,
}

const _: () = assert!(size_of::<Entry>().is_power_of_two());

const VACANT: Entry = Entry { key: usize::MAX, chunk: NonNull::dangling() };

/// Owns the chunks. They are kept as raw pointers because the table and the block lists alias them.
#[derive(Default)]
pub(crate) struct Directory {
    /// Oldest first.
    chunks: Vec<NonNull<Chunk>>,
    /// Open addressing; empty, or a power of two in length and at most a quarter full.
    table: Vec<Entry>,
}

impl Directory {
    pub(crate) fn get(&self, index: usize) -> Option<&Chunk> {
        // SAFETY: a listed chunk is alive.
        self.chunks.get(index).map(|chunk| unsafe { chunk.as_ref() })
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = &Chunk> {
        // SAFETY: a listed chunk is alive.
        self.chunks.iter().map(|chunk| unsafe { chunk.as_ref() })
    }

    #[inline]
    pub(crate) fn lookup(&self) -> Lookup<'_> {
        let table = if self.table.is_empty() { &[VACANT] } else { &self.table[..] };
        Lookup { table, byte_mask: size_of_val(table) - size_of::<Entry>() }
    }

    /// Adds a chunk at the end. A failure changes nothing.
    pub(crate) fn grow(&mut self) -> Option<()> {
        let entries = (4 * (self.chunks.len() + 1)).next_power_of_two();
        self.chunks.try_reserve(1).ok()?;
        self.table.try_reserve(entries.saturating_sub(self.table.len())).ok()?;
        // A heap that fits its first chunk stays as small as what it touches.
        let chunk = NonNull::from(Box::leak(Chunk::new(!self.chunks.is_empty())?));
        self.chunks.push(chunk);
        if entries > self.table.len() {
            self.table.resize(entries, VACANT);
            self.rebuild();
        } else {
            self.insert(chunk);
        }
        Some(())
    }

    /// Unmaps the chunks that `keep` rejects, asking about the oldest first.
    pub(crate) fn retain(&mut self, mut keep: impl FnMut(&Chunk) -> bool) {
        let before = self.chunks.len();
        // SAFETY: a listed chunk is a leaked `Box`; one that is freed leaves the list and the table.
        self.chunks.retain(|chunk| unsafe {
            let kept = keep(chunk.as_ref());
            if !kept {
                drop(Box::from_raw(chunk.as_ptr()));
            }
            kept
        });
        if self.chunks.len() < before {
            self.rebuild();
        }
    }

    fn rebuild(&mut self) {
        self.table.fill(VACANT);
        for index in 0..self.chunks.len() {
            self.insert(self.chunks[index]);
        }
    }

    fn insert(&mut self, chunk: NonNull<Chunk>) {
        // SAFETY: a listed chunk is alive.
        let key = unsafe { chunk.as_ref() }.address() / CHUNK_SIZE;
        let mask = self.table.len() - 1;
        let mut index = key & mask;
        while self.table[index].key != VACANT.key {
            index = next_probe(index, mask);
        }
        self.table[index] = Entry { key, chunk };
    }
}

impl Drop for Directory {
    fn drop(&mut self) {
        self.retain(|_| false);
    }
}

/// Keys are mostly consecutive, so a long step leaves their run at once. An odd one visits every entry.
fn next_probe(index: usize, mask: usize) -> usize {
    (index + ((mask / 8 * 5) | 1)) & mask
}

/// A view of the table that the marker keeps in registers.
#[derive(Clone, Copy)]
pub(crate) struct Lookup<'a> {
    table: &'a [Entry],
    /// The offset of the last entry.
    byte_mask: usize,
}

impl<'a> Lookup<'a> {
    /// The chunk that holds `address`, unless another chunk took its place in the table.
    #[inline(always)]
    pub(crate) fn likely_chunk(self, address: usize) -> Option<&'a Chunk> {
        let offset = (address / (CHUNK_SIZE / size_of::<Entry>())) & self.byte_mask;
        // SAFETY: the sizes of an entry and of the table are powers of two, so the mask leaves the
        // offset of an entry. One that is not vacant names a chunk of the borrowed directory.
        unsafe {
            let entry = &*self.table.as_ptr().byte_add(offset);
            if entry.key == address / CHUNK_SIZE { Some(entry.chunk.as_ref()) } else { None }
        }
    }

    /// The chunk that holds `address`.
    #[inline]
    pub(crate) fn chunk(self, address: usize) -> Option<&'a Chunk> {
        self.likely_chunk(address).or_else(|| self.search(address / CHUNK_SIZE))
    }

    #[cold]
    fn search(self, key: usize) -> Option<&'a Chunk> {
        let mask = self.table.len() - 1;
        iter::successors(Some(key & mask), |&index| Some(next_probe(index, mask)))
            .map(|index| self.table[index])
            .take_while(|entry| entry.key != VACANT.key)
            .find(|entry| entry.key == key)
            // SAFETY: an entry that is not vacant names a chunk of the borrowed directory.
            .map(|entry| unsafe { entry.chunk.as_ref() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chunks_that_share_a_place_in_the_table_are_all_found() {
        let mut directory = Directory::default();
        (0..65).for_each(|_| directory.grow().unwrap());
        let all: Vec<_> = directory.iter().map(Chunk::address).collect();
        // Some place in a table of 16 is wanted by at least five of 65 chunks. Keep four of those.
        let home = |address: usize| address / CHUNK_SIZE % 16;
        let rivals = |place| all.iter().copied().filter(move |&address| home(address) == place);
        let crowded = (0..16).max_by_key(|&place| rivals(place).count()).unwrap();
        let kept: Vec<_> = rivals(crowded).take(4).collect();
        directory.retain(|chunk| kept.contains(&chunk.address()));
        directory.table.truncate(16);
        directory.rebuild();

        let lookup = directory.lookup();
        assert_eq!(kept.iter().filter_map(|&address| lookup.likely_chunk(address)).count(), 1);
        for address in all {
            let found = lookup.chunk(address + CHUNK_SIZE - 1).map(Chunk::address);
            assert_eq!(found, kept.contains(&address).then_some(address));
        }
    }
}
