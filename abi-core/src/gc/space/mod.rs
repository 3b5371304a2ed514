//! Where objects lie: pages, chunks, size classes, small and large objects.
//!
//! It keeps a colour for each object, and knows nothing of what decides the colour. Unless a
//! collection is under way, no object is white.

pub(crate) mod batch;
mod chunk;
pub(crate) mod class;
pub(crate) mod cursor;
pub(crate) mod directory;
pub(crate) mod large;
mod poison;
mod prefetch;
pub(crate) mod small;

use crate::gc::object::ObjectHeader;
use chunk::Slot;
use core::ptr::NonNull;
use large::{Colour, LargeSpace};
use small::SmallSpace;

pub(crate) use prefetch::prefetch;

/// All the memory of a heap.
#[derive(Default)]
pub(crate) struct Space {
    pub(crate) small: SmallSpace,
    pub(crate) large: LargeSpace,
}

impl Space {
    /// The small slot that starts at `address`, if one does.
    #[inline]
    pub(crate) fn slot(&self, address: usize) -> Option<Slot<'_>> {
        self.small.chunks.lookup().chunk(address)?.slot(address)
    }

    /// During a collection: whether `object` is ours and has not been reached.
    #[inline(always)]
    pub(crate) fn is_white(&self, object: NonNull<ObjectHeader>) -> bool {
        let address = object.addr().get();
        match self.slot(address) {
            Some(slot) => slot.white().get() & slot.bit != 0,
            None => {
                self.large.get(address).is_some_and(|large| large.colour.get() == Colour::White)
            }
        }
    }

    /// Those of `objects` that are not white. They may lie anywhere, so each is prefetched.
    pub(crate) fn black_among(
        &self,
        objects: impl Iterator<Item = NonNull<ObjectHeader>> + Clone,
    ) -> impl Iterator<Item = NonNull<ObjectHeader>> {
        let mut ahead = objects.clone().skip(8);
        objects.filter(move |&object| {
            if let Some(later) = ahead.next() {
                prefetch(later.as_ptr().cast());
                self.slot(later.addr().get()).inspect(|it| prefetch(it.white().as_ptr().cast()));
            }
            !self.is_white(object)
        })
    }

    /// During a collection: the objects that have been reached.
    pub(crate) fn marked(&self) -> impl Iterator<Item = NonNull<ObjectHeader>> {
        let small = self.small.blocks().flat_map(|(block, white)| {
            let words = block.used.iter().zip(white).enumerate();
            words.flat_map(|(word, (used, white))| block.objects(word, used.get() & !white.get()))
        });
        small.chain(self.large.iter(Colour::Black).map(|large| large.object))
    }
}
