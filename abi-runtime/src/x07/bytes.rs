//! Owned bytes.

use super::block::{Block, sentinel, slice_at};
use super::error::narrow;
use super::generic::{BytesView, VecU8};
use super::mode::Mode;
use super::{Error, report};
use abi_core::__private::or_panic;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;

/// An owned buffer of a fixed length. It moves, and is freed on drop.
// Without a layout, a backend cannot export a function that would mix up the two heaps.
#[cfg_attr(feature = "entry-points", derive(abi_core::AbiLayout))]
#[repr(C)]
#[cfg_attr(feature = "entry-points", abi(rename = "ev_bytes_v2_t", size = 16, align = 8))]
pub struct Bytes<M: Mode> {
    /// A non-null sentinel when `len` is 0.
    #[cfg_attr(feature = "entry-points", abi(offset = 0))]
    ptr: *mut u8,
    #[cfg_attr(feature = "entry-points", abi(offset = 8))]
    len: u32,
    mode: PhantomData<fn() -> M>,
}

impl<M: Mode> Bytes<M> {
    /// Empty bytes. This does not allocate.
    #[must_use]
    pub const fn new() -> Self {
        Self { ptr: sentinel(), len: 0, mode: PhantomData }
    }

    /// `len` zeroes.
    ///
    /// # Panics
    ///
    /// Where [`try_zeroed`](Self::try_zeroed) fails.
    #[must_use]
    #[track_caller]
    pub fn zeroed(len: usize) -> Self {
        or_panic(Self::try_zeroed(len))
    }

    /// `len` zeroes.
    ///
    /// # Errors
    ///
    /// If `len` is past `u32`, or there is no memory.
    pub fn try_zeroed(len: usize) -> Result<Self, Error> {
        let Block { start, size, .. } = Block::allocate::<M>(narrow(len)?, true)?;
        Ok(Self { ptr: start, len: size, mode: PhantomData })
    }

    /// A copy of the parts, one after another.
    ///
    /// # Errors
    ///
    /// If the whole is longer than `u32` allows, or there is no memory.
    pub fn try_concat(parts: &[&[u8]]) -> Result<Self, Error> {
        let len = parts.iter().fold(0, |len, part| part.len().saturating_add(len));
        let mut whole = VecU8::try_with_capacity(len)?;
        parts.iter().try_for_each(|part| whole.try_extend_from_slice(part))?;
        whole.try_take_bytes()
    }

    /// Checks bytes that came from C.
    ///
    /// # Errors
    ///
    /// If the pointer is null or, in the debug mode, the allocation is dead or unknown.
    pub fn validate(&self) -> Result<(), Error> {
        self.block().check::<M>(false).map(drop)
    }

    /// Borrows the whole.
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
        let aid = self.block().check::<M>(false)?;
        // SAFETY: the bytes are initialised, and stay borrowed as long as the view.
        Ok(unsafe { BytesView::whole(self.ptr, self.len, aid) })
    }

    /// # Safety
    ///
    /// The caller gives up a block of `len` initialised bytes.
    pub(super) unsafe fn from_parts(ptr: *mut u8, len: u32) -> Self {
        Self { ptr, len, mode: PhantomData }
    }

    pub(super) fn into_block(self) -> Block {
        ManuallyDrop::new(self).block()
    }

    fn block(&self) -> Block {
        Block { start: self.ptr, size: self.len, aid: None }
    }

    #[inline]
    #[track_caller]
    pub(super) fn contents(&self) -> *mut [u8] {
        if M::CHECKED {
            or_panic(self.validate());
        }
        slice_at(self.ptr, self.len)
    }
}

impl<M: Mode> Drop for Bytes<M> {
    fn drop(&mut self) {
        // SAFETY: `self` owns the block, and is not used again.
        if let Err(error) = unsafe { self.block().free::<M>() } {
            report(format_args!("bytes.drop: {error}"));
        }
    }
}

/// Copies.
impl<M: Mode> TryFrom<&[u8]> for Bytes<M> {
    type Error = Error;

    fn try_from(slice: &[u8]) -> Result<Self, Error> {
        Self::try_concat(&[slice])
    }
}

impl<M: Mode> From<VecU8<M>> for Bytes<M> {
    #[track_caller]
    fn from(vec: VecU8<M>) -> Self {
        vec.into_bytes()
    }
}

impl<M: Mode> FromIterator<u8> for Bytes<M> {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        VecU8::from_iter(bytes).into_bytes()
    }
}
