//! An owner's memory: the allocator and, in the debug mode, the borrow table, kept in step.

use super::Error;
use super::allocator::Heap;
use super::mode::Mode;
use super::table::{Extent, State, table};
use std::ptr;

/// What empty values point at. It is never read or written.
pub(super) const fn sentinel() -> *mut u8 {
    static SENTINEL: u8 = 0;
    (&raw const SENTINEL).cast_mut()
}

/// The pointer to build a slice from. C may leave an empty value zeroed.
#[inline]
pub(super) fn slice_at(start: *mut u8, len: u32) -> *mut [u8] {
    let (start, len) = if start.is_null() { (sentinel(), 0) } else { (start, len) };
    ptr::slice_from_raw_parts_mut(start, len as usize)
}

/// What an owner says of its memory.
#[derive(Clone, Copy)]
pub(super) struct Block {
    pub start: *mut u8,
    pub size: u32,
    /// `None` for bytes, which carry no id.
    pub aid: Option<u64>,
}

impl Block {
    pub(super) fn allocate<M: Mode>(size: u32, zeroed: bool) -> Result<Self, Error> {
        if size == 0 {
            return Ok(Self { start: sentinel(), size, aid: None });
        }
        let heap = Heap::get()?;
        Self::track::<M>(0, size, || heap.allocate(size, zeroed))
    }

    fn track<M: Mode>(
        old: u64,
        size: u32,
        allocate: impl FnOnce() -> Result<*mut u8, Error>,
    ) -> Result<Self, Error> {
        let (start, aid) =
            if M::CHECKED { table().register(old, size, allocate)? } else { (allocate()?, 0) };
        Ok(Self { start, size, aid: Some(aid) })
    }

    /// Checks what can be checked, and returns the allocation id, or 0 if there is none.
    #[inline]
    pub(super) fn check<M: Mode>(self, freeing: bool) -> Result<u64, Error> {
        match self.size {
            0 => Ok(0),
            _ if self.start.is_null() => Err(Error::NullPointer),
            size if M::CHECKED => table().owner(Extent::new(self.start, size), self.aid, freeing),
            _ => Ok(0),
        }
    }

    /// # Safety
    ///
    /// The caller owns the block and, on success, gives it up. `self.size < size`.
    pub(super) unsafe fn grow<M: Mode>(self, size: u32) -> Result<Self, Error> {
        let (aid, heap) = (self.check::<M>(false)?, Heap::get()?);
        let old = if self.size == 0 { ptr::null_mut() } else { self.start };
        // SAFETY: `old` is null for the sentinel, and else a block of the one heap. It is smaller
        // than `size` and is given up on success, as this function requires.
        Self::track::<M>(aid, size, || unsafe { heap.grow(old, self.size, size) })
    }

    /// Prepares for an owner that records only `size` bytes, which is not 0.
    pub(super) fn shorten<M: Mode>(self, size: u32) -> Result<(), Error> {
        let aid = self.check::<M>(false)?;
        if size < self.size {
            Heap::get()?.remember_size(self.start, self.size)?;
            if M::CHECKED {
                table().shorten(aid, size);
            }
        }
        Ok(())
    }

    /// # Safety
    ///
    /// The caller owns the block and gives it up.
    #[inline]
    pub(super) unsafe fn free<M: Mode>(self) -> Result<(), Error> {
        if self.size == 0 {
            return Ok(());
        }
        let aid = self.check::<M>(true)?;
        if M::CHECKED {
            table().retire(aid, State::Freed);
        }
        // SAFETY: a block that is not empty came from the one heap, and is not used again, as this
        // function requires. `shorten` has recorded any size that is larger than its owner's.
        unsafe { Heap::get()?.free(self.start, self.size) };
        Ok(())
    }
}
