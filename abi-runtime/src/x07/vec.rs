//! The growable buffer.

use super::block::{Block, sentinel, slice_at};
use super::error::narrow;
use super::generic::{Bytes, BytesView};
use super::mode::{DebugField, Mode};
use super::{Error, report};
use abi_core::__private::or_panic;
use std::{io, mem, ptr};

/// An owned buffer that grows. It moves, and is freed on drop.
// As for `Bytes`, a backend has no layout of it.
#[cfg_attr(feature = "entry-points", derive(abi_core::AbiLayout))]
#[repr(C)]
#[cfg_attr(feature = "entry-points", abi(size = super::mode::by_mode::<M>(16, 24), align = 8))]
pub struct VecU8<M: Mode> {
    /// A non-null sentinel when `cap` is 0.
    #[cfg_attr(feature = "entry-points", abi(offset = 0))]
    data: *mut u8,
    #[cfg_attr(feature = "entry-points", abi(offset = 8))]
    len: u32,
    #[cfg_attr(feature = "entry-points", abi(offset = 12))]
    cap: u32,
    /// The allocation's id.
    #[cfg_attr(feature = "entry-points", abi(offset = 16))]
    dbg_aid: M::Id,
}

/// Each of these panics where its `try_` twin returns an error.
impl<M: Mode> VecU8<M> {
    /// An empty vector with room for exactly `capacity` bytes.
    #[must_use]
    #[track_caller]
    pub fn with_capacity(capacity: usize) -> Self {
        or_panic(Self::try_with_capacity(capacity))
    }

    /// Appends a byte.
    #[inline]
    #[track_caller]
    pub fn push(&mut self, byte: u8) {
        or_panic(self.try_push(byte));
    }

    /// Appends a copy of `bytes`.
    #[inline]
    #[track_caller]
    pub fn extend_from_slice(&mut self, bytes: &[u8]) {
        or_panic(self.try_extend_from_slice(bytes));
    }

    /// Makes room for `additional` more bytes, by doubling.
    #[track_caller]
    pub fn reserve(&mut self, additional: usize) {
        or_panic(self.try_reserve(additional));
    }

    /// Makes room for `additional` more bytes, and no more.
    #[track_caller]
    pub fn reserve_exact(&mut self, additional: usize) {
        or_panic(self.try_reserve_exact(additional));
    }

    /// Sets the length, filling any new room with `byte`.
    #[track_caller]
    pub fn resize(&mut self, len: usize, byte: u8) {
        or_panic(self.try_resize(len, byte));
    }

    /// Hands the buffer over without a copy. Its twin is [`try_take_bytes`](Self::try_take_bytes).
    #[must_use]
    #[track_caller]
    pub fn into_bytes(mut self) -> Bytes<M> {
        or_panic(self.try_take_bytes())
    }
}

/// Each of these fails, and leaves the vector as it was, if a length is past `u32`, if there is no
/// memory, or where [`validate`](Self::validate) fails.
impl<M: Mode> VecU8<M> {
    /// An empty vector with room for exactly `capacity` bytes.
    pub fn try_with_capacity(capacity: usize) -> Result<Self, Error> {
        Ok(Self::owning(Block::allocate::<M>(narrow(capacity)?, false)?, 0))
    }

    /// Appends a byte.
    #[inline]
    pub fn try_push(&mut self, byte: u8) -> Result<(), Error> {
        // As `Vec` does: three more reallocations would be most of a short vector's cost.
        self.push_with_least_capacity::<8>(byte)
    }

    /// Appends a byte. A full vector doubles, to no less than `LEAST`.
    #[inline]
    pub(super) fn push_with_least_capacity<const LEAST: u32>(
        &mut self,
        byte: u8,
    ) -> Result<(), Error> {
        self.validate_if_checked()?;
        let len = self.len;
        if len >= self.cap {
            self.grow_for_push(LEAST)?;
        }
        // SAFETY: `len` is below the capacity.
        unsafe { self.data.add(len as usize).write(byte) };
        self.len = len + 1;
        Ok(())
    }

    /// Appends a copy of `bytes`.
    #[inline]
    pub fn try_extend_from_slice(&mut self, bytes: &[u8]) -> Result<(), Error> {
        // SAFETY: a slice is readable.
        unsafe { self.append(bytes) }
    }

    /// Makes room for `additional` more bytes, by doubling.
    #[inline]
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), Error> {
        let needed = self.needed(additional)?;
        if needed <= self.cap { Ok(()) } else { self.grow(doubled(self.cap, needed)) }
    }

    /// Makes room for `additional` more bytes, and no more.
    pub fn try_reserve_exact(&mut self, additional: usize) -> Result<(), Error> {
        let needed = self.needed(additional)?;
        if needed <= self.cap { Ok(()) } else { self.grow(needed) }
    }

    /// Sets the length, filling any new room with `byte`.
    pub fn try_resize(&mut self, len: usize, byte: u8) -> Result<(), Error> {
        let additional = len.saturating_sub(self.len());
        self.try_reserve(additional)?;
        // SAFETY: there is room for `additional` bytes after the length.
        unsafe { self.data.add(self.len()).write_bytes(byte, additional) };
        self.len = narrow(len)?;
        Ok(())
    }

    /// Hands the buffer over without a copy, and leaves the vector empty.
    pub fn try_take_bytes(&mut self) -> Result<Bytes<M>, Error> {
        self.validate()?;
        if self.len == 0 {
            *self = Self::new();
            return Ok(Bytes::new());
        }
        self.block().shorten::<M>(self.len)?;
        let taken = mem::ManuallyDrop::new(mem::take(self));
        // SAFETY: the first `len` bytes are initialised, and the old owner is not dropped.
        Ok(unsafe { Bytes::from_parts(taken.data, taken.len) })
    }
}

impl<M: Mode> VecU8<M> {
    /// An empty vector. This does not allocate.
    #[must_use]
    pub const fn new() -> Self {
        Self { data: sentinel(), len: 0, cap: 0, dbg_aid: M::Id::ZERO }
    }

    /// How many bytes it holds.
    #[must_use]
    pub const fn len(&self) -> usize {
        self.len as usize
    }

    /// Whether it holds none.
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// How many bytes it can hold before it grows.
    #[must_use]
    pub const fn capacity(&self) -> usize {
        self.cap as usize
    }

    /// Removes the last byte.
    pub fn pop(&mut self) -> Option<u8> {
        let last = *self.last()?;
        self.len -= 1;
        Some(last)
    }

    /// Keeps the first `len` bytes, and the capacity.
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(narrow(len).unwrap_or(u32::MAX));
    }

    /// Removes every byte, and keeps the capacity.
    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Checks a vector that came from C.
    ///
    /// # Errors
    ///
    /// If the length is past the capacity, the pointer is null or, in the debug mode, the
    /// allocation is dead or unknown.
    #[inline]
    pub fn validate(&self) -> Result<(), Error> {
        if self.len > self.cap {
            return Err(Error::LengthPastCapacity { len: self.len, cap: self.cap });
        }
        self.block().check::<M>(false).map(drop)
    }

    /// Borrows the contents.
    ///
    /// # Panics
    ///
    /// Where [`validate`](Self::validate) fails.
    #[must_use]
    #[track_caller]
    pub fn view(&self) -> BytesView<'_, M> {
        or_panic(self.try_view())
    }

    pub(super) fn try_view(&self) -> Result<BytesView<'_, M>, Error> {
        self.validate()?;
        // SAFETY: the first `len` bytes are initialised, and stay borrowed as long as the view.
        Ok(unsafe { BytesView::whole(self.data, self.len, self.dbg_aid.get()) })
    }

    /// # Safety
    ///
    /// `bytes` is readable. It may lie in this vector, as it does when C appends one to itself.
    #[inline]
    pub(super) unsafe fn append(&mut self, bytes: *const [u8]) -> Result<(), Error> {
        let offset = bytes.addr().wrapping_sub(self.data.addr());
        let is_own = offset < self.capacity();
        self.try_reserve(bytes.len())?;
        // SAFETY: `try_reserve` made room after the length. The source is readable, as this function
        // requires; if it was in this vector, growth has kept it at its offset.
        unsafe {
            let source = if is_own { self.data.add(offset) } else { bytes.cast::<u8>() };
            ptr::copy(source, self.data.add(self.len()), bytes.len());
        }
        self.len += narrow(bytes.len())?;
        Ok(())
    }

    #[inline]
    #[track_caller]
    pub(super) fn contents(&self) -> *mut [u8] {
        or_panic(self.validate_if_checked());
        slice_at(self.data, self.len)
    }

    #[inline]
    fn validate_if_checked(&self) -> Result<(), Error> {
        if M::CHECKED { self.validate() } else { Ok(()) }
    }

    #[inline]
    fn needed(&self, additional: usize) -> Result<u32, Error> {
        self.validate()?;
        narrow(self.len().saturating_add(additional))
    }

    /// Stops at the limit rather than at the need, or each push past 2 GiB would copy.
    #[cold]
    fn grow_for_push(&mut self, least: u32) -> Result<(), Error> {
        self.grow(self.cap.saturating_mul(2).max(self.needed(1)?).max(least))
    }

    #[cold]
    fn grow(&mut self, cap: u32) -> Result<(), Error> {
        // SAFETY: the callers have validated `self` and ask for more than it has. The old owner is
        // forgotten below.
        let block = unsafe { self.block().grow::<M>(cap)? };
        mem::forget(mem::replace(self, Self::owning(block, self.len)));
        Ok(())
    }

    fn owning(block: Block, len: u32) -> Self {
        Self {
            data: block.start,
            len,
            cap: block.size,
            dbg_aid: M::Id::new(block.aid.unwrap_or(0)),
        }
    }

    fn block(&self) -> Block {
        Block { start: self.data, size: self.cap, aid: Some(self.dbg_aid.get()) }
    }
}

/// Doubles until `needed` fits, or takes just that if doubling overflows.
fn doubled(cap: u32, needed: u32) -> u32 {
    let mut sizes = std::iter::successors(Some(cap.max(1)), |cap| cap.checked_mul(2));
    sizes.find(|&cap| cap >= needed).unwrap_or(needed)
}

impl<M: Mode> Drop for VecU8<M> {
    fn drop(&mut self) {
        // SAFETY: `self` owns the block, and is not used again.
        if let Err(error) = unsafe { self.block().free::<M>() } {
            report(format_args!("vec_u8.drop: {error}"));
        }
    }
}

/// Copies.
impl<M: Mode> TryFrom<&[u8]> for VecU8<M> {
    type Error = Error;

    fn try_from(slice: &[u8]) -> Result<Self, Error> {
        Bytes::try_from(slice).map(Self::from)
    }
}

/// Keeps the buffer.
impl<M: Mode> From<Bytes<M>> for VecU8<M> {
    #[track_caller]
    fn from(bytes: Bytes<M>) -> Self {
        let block = bytes.into_block();
        Self::owning(Block { aid: Some(or_panic(block.check::<M>(false))), ..block }, block.size)
    }
}

impl<M: Mode> Extend<u8> for VecU8<M> {
    fn extend<I: IntoIterator<Item = u8>>(&mut self, bytes: I) {
        let bytes = bytes.into_iter();
        self.reserve(bytes.size_hint().0);
        bytes.for_each(|byte| self.push(byte));
    }
}

impl<'a, M: Mode> Extend<&'a u8> for VecU8<M> {
    fn extend<I: IntoIterator<Item = &'a u8>>(&mut self, bytes: I) {
        self.extend(bytes.into_iter().copied());
    }
}

impl<M: Mode> FromIterator<u8> for VecU8<M> {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        let mut vec = Self::new();
        vec.extend(bytes);
        vec
    }
}

impl<M: Mode> io::Write for VecU8<M> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.try_extend_from_slice(bytes)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
