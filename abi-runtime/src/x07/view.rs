//! Borrowed bytes.

use super::Error;
use super::block::{sentinel, slice_at};
use super::error::narrow;
use super::generic::Bytes;
use super::mode::{DebugField, Mode, by_mode};
use super::table::{Extent, table};
use abi_core::__private::or_panic;
use abi_core::AbiLayout;
use std::marker::PhantomData;
use std::ops::{Bound, RangeBounds};

/// Borrowed bytes. A view may be copied freely, and must not outlive its owner.
#[derive(AbiLayout)]
#[repr(C)]
#[abi(size = by_mode::<M>(16, 40), align = 8)]
pub struct BytesView<'a, M: Mode> {
    #[abi(offset = 0)]
    ptr: *mut u8,
    #[abi(offset = 8)]
    len: u32,
    /// The allocation's id.
    #[abi(offset = by_mode::<M>(12, 16))]
    aid: M::Id,
    /// The borrow's id.
    #[abi(offset = by_mode::<M>(12, 24))]
    bid: M::Id,
    /// How far into the allocation `ptr` is.
    #[abi(offset = by_mode::<M>(12, 32))]
    off_bytes: M::Offset,
    owner: PhantomData<&'a [u8]>,
}

impl<'a, M: Mode> BytesView<'a, M> {
    /// An empty view.
    #[must_use]
    pub const fn new() -> Self {
        let (aid, off_bytes) = (M::Id::ZERO, M::Offset::ZERO);
        Self { ptr: sentinel(), len: 0, aid, bid: aid, off_bytes, owner: PhantomData }
    }

    /// A view from the start of an allocation.
    ///
    /// # Safety
    ///
    /// `len` bytes at `ptr` are initialised, and are not written or freed during `'a`.
    pub(super) unsafe fn whole(ptr: *mut u8, len: u32, aid: u64) -> Self {
        let aid = M::Id::new(aid);
        if len == 0 { Self::new() } else { Self { ptr, len, aid, bid: aid, ..Self::new() } }
    }

    /// A view of part of this one. It reads nothing, so the borrow table is not asked.
    ///
    /// # Errors
    ///
    /// If the range is out of bounds, or C left the pointer null.
    pub fn slice(self, range: impl RangeBounds<usize>) -> Result<Self, Error> {
        let len = self.len as usize;
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = match range.end_bound() {
            Bound::Included(&last) => last.saturating_add(1),
            Bound::Excluded(&end) => end,
            Bound::Unbounded => len,
        };
        if start > end || end > len {
            return Err(Error::OutOfBounds { start, end, len });
        }
        self.check_pointer()?;
        let off_bytes = M::Offset::new(self.off_bytes.get().saturating_add(narrow(start)?));
        Ok(Self { ptr: self.ptr.wrapping_add(start), len: narrow(end - start)?, off_bytes, ..self })
    }

    /// The bytes, for as long as their owner is borrowed.
    ///
    /// # Panics
    ///
    /// Where [`try_as_slice`](Self::try_as_slice) fails.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn as_slice(&self) -> &'a [u8] {
        or_panic(self.try_as_slice())
    }

    /// The bytes of a view that came from C.
    ///
    /// # Errors
    ///
    /// If the pointer is null or, in the debug mode, the borrow table finds a fault.
    #[inline]
    pub fn try_as_slice(&self) -> Result<&'a [u8], Error> {
        self.check_pointer()?;
        if M::CHECKED && self.len > 0 {
            let extent = Extent::new(self.ptr, self.len);
            table().view(extent, self.aid.get(), self.bid.get(), self.off_bytes.get())?;
        }
        // SAFETY: a view's bytes are initialised and unchanged during `'a`.
        Ok(unsafe { &*slice_at(self.ptr, self.len) })
    }

    /// Copies into owned bytes.
    ///
    /// # Errors
    ///
    /// Where [`try_as_slice`](Self::try_as_slice) fails, or if there is no memory.
    pub fn try_to_bytes(&self) -> Result<Bytes<M>, Error> {
        self.try_as_slice()?.try_into()
    }

    #[inline]
    fn check_pointer(&self) -> Result<(), Error> {
        if self.ptr.is_null() && self.len > 0 { Err(Error::NullPointer) } else { Ok(()) }
    }
}

impl<M: Mode> Clone for BytesView<'_, M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M: Mode> Copy for BytesView<'_, M> {}

/// Borrows. In the debug mode the slice enters the borrow table for good, as a literal does.
impl<'a, M: Mode> TryFrom<&'a [u8]> for BytesView<'a, M> {
    type Error = Error;

    fn try_from(slice: &'a [u8]) -> Result<Self, Error> {
        let (ptr, len) = (slice.as_ptr().cast_mut(), narrow(slice.len())?);
        let aid = if M::CHECKED && len > 0 { table().literal(Extent::new(ptr, len))? } else { 0 };
        // SAFETY: the slice is borrowed for `'a`.
        Ok(unsafe { Self::whole(ptr, len, aid) })
    }
}

impl<'a, M: Mode> From<BytesView<'a, M>> for &'a [u8] {
    #[track_caller]
    fn from(view: BytesView<'a, M>) -> Self {
        view.as_slice()
    }
}
