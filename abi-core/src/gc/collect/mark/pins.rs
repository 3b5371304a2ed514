//! The search for objects that C has pinned.

use super::Marker;
use crate::gc::object::ObjectHeader;
use crate::gc::space::large::Colour;
use core::hint::cold_path;
use core::ptr::NonNull;

/// # Safety
///
/// The object is allocated.
#[inline(always)]
unsafe fn flags(object: NonNull<ObjectHeader>) -> u32 {
    // SAFETY: an allocated object has a header.
    unsafe { object.as_ref() }.gc_flags
}

impl Marker<'_> {
    /// Marks those of some white objects that have the pin bit.
    pub(crate) fn mark_pinned_among(&mut self, white: impl Iterator<Item = NonNull<ObjectHeader>>) {
        // SAFETY: a white object has not been freed yet.
        let pinned = white.filter(|&object| unsafe { flags(object) } & ObjectHeader::PINNED != 0);
        pinned.for_each(|object| self.mark(object.as_ptr().cast()));
    }

    /// Marks the objects that are still white and have the pin bit.
    ///
    /// Clients set that bit without a call, so this must read one word of every dead object. The
    /// loads do not depend on each other, and start with the blocks most likely to be in cache.
    #[inline(never)]
    pub(crate) fn mark_pinned(&mut self) {
        // SAFETY: a white object has not been freed yet.
        let flags = |object| unsafe { flags(object) };
        let space = self.space;
        for (block, white) in space.small.blocks() {
            let size = block.class.get().slot_size();
            for (word, white) in white.iter().enumerate().rev() {
                let bits = white.get();
                let all = if bits & bits.wrapping_add(1) == 0 {
                    let start = block.start_of_word(word);
                    (0..bits.trailing_ones() as usize).rev().fold(0, |all, slot| {
                        // SAFETY: the first slots of the word are all white objects.
                        all | flags(
                            unsafe { NonNull::new_unchecked(start.add(slot * size)) }.cast(),
                        )
                    })
                } else {
                    block.objects(word, bits).fold(0, |all, object| all | flags(object))
                };
                if all & ObjectHeader::PINNED != 0 {
                    cold_path();
                    self.mark_pinned_among(block.objects(word, bits));
                }
            }
        }
        self.mark_pinned_among(space.large.iter(Colour::White).map(|large| large.object));
    }
}
