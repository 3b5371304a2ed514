//! What the nodes leave out, kept beside the arena: where each starts, its kind and its size.

use super::fault::Fault;
use super::node::{Kind, Node, WORD};
use abi_core::arena::Mark;
use std::cell::Cell;
use std::ptr::NonNull;

/// The smallest node, so at most one starts within each stretch of this many bytes.
pub(super) const STRETCH: usize = 2 * WORD;
pub(super) const MAX_WORDS: usize = (u32::MAX >> Entry::SIZE_SHIFT) as usize;

/// From the lowest bit: the kind, which word of the stretch the node starts at, and its size in
/// words. The size is 0 where no node starts.
#[derive(Clone, Copy, Default)]
struct Entry(u32);

impl Entry {
    /// The mask of the kind, and also the kind of a node that has died.
    const DEAD: u32 = 0b1111;
    const SECOND_WORD: u32 = 1 << 4;
    const SIZE_SHIFT: u32 = 5;

    fn new(kind: Kind, at: usize, words: usize) -> Self {
        let start = if at.is_multiple_of(STRETCH) { 0 } else { Self::SECOND_WORD };
        Self((words as u32) << Self::SIZE_SHIFT | start | kind as u32)
    }

    fn kind(self) -> Option<Kind> {
        Kind::ALL.get((self.0 & Self::DEAD) as usize).copied()
    }

    fn words(self) -> usize {
        (self.0 >> Self::SIZE_SHIFT) as usize
    }

    fn starts_at(self, at: usize) -> bool {
        self.words() > 0 && at % STRETCH == if self.0 & Self::SECOND_WORD == 0 { 0 } else { WORD }
    }
}

struct Page {
    start: NonNull<u8>,
    /// The arena's offset at `start`.
    offset: usize,
    entries: Vec<Cell<Entry>>,
}

impl Page {
    /// The entry of the node, live or dead, that starts `at` bytes in.
    fn entry(&self, at: usize) -> Option<&Cell<Entry>> {
        self.entries.get(at / STRETCH).filter(|entry| entry.get().starts_at(at))
    }
}

/// The arena's pages in use, by address.
pub(super) struct Index(Vec<Page>);

impl Index {
    pub(super) const fn new() -> Self {
        Self(Vec::new())
    }

    /// The live node that starts at `address`.
    pub(super) fn node(&self, address: usize) -> Option<Node<'_>> {
        let (page, at, entry) = self.find(address)?;
        let kind = entry.get().kind()?;
        // SAFETY: only `add` makes an entry, for initialised words that are used as cells and stay
        // allocated until `cut`, which cannot run while `self` is borrowed.
        let words = unsafe {
            NonNull::slice_from_raw_parts(page.start.add(at).cast(), entry.get().words()).as_ref()
        };
        Some(Node { kind, words, offset: page.offset + at })
    }

    /// Gives the node at `address` a kind again, or takes its kind away so that it is dead.
    pub(super) fn set_kind(&self, address: usize, kind: Option<Kind>) {
        if let Some((_, _, entry)) = self.find(address) {
            let kind = kind.map_or(Entry::DEAD, |kind| kind as u32);
            entry.set(Entry(entry.get().0 & !Entry::DEAD | kind));
        }
    }

    /// Records the arena's newest block, which ends at `tip`, and at `tip_offset`.
    ///
    /// # Safety
    ///
    /// The block is 2 to `MAX_WORDS` initialised words. They stay allocated, and are used only as
    /// cells, until the index is cut at or before them. The pointer is good for its whole page.
    pub(super) unsafe fn add(
        &mut self,
        kind: Kind,
        block: NonNull<[i64]>,
        tip: Mark,
        tip_offset: usize,
    ) -> Result<(), Fault> {
        let at = block.addr().get() - tip.page();
        let found = self.0.binary_search_by_key(&tip.page(), |page| page.start.addr().get());
        let place = found.or_else(|place| {
            self.0.try_reserve(1)?;
            // SAFETY: the block lies `at` bytes into its page.
            let start = unsafe { block.cast::<u8>().sub(at) };
            let offset = tip_offset - tip.used();
            self.0.insert(place, Page { start, offset, entries: Vec::new() });
            Ok::<_, Fault>(place)
        })?;
        let entries = &mut self.0[place].entries;
        entries.try_reserve(at / STRETCH + 1 - entries.len())?;
        entries.resize(at / STRETCH, Cell::default());
        entries.push(Cell::new(Entry::new(kind, at, block.len())));
        Ok(())
    }

    /// Forgets the node at `offset` and all later ones, and returns the mark to rewind to. Does
    /// nothing if no node, live or dead, starts there.
    pub(super) fn cut(&mut self, offset: usize) -> Option<Mark> {
        self.0.iter().find_map(|page| page.entry(offset.checked_sub(page.offset)?))?;
        // A cut at the start of a page goes back to the end of the one before. Otherwise empty pages
        // would stay in use, and pile up under ever larger nodes.
        self.0.retain(|page| page.offset < offset);
        let Some(page) = self.0.iter_mut().max_by_key(|page| page.offset) else {
            return Some(Mark::START);
        };
        let at = offset - page.offset;
        page.entries.truncate(at / STRETCH);
        Some(Mark::from_parts(page.start.addr().get(), at))
    }

    /// After a failed `add`, whose page the arena may now give up.
    pub(super) fn forget_empty_pages(&mut self) {
        self.0.retain(|page| !page.entries.is_empty());
    }

    /// The arena's offset at `address`, if that is no further into a page than its nodes reach.
    pub(super) fn offset_of(&self, address: usize) -> Option<usize> {
        let (page, at) = self.page(address)?;
        let last = page.entries.iter().rposition(|entry| entry.get().words() > 0)?;
        let end = (last + 1) * STRETCH + page.entries[last].get().words() * WORD;
        (at < end).then_some(page.offset + at)
    }

    fn find(&self, address: usize) -> Option<(&Page, usize, &Cell<Entry>)> {
        let (page, at) = self.page(address)?;
        Some((page, at, page.entry(at)?))
    }

    /// The last page that starts at or before `address`, and the distance from its start.
    fn page(&self, address: usize) -> Option<(&Page, usize)> {
        let after = self.0.partition_point(|page| page.start.addr().get() <= address);
        self.0[..after].last().map(|page| (page, address - page.start.addr().get()))
    }
}
