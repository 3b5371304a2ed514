//! The search for objects that C has pinned.

use super::Marker;
use crate::gc::object::ObjectHeader;
use crate::gc::space::large::Colour;
use core::hint::cold_path;
use core::ptr::NonNull;

impl Marker<'_> {
    /// Marks the objects that are still white and have the pin bit.
    ///
    /// Clients set that bit without a call, so this must read one word of every dead object. The
    /// loads do not depend on each other, and start with the blocks most likely to be in cache.
    #[inline(never)]
    pub(crate) fn mark_pinned(&mut self) {
        // SAFETY: a white object has not been freed yet.
        let flags = |object: NonNull<ObjectHeader>| unsafe { object.as_ref() }.gc_flags;
        let is_pinned = |object: &NonNull<ObjectHeader>| flags(*object) & ObjectHeader::PINNED != 0;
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
                    let pinned = block.objects(word, bits).filter(is_pinned);
                    pinned.for_each(|object| self.mark(object.as_ptr().cast()));
                }
            }
        }
        let large = space.large.iter(Colour::White).map(|large| large.object);
        large.filter(is_pinned).for_each(|object| self.mark(object.as_ptr().cast()));
    }
}
