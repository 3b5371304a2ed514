//! The space of small objects: which slots are free, and which blocks the system gets back.

use super::chunk::{Bitmap, Block};
use super::class::{BLOCK_SIZE, CLASSES, Class, WORDS};
use super::cursor::Cursor;
use super::directory::Directory;
use super::poison::poison;
use crate::sanitizer;
use core::ptr::NonNull;

/// A number of objects and their bytes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Occupancy {
    pub(crate) objects: usize,
    pub(crate) bytes: usize,
}

impl Occupancy {
    pub(crate) fn of_slots(count: u32, slot_size: usize) -> Self {
        Self { objects: count as usize, bytes: count as usize * slot_size }
    }

    /// Many words are empty, and a baseline x86-64 takes a dozen instructions to count bits.
    #[inline(always)]
    pub(crate) fn of_bits(bits: u64, slot_size: usize) -> Self {
        match bits {
            0 => Self::default(),
            _ => Self::of_slots(bits.count_ones(), slot_size),
        }
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        Self { objects: self.objects + other.objects, bytes: self.bytes + other.bytes }
    }

    pub(crate) fn minus(self, other: Self) -> Self {
        Self { objects: self.objects - other.objects, bytes: self.bytes - other.bytes }
    }
}

/// Where the search for free slots of a class stands.
#[derive(Clone, Copy, Default)]
struct SearchPosition {
    /// The head of the list of blocks that may have free slots.
    block: Option<NonNull<Block>>,
    /// The word of that block which the cursor last claimed from.
    word: usize,
}

impl SearchPosition {
    /// Puts a block at the head of the list, where the search starts again.
    fn push(&mut self, block: &Block) {
        if self.block == Some(block.into()) {
            self.word = 0;
            return;
        }
        if block.listed.get() {
            self.remove(block);
        }
        block.listed.set(true);
        block.previous.set(None);
        block.next.set(self.block);
        if let Some(next) = self.block {
            // SAFETY: a listed block is in use, so its chunk is alive.
            unsafe { next.as_ref() }.previous.set(Some(block.into()));
        }
        *self = Self { block: Some(block.into()), word: 0 };
    }

    /// Takes a listed block off the list.
    fn remove(&mut self, block: &Block) {
        let (previous, next) = (block.previous.get(), block.next.get());
        block.listed.set(false);
        // SAFETY: its neighbours are listed too, and so in use, and their chunks are alive.
        unsafe {
            match previous {
                Some(previous) => previous.as_ref().next.set(next),
                None => *self = Self { block: next, word: 0 },
            }
            if let Some(next) = next {
                next.as_ref().previous.set(previous);
            }
        }
    }
}

/// What a sweep does to dead objects besides freeing them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Disposal {
    /// Nothing: they are not touched.
    Reuse,
    /// Poisons them, and keeps them from reuse along with earlier ones.
    Quarantine,
    /// Poisons and holds them in place of the earlier ones.
    QuarantineAfresh,
}

/// Whether allocation goes back to a block in which slots have been freed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Relist {
    Always,
    /// Only for a quarter of a word. Or else young objects would fill the same few gaps, one claim
    /// each, again and again.
    IfRoomy,
}

pub(crate) struct SmallSpace {
    pub(crate) chunks: Directory,
    positions: [SearchPosition; CLASSES],
    /// No chunk before the first index has a free block, and none before the second a resident one.
    first_with_free: [usize; 2],
}

impl Default for SmallSpace {
    fn default() -> Self {
        let positions = [SearchPosition::default(); CLASSES];
        Self { chunks: Directory::default(), positions, first_with_free: [0; 2] }
    }
}

impl SmallSpace {
    /// Fills an empty cursor with the next free slots, or with just one, and says what it claimed.
    #[inline]
    pub(crate) fn refill(&mut self, class: Class, cursor: &Cursor, one: bool) -> Option<Occupancy> {
        loop {
            let block = match self.positions[class.index()].block {
                Some(block) => block,
                None => self.take_block(class)?,
            };
            // SAFETY: a listed block is in use, so its chunk is alive.
            let (current, position) =
                (unsafe { block.as_ref() }, &mut self.positions[class.index()]);
            for word in position.word..WORDS {
                let used = current.used[word].get();
                let mut free = class.slots()[word] & !(used | current.quarantined[word].get());
                if free != 0 {
                    if one {
                        free &= free.wrapping_neg();
                    }
                    current.used[word].set(used | free);
                    current.tagged[word].update(|tagged| tagged & !free);
                    cursor.vacant.set(free);
                    cursor.start.set(current.start_of_word(word));
                    position.word = word;
                    return Some(cursor.unused());
                }
            }
            position.remove(current);
        }
    }

    /// Takes back what a cursor has not handed out.
    pub(crate) fn unclaim(&mut self, class: Class, cursor: &Cursor) -> Occupancy {
        let (unused, free) = (cursor.unused(), cursor.vacant.take());
        if let SearchPosition { block: Some(block), word } = self.positions[class.index()] {
            // SAFETY: a listed block is in use, so its chunk is alive.
            unsafe { block.as_ref() }.used[word].update(|used| used & !free);
        }
        unused
    }

    /// Lists a free block. Prefers the oldest chunks, so that the newest ones drain and can be unmapped.
    #[inline(never)]
    fn take_block(&mut self, class: Class) -> Option<NonNull<Block>> {
        loop {
            for resident in [true, false] {
                let first = &mut self.first_with_free[usize::from(resident)];
                while let Some(chunk) = self.chunks.get(*first) {
                    if let Some(block) = chunk.take_block(class, resident) {
                        self.positions[class.index()].push(block);
                        return Some(block.into());
                    }
                    *first += 1;
                }
            }
            self.chunks.grow()?;
        }
    }

    /// The blocks in use with their white bitmaps, those that were taken last first.
    pub(crate) fn blocks(&self) -> impl Iterator<Item = (&Block, &Bitmap)> {
        self.chunks
            .iter()
            .rev()
            .flat_map(|chunk| chunk.blocks())
            .map(|(_, block, white)| (block, white))
    }

    /// Starts a collection. No cursor may hold a claim.
    pub(crate) fn whiten(&self) {
        self.blocks().for_each(|(block, white)| {
            white.iter().zip(&block.used).for_each(|(white, used)| white.set(used.get()));
        });
    }

    /// Frees the slots `dead` of the word that starts at `address`, or says that none starts there.
    #[inline]
    pub(super) fn free(&mut self, address: usize, dead: u64, relist: Relist) -> bool {
        let chunk = self.chunks.lookup().chunk(address);
        let Some(slot) = chunk.and_then(|chunk| chunk.slot(address)) else { return false };
        let (block, class) = (slot.block(), slot.class());
        if cfg!(abi_asan) {
            let poison = |it: NonNull<_>| sanitizer::poison(it.cast().as_ptr(), class.slot_size());
            block.objects(slot.word, dead).for_each(poison);
        }
        slot.white().update(|white| white & !dead);
        block.used[slot.word].update(|used| used & !dead);
        let position = &mut self.positions[class.index()];
        let (slots, used) = (class.slots()[slot.word], block.used[slot.word].get());
        if used == 0 && block.used.iter().chain(&block.quarantined).all(|word| word.get() == 0) {
            if block.listed.get() {
                position.remove(block);
            }
            slot.chunk.free_block(slot.block);
            self.first_with_free = [0; 2];
        } else if relist == Relist::Always
            || used == 0
            || 4 * used.count_ones() <= 3 * slots.count_ones()
        {
            position.push(block);
        }
        true
    }

    /// Frees every white slot, by bitmap alone, and returns what is left.
    #[inline(never)]
    pub(crate) fn sweep(&mut self, disposal: Disposal) -> Occupancy {
        self.positions.fill(SearchPosition::default());
        self.first_with_free = [0; 2];
        let mut left = Occupancy::default();
        for chunk in self.chunks.iter().rev() {
            for (index, block, white) in chunk.blocks() {
                if disposal != Disposal::Reuse || cfg!(abi_asan) {
                    dispose(block, white, disposal);
                }
                let class = block.class.get();
                block.listed.set(false);
                let (mut taken, mut free) = (0, 0);
                for (word, white) in white.iter().enumerate() {
                    let used = block.used[word].get() & !white.take();
                    let quarantined =
                        if disposal == Disposal::Reuse { 0 } else { block.quarantined[word].get() };
                    block.used[word].set(used);
                    block.quarantined[word].set(quarantined);
                    taken |= used | quarantined;
                    free |= class.slots()[word] & !(used | quarantined);
                }
                if taken == 0 {
                    chunk.free_block(index);
                    continue;
                }
                let count = block.used.iter().map(|used| used.get().count_ones()).sum();
                left = left.plus(Occupancy::of_slots(count, class.slot_size()));
                if free != 0 {
                    self.positions[class.index()].push(block);
                }
            }
        }
        left
    }

    /// After a sweep, gives free blocks back to the system, but for about `spare` bytes of them.
    pub(crate) fn trim(&mut self, spare: usize) {
        self.first_with_free = [0; 2];
        let mut spare = spare.max(BLOCK_SIZE);
        self.chunks.retain(|chunk| {
            if spare > 0 {
                spare = spare.saturating_sub(chunk.spare_bytes());
            } else if chunk.is_empty() {
                return false;
            } else if chunk.spare_bytes() > 0 {
                chunk.discard_free_blocks();
            }
            true
        });
    }
}

#[cold]
fn dispose(block: &Block, white: &Bitmap, disposal: Disposal) {
    let size = block.class.get().slot_size();
    for (word, (white, quarantined)) in white.iter().zip(&block.quarantined).enumerate() {
        for object in block.objects(word, white.get()) {
            if disposal != Disposal::Reuse {
                // SAFETY: a white slot is a dead object whose destructor has run.
                unsafe { poison(object, size) };
            }
            sanitizer::poison(object.as_ptr().cast(), size);
        }
        quarantined.set(
            white.get() | if disposal == Disposal::Quarantine { quarantined.get() } else { 0 },
        );
    }
}
