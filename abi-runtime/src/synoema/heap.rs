//! A thread's arena, with its index, its pool and its regions.

use super::Value;
use super::fault::Fault;
use super::index::{Index, MAX_WORDS, STRETCH};
use super::names::{Name, Names};
use super::node::{Kind, Node, WORD};
use super::pool::{Dead, Pool};
use super::stop::entry;
use super::value::TAG_MASK;
use abi_core::arena::Arena;
use abi_core::rc::Counter;
use std::alloc::Layout;
use std::cell::{Cell, RefCell};
use std::ptr::NonNull;

const PAGE_SIZE: usize = 8 << 20;
const MAX_REGIONS: usize = 64;

thread_local! {
    static HEAP: RefCell<Heap> = const { RefCell::new(Heap::new()) };
}

/// Runs `body`, which must not call compiled code, on this thread's heap.
#[inline]
pub(super) fn with<T>(body: impl FnOnce(&mut Heap) -> Result<T, Fault>) -> Result<T, Fault> {
    HEAP.try_with(|heap| body(&mut heap.borrow_mut())).unwrap_or(Err(Fault::ThreadExit))
}

/// An [`entry`] whose body runs on this thread's heap.
#[inline]
pub(super) fn enter<T: Default>(name: &str, body: impl FnOnce(&mut Heap) -> Result<T, Fault>) -> T {
    entry(name, || with(body))
}

pub(super) struct Heap {
    arena: Arena,
    index: Index,
    names: Names,
    pool: RefCell<Pool>,
    /// The offset at which each open region began.
    regions: [usize; MAX_REGIONS],
    /// Regions past the last slot are counted too, so that their exits do not close outer ones.
    depth: usize,
    /// The start of a region that has only just been left. Compiled code leaves one with a tail
    /// call's arguments still in it, and nothing says which nodes those are, so an exit frees none.
    just_left: Option<usize>,
    /// Such a start that the host has taken as its mark. The next allocation rewinds to it.
    pending_rewind: Cell<Option<usize>>,
}

impl Heap {
    const fn new() -> Self {
        Self {
            arena: Arena::with_page_size(PAGE_SIZE),
            index: Index::new(),
            names: Names::new(),
            pool: RefCell::new(Pool::new()),
            regions: [0; MAX_REGIONS],
            depth: 0,
            just_left: None,
            pending_rewind: Cell::new(None),
        }
    }

    /// The live node that `value` refers to.
    pub(super) fn node(&self, value: Value) -> Option<Node<'_>> {
        self.index.node((value.0 & !TAG_MASK) as usize).filter(|node| node.reference() == value)
    }

    pub(super) fn expect(&self, kind: Kind, value: Value) -> Result<Node<'_>, Fault> {
        let node = self.index.node(value.0.wrapping_sub(kind.displacement()) as usize);
        node.filter(|node| node.kind == kind).ok_or(Fault::Expected(kind, value))
    }

    /// The live node that one of `node`'s links refers to.
    pub(super) fn follow(&self, node: Node<'_>, link: usize) -> Option<Node<'_>> {
        match node.kind {
            Kind::Closure => self.expect(Kind::Environment, node.value(link)).ok(),
            _ => self.node(node.value(link)),
        }
    }

    /// No walk takes more steps than this without meeting some word again.
    pub(super) fn word_count(&self) -> usize {
        self.arena.used() / WORD
    }

    /// A node with a count of 1, then the words of `fixed`, then `zeroes` more.
    pub(super) fn allocate(
        &mut self,
        kind: Kind,
        fixed: &[i64],
        zeroes: usize,
    ) -> Result<Node<'_>, Fault> {
        let words = zeroes.saturating_add(1 + fixed.len());
        assert!(words >= STRETCH / WORD);
        if words > MAX_WORDS {
            return Err(Fault::TooLarge);
        }
        self.just_left = None;
        if let Some(offset) = self.pending_rewind.get() {
            self.rewind(offset);
        }
        let reused = self.pool.get_mut().take(words);
        let address = match reused {
            Some(address) => {
                self.index.set_kind(address, Some(kind));
                address
            }
            None => self.bump(kind, words)?,
        };
        let node = self.index.node(address).expect("the node was just recorded");
        node.set(0, 1);
        let (start, rest) = node.words[1..].split_at(fixed.len());
        start.iter().zip(fixed).for_each(|(word, &content)| word.set(content));
        if reused.is_some() {
            rest.iter().for_each(|word| word.set(0));
        }
        Ok(node)
    }

    /// Gives a new constructor its name, in place of that of any node that was there before.
    pub(super) fn set_name(&mut self, con: Value, name: Name) -> Result<(), Fault> {
        self.names.set(self.expect(Kind::Con, con)?.offset, name)
    }

    pub(super) fn name(&self, con: Node<'_>) -> Name {
        self.names.get(con.offset)
    }

    fn bump(&mut self, kind: Kind, words: usize) -> Result<usize, Fault> {
        // The first page has the usual size whatever comes first, since a reset keeps it.
        self.arena.try_reserve(0)?;
        let before = self.arena.mark();
        // The index reaches a whole page through its first block, which a reference would not allow.
        let layout = Layout::array::<i64>(words).map_err(|_| Fault::TooLarge)?;
        let start = self.arena.try_alloc_layout(layout)?.cast::<i64>();
        // SAFETY: the block is fresh, and holds that many words.
        unsafe { start.write_bytes(0, words) };
        let block = NonNull::slice_from_raw_parts(start, words);
        // SAFETY: `allocate` checked the size, the words were just written, and the arena is rewound only with the index.
        let added = unsafe { self.index.add(kind, block, self.arena.mark(), self.arena.used()) };
        if added.is_err() {
            self.index.forget_empty_pages();
            self.arena.rewind(before).expect("the mark is fresh");
        }
        added.map(|()| block.addr().get())
    }

    /// Adds a reference, if `value` is a node.
    pub(super) fn retain(&self, value: Value) {
        if let Some(node) = self.node(value) {
            node.count().retain();
        }
    }

    /// Kills a node. Its words stay as they are until the next allocation.
    pub(super) fn recycle(&self, node: Node<'_>) {
        let address = node.address();
        self.index.set_kind(address, None);
        self.pool.borrow_mut().put(Dead { address, words: node.words.len(), offset: node.offset });
    }

    /// Says that a new node is about to be made from `node`. If a rewind that is pending would
    /// free that, the rewind is called off.
    pub(super) fn keep(&self, node: Node<'_>) {
        self.keep_offset(node.offset);
    }

    /// The same for bytes that may lie anywhere within a node, or outside the arena.
    pub(super) fn keep_address(&self, address: usize) {
        if self.pending_rewind.get().is_some()
            && let Some(offset) = self.index.offset_of(address)
        {
            self.keep_offset(offset);
        }
    }

    fn keep_offset(&self, offset: usize) {
        self.pending_rewind.update(|pending| pending.filter(|&start| offset < start));
    }

    /// Stops a later mark from giving up the region that has just been left.
    pub(super) fn keep_last_region(&mut self) {
        self.just_left = None;
    }

    /// Calls off any rewind, whether it is pending or only possible.
    pub(super) fn keep_all(&mut self) {
        self.just_left = None;
        self.pending_rewind.set(None);
    }

    /// The offset, for the host. Straight after an exit that is the region's start, and so the next
    /// node has to go there.
    pub(super) fn mark(&mut self) -> usize {
        if let Some(start) = self.just_left.take() {
            self.pending_rewind.set(Some(start));
        }
        self.offset()
    }

    pub(super) fn offset(&self) -> usize {
        self.pending_rewind.get().unwrap_or_else(|| self.arena.used())
    }

    pub(super) fn capacity(&self) -> usize {
        self.arena.capacity()
    }

    pub(super) fn pool_len(&self) -> usize {
        self.pool.borrow().len()
    }

    pub(super) fn enter_region(&mut self) {
        self.just_left = None;
        let offset = self.offset();
        if let Some(slot) = self.regions.get_mut(self.depth) {
            *slot = offset;
        }
        self.depth += 1;
    }

    pub(super) fn exit_region(&mut self) {
        let Some(depth) = self.depth.checked_sub(1) else { return };
        self.depth = depth;
        if let Some(&start) = self.regions.get(depth).filter(|&&start| start < self.offset()) {
            self.just_left = Some(start);
        }
    }

    /// Frees the node at `offset` and all later ones. Returns false if none starts there.
    pub(super) fn rewind(&mut self, offset: usize) -> bool {
        let Some(mark) = self.index.cut(offset) else { return false };
        self.arena.rewind(mark).expect("the index covers only the used part of the arena");
        self.pool.get_mut().cut(offset);
        self.keep_all();
        for start in self.regions.iter_mut().take(self.depth) {
            *start = offset.min(*start);
        }
        true
    }

    pub(super) fn reset(&mut self) {
        let mut arena = std::mem::replace(self, Self::new()).arena;
        arena.reset();
        arena.shrink_to_fit();
        self.arena = arena;
    }
}
