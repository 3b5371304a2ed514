//! Size classes: every block is cut into slots of one size.

use crate::system::IS_BARE_METAL;

/// The bytes in a block, and its alignment.
pub(crate) const BLOCK_SIZE: usize = if IS_BARE_METAL { 2 << 10 } else { 16 << 10 };
/// Anything larger is a large object.
pub(crate) const MAX_SLOT: usize = BLOCK_SIZE / 2;
/// No slot is smaller, so that one cache line has a bit for each slot of a block.
pub(crate) const MIN_SLOT: usize = 32;
/// The words in a block's bitmap.
pub(crate) const WORDS: usize = BLOCK_SIZE / MIN_SLOT / 64;
/// How many classes there are.
pub(crate) const CLASSES: usize = BY_SIZE[MAX_SLOT / 8] as usize + 1;

/// Above 1024, each size is the largest that fits a block a given number of times.
const SLOT_SIZES: [u16; 43] = [
    32, 40, 48, 56, 64, 72, 80, 88, 96, 112, 128, 144, 160, 176, 192, 208, 224, 256, 288, 320, 352,
    384, 448, 512, 576, 640, 704, 768, 896, 1024, 1088, 1168, 1360, 1488, 1632, 1808, 2048, 2336,
    2720, 3264, 4096, 5456, 8192,
];

/// The smallest class that holds a size, by the size in units of 8 bytes.
static BY_SIZE: [u8; MAX_SLOT / 8 + 1] = {
    let mut table = [0; MAX_SLOT / 8 + 1];
    let (mut units, mut class) = (0, 0);
    while units < table.len() {
        if units * 8 > SLOT_SIZES[class] as usize {
            class += 1;
        }
        table[units] = class as u8;
        units += 1;
    }
    table
};

/// For each class, a set bit for each slot that a block has.
static SLOT_MASKS: [[u64; WORDS]; CLASSES] = {
    let mut masks = [[0; WORDS]; CLASSES];
    let mut class = 0;
    while class < CLASSES {
        let mut slot = 0;
        while slot < BLOCK_SIZE / SLOT_SIZES[class] as usize {
            masks[class][slot / 64] |= 1 << (slot % 64);
            slot += 1;
        }
        class += 1;
    }
    masks
};

/// An index below [`CLASSES`]. Zero is a valid one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Class(u8);

impl Class {
    /// The smallest class whose slots have this size and alignment, or `None` for a large object.
    #[inline(always)]
    pub(crate) const fn of(size: usize, align: usize) -> Option<Self> {
        if size > MAX_SLOT || align > MAX_SLOT {
            return None;
        }
        let mut class = BY_SIZE[(size + 7) >> 3];
        // The last class is a multiple of every alignment that gets here.
        while align > 8 && SLOT_SIZES[class as usize] as usize & (align - 1) != 0 {
            class += 1;
        }
        Some(Self(class))
    }

    /// The class for a payload of 1 to 72 bytes, where classes are 8 bytes apart, without a load.
    #[inline(always)]
    pub(crate) const fn of_short_payload(payload: usize) -> Self {
        Self::at((payload - 1) / 8)
    }

    /// The class at `index`.
    #[inline(always)]
    pub(crate) const fn at(index: usize) -> Self {
        assert!(index < CLASSES);
        Self(index as u8)
    }

    #[inline(always)]
    pub(crate) const fn index(self) -> usize {
        // SAFETY: both constructors give an index into `SLOT_SIZES`.
        unsafe { core::hint::assert_unchecked((self.0 as usize) < CLASSES) };
        self.0 as usize
    }

    #[inline(always)]
    pub(crate) const fn slot_size(self) -> usize {
        SLOT_SIZES[self.index()] as usize
    }

    /// A set bit for each slot that a block has.
    #[inline]
    pub(crate) fn slots(self) -> &'static [u64; WORDS] {
        &SLOT_MASKS[self.index()]
    }

    /// What [`slot_at`] multiplies by, in place of a division.
    pub(crate) fn reciprocal(self) -> u32 {
        u32::MAX / self.slot_size() as u32 + 1
    }
}

/// The slot that starts exactly at `offset` in a block. A reciprocal of zero matches nothing.
#[inline(always)]
pub(crate) fn slot_at(offset: usize, reciprocal: u32) -> Option<usize> {
    let product = offset as u64 * u64::from(reciprocal);
    ((product as u32) < reciprocal).then_some((product >> 32) as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_reciprocal_agrees_with_division() {
        for class in (0..CLASSES).map(Class::at) {
            let size = class.slot_size();
            for offset in 0..BLOCK_SIZE {
                let expected = (offset % size == 0).then_some(offset / size);
                assert_eq!(slot_at(offset, class.reciprocal()), expected);
            }
        }
    }

    #[test]
    fn a_short_payload_gets_the_class_of_the_table() {
        for payload in 1..=8 * crate::gc::raw::CURSOR_COUNT as usize {
            // C headers have this size compiled in.
            assert_eq!(Class::at((payload - 1) / 8).slot_size(), 24 + payload.next_multiple_of(8));
            let expected = Class::of(24 + payload, 8).map(Class::index);
            assert_eq!(Some(Class::of_short_payload(payload).index()), expected);
        }
    }

    #[test]
    fn every_request_gets_the_first_class_that_fits() {
        for size in 0..=MAX_SLOT + 1 {
            for align in (0..16).map(|shift| 1 << shift) {
                let sizes = SLOT_SIZES.map(usize::from);
                let expected = sizes.into_iter().find(|slot| *slot >= size && slot % align == 0);
                assert_eq!(Class::of(size, align).map(Class::slot_size), expected);
            }
        }
    }
}
