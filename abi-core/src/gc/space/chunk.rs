//! A run of blocks from the system, and the bitmaps that describe them.
//!
//! The bitmaps live apart from the blocks, so marking writes to no object and sweeping reads none.

use super::class::{BLOCK_SIZE, Class, WORDS, slot_at};
use crate::gc::object::ObjectHeader;
use crate::sanitizer;
use crate::system::{IS_BARE_METAL, pages, prefer_huge_pages};
use alloc::alloc::{Layout, alloc_zeroed};
use alloc::boxed::Box;
use core::cell::Cell;
use core::hint::cold_path;
use core::iter;
use core::ptr::NonNull;

/// The bytes in a chunk, and its alignment: one huge page, where addresses are plentiful.
pub(crate) const CHUNK_SIZE: usize = match usize::BITS {
    _ if IS_BARE_METAL => 8 << 10,
    64.. => 2 << 20,
    _ => 256 << 10,
};
const BLOCKS: usize = CHUNK_SIZE / BLOCK_SIZE;
const ALL_BLOCKS: u128 = u128::MAX >> (128 - BLOCKS);

/// One bit for each slot of a block.
pub(crate) type Bitmap = [Cell<u64>; WORDS];

/// What the allocator knows of a block.
pub(crate) struct Block {
    /// Slots that hold an object, or that a cursor has claimed.
    pub(crate) used: Bitmap,
    /// Free slots that stress mode keeps from reuse for a while.
    pub(crate) quarantined: Bitmap,
    /// Objects that the collector has set apart. A claim clears the bits of its slots.
    pub(crate) tagged: Bitmap,
    /// Whether the block is on its class's list of those that may have free slots.
    pub(crate) listed: Cell<bool>,
    /// Its neighbours there.
    pub(crate) next: Cell<Option<NonNull<Block>>>,
    pub(crate) previous: Cell<Option<NonNull<Block>>>,
    pub(crate) start: Cell<*mut u8>,
    pub(crate) class: Cell<Class>,
}

impl Block {
    /// The first of the 64 slots that a word of a bitmap covers.
    #[inline]
    pub(crate) fn start_of_word(&self, word: usize) -> *mut u8 {
        self.start.get().wrapping_add(word * 64 * self.class.get().slot_size())
    }

    /// The slots whose bits are set, where `bits` is the given word of a bitmap.
    #[inline]
    pub(crate) fn objects(
        &self,
        word: usize,
        mut bits: u64,
    ) -> impl Iterator<Item = NonNull<ObjectHeader>> + use<> {
        let (start, size) = (self.start_of_word(word), self.class.get().slot_size());
        iter::from_fn(move || {
            let slot = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
            bits &= bits - 1;
            // SAFETY: a block is mapped memory, so no address in it is null.
            Some(unsafe { NonNull::new_unchecked(start.wrapping_add(slot * size).cast()) })
        })
    }
}

/// A slot, by its place in the bitmaps of a chunk.
#[derive(Clone, Copy)]
pub(crate) struct Slot<'a> {
    pub(super) chunk: &'a Chunk,
    pub(super) block: usize,
    pub(super) word: usize,
    pub(crate) bit: u64,
}

impl<'a> Slot<'a> {
    /// The word of the white bitmap that holds `bit`.
    #[inline(always)]
    pub(crate) fn white(self) -> &'a Cell<u64> {
        &self.chunk.white[self.block][self.word]
    }

    pub(super) fn block(self) -> &'a Block {
        &self.chunk.blocks[self.block]
    }

    pub(crate) fn is_used(self) -> bool {
        self.block().used[self.word].get() & self.bit != 0
    }

    /// The slot's address, with the provenance of its chunk.
    pub(crate) fn object(self) -> NonNull<ObjectHeader> {
        let mut slots = self.block().objects(self.word, self.bit);
        slots.next().expect("a slot has one bit")
    }

    #[inline]
    pub(crate) fn class(self) -> Class {
        self.block().class.get()
    }
}

/// All that the marker needs of one block.
#[derive(Clone, Copy)]
pub(crate) struct BlockView<'a> {
    white: &'a Bitmap,
    reciprocal: u32,
}

impl BlockView<'_> {
    /// Marks the object at `address` in this block, and says whether one starts there and was white.
    #[inline(always)]
    pub(crate) fn take_white(self, address: usize) -> bool {
        let Some(slot) = slot_at(address % BLOCK_SIZE, self.reciprocal) else {
            cold_path();
            return false;
        };
        // SAFETY: the reciprocal is that of a class, and a bitmap has a bit for each of its slots.
        let white = unsafe { self.white.get_unchecked(slot / 64) };
        let rest = white.get() & !(1 << (slot % 64));
        let found = rest != white.get();
        if found {
            white.set(rest);
        }
        found
    }
}

/// The marker reads only the first two fields, so they are kept dense.
#[repr(C)]
pub(crate) struct Chunk {
    /// During a collection, the objects not reached yet. A free slot is never white, which is how
    /// the marker passes over a stale pointer at no cost.
    white: [Bitmap; BLOCKS],
    /// Zero for a block that is not in use.
    reciprocals: [Cell<u32>; BLOCKS],
    blocks: [Block; BLOCKS],
    /// Blocks that have a class.
    in_use: Cell<u128>,
    /// Blocks that have been in use since the system last had them.
    resident: Cell<u128>,
    start: NonNull<u8>,
}

impl Chunk {
    pub(crate) fn new(huge_pages: bool) -> Option<Box<Self>> {
        let start = pages::map(CHUNK_SIZE)?;
        // SAFETY: the layout is not empty.
        let chunk = unsafe { alloc_zeroed(Layout::new::<Self>()) }.cast::<Self>();
        if chunk.is_null() {
            // SAFETY: nothing else has seen the mapping.
            unsafe { pages::unmap(start, CHUNK_SIZE) };
            return None;
        }
        prefer_huge_pages(start, CHUNK_SIZE, huge_pages);
        // SAFETY: zero is valid for every other field, and the layout is that of a `Box`.
        unsafe {
            (&raw mut (*chunk).start).write(start);
            Some(Box::from_raw(chunk))
        }
    }

    pub(crate) fn address(&self) -> usize {
        self.start.addr().get()
    }

    /// The slot that starts at `address`, which lies in this chunk.
    #[inline(always)]
    pub(crate) fn slot(&self, address: usize) -> Option<Slot<'_>> {
        let block = address / BLOCK_SIZE % BLOCKS;
        let slot = slot_at(address % BLOCK_SIZE, self.reciprocals[block].get())?;
        Some(Slot { chunk: self, block, word: slot / 64 % WORDS, bit: 1 << (slot % 64) })
    }

    /// The block that holds `address`, which lies in this chunk.
    #[inline(always)]
    pub(crate) fn view(&self, address: usize) -> BlockView<'_> {
        let block = address / BLOCK_SIZE % BLOCKS;
        BlockView { white: &self.white[block], reciprocal: self.reciprocals[block].get() }
    }

    /// The blocks in use, last first, each with its index and its white bitmap.
    pub(crate) fn blocks(&self) -> impl Iterator<Item = (usize, &Block, &Bitmap)> {
        let mut left = self.in_use.get();
        iter::from_fn(move || {
            let index = left.checked_ilog2()? as usize;
            left ^= 1 << index;
            Some((index, &self.blocks[index], &self.white[index]))
        })
    }

    /// Puts a free block to use. With `resident`, only one that costs no page fault.
    pub(crate) fn take_block(&self, class: Class, resident: bool) -> Option<&Block> {
        let free = !self.in_use.get() & if resident { self.resident.get() } else { ALL_BLOCKS };
        let index = free.trailing_zeros() as usize;
        let block = self.blocks.get(index)?;
        self.in_use.update(|blocks| blocks | 1 << index);
        self.resident.update(|blocks| blocks | 1 << index);
        self.reciprocals[index].set(class.reciprocal());
        block.start.set(self.start.as_ptr().wrapping_add(index * BLOCK_SIZE));
        block.class.set(class);
        block.listed.set(false);
        sanitizer::poison(block.start.get(), BLOCK_SIZE);
        Some(block)
    }

    /// Takes back a block whose bitmaps are empty.
    pub(crate) fn free_block(&self, index: usize) {
        self.in_use.update(|blocks| blocks & !(1 << index));
        self.reciprocals[index].set(0);
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.in_use.get() == 0
    }

    pub(crate) fn resident_bytes(&self) -> usize {
        self.resident.get().count_ones() as usize * BLOCK_SIZE
    }

    /// The bytes of blocks that are resident but free.
    pub(crate) fn spare_bytes(&self) -> usize {
        (self.resident.get() & !self.in_use.get()).count_ones() as usize * BLOCK_SIZE
    }

    /// Gives the pages of all free blocks back to the system.
    pub(crate) fn discard_free_blocks(&self) {
        // Otherwise the kernel would fill the gaps again in the background.
        prefer_huge_pages(self.start, CHUNK_SIZE, false);
        let mut free = ALL_BLOCKS & !self.in_use.get();
        while free != 0 {
            let first = free.trailing_zeros() as usize;
            let count = (free >> first).trailing_ones() as usize;
            // SAFETY: these blocks lie in the chunk and hold no object.
            unsafe { pages::discard(self.start.add(first * BLOCK_SIZE), count * BLOCK_SIZE) };
            free &= free.wrapping_add(1 << first);
        }
        self.resident.set(self.in_use.get());
    }
}

impl Drop for Chunk {
    fn drop(&mut self) {
        sanitizer::unpoison(self.start.as_ptr(), CHUNK_SIZE);
        // SAFETY: the chunk owns its mapping, and is dropped only when its objects are dead.
        unsafe { pages::unmap(self.start, CHUNK_SIZE) };
    }
}
