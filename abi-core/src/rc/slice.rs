//! A counted slice behind a thin pointer.

use super::forward::forward_to_target;
use super::memory::Block;
use super::release::destroy;
use super::{AllocError, Counter};
use crate::AbiLayout;
use crate::ffi::FlexArray;
use crate::refusal::or_panic;
use alloc::vec::Vec;
use core::alloc::Layout;
use core::mem::{self, needs_drop, offset_of};
use core::ops::Deref;
use core::ptr::{NonNull, slice_from_raw_parts_mut};

#[derive(AbiLayout)]
#[repr(C)]
struct CountedSliceBox<T, C> {
    count: C,
    len: usize,
    items: FlexArray<T>,
}

/// A shared slice, which Rust calls `RcSlice` or `ArcSlice`. It points at a count and a length,
/// which the elements follow at their own alignment.
#[derive(AbiLayout)]
#[repr(transparent)]
pub struct CountedSlice<T: 'static, C: Counter>(NonNull<CountedSliceBox<T, C>>);

// SAFETY: as for `Counted`.
#[cfg(target_has_atomic = "ptr")]
unsafe impl<T: Send + Sync> Send for CountedSlice<T, super::AtomicCount> {}
// SAFETY: as for `Counted`.
#[cfg(target_has_atomic = "ptr")]
unsafe impl<T: Send + Sync> Sync for CountedSlice<T, super::AtomicCount> {}

impl<T, C: Counter> CountedSlice<T, C> {
    /// Makes a slice whose element `i` is `item(i)`.
    pub fn from_fn(len: usize, item: impl FnMut(usize) -> T) -> Self {
        or_panic(Self::try_from_fn(len, item))
    }

    /// [`from_fn`](Self::from_fn), or an error.
    pub fn try_from_fn(len: usize, mut item: impl FnMut(usize) -> T) -> Result<Self, AllocError> {
        /// Drops the elements written so far, if `item` panics.
        struct Written<T>(*mut T, usize);

        impl<T> Drop for Written<T> {
            fn drop(&mut self) {
                // SAFETY: that many elements are initialised, and nothing else owns them.
                unsafe { slice_from_raw_parts_mut(self.0, self.1).drop_in_place() }
            }
        }

        let block = Block::<C>::new(Self::layout(len).ok_or(AllocError::TooLarge)?)?;
        let boxed = block.start::<CountedSliceBox<T, C>>();
        // SAFETY: the block has room for the header.
        let items = unsafe {
            (&raw mut (*boxed.as_ptr()).len).write(len);
            Self::items(boxed)
        };
        let mut written = Written(items.cast::<T>(), 0);
        for index in 0..len {
            // SAFETY: the block has room for `len` elements.
            unsafe { written.0.add(index).write(item(index)) };
            written.1 += 1;
        }
        mem::forget(written);
        Ok(Self(block.into_raw()))
    }

    /// Clones `items` into a new block, or returns an error.
    pub fn try_from_slice(items: &[T]) -> Result<Self, AllocError>
    where
        T: Clone,
    {
        Self::try_from_fn(items.len(), |index| items[index].clone())
    }

    /// The number of references to the slice.
    pub fn count(this: &Self) -> usize {
        this.counter().get()
    }

    /// Whether this is the only reference.
    pub fn is_unique(this: &Self) -> bool {
        this.counter().is_unique()
    }

    /// Whether both refer to the same block.
    pub fn ptr_eq(this: &Self, other: &Self) -> bool {
        this.0 == other.0
    }

    /// The elements, if this is the only reference.
    pub fn get_mut(this: &mut Self) -> Option<&mut [T]> {
        // SAFETY: the only reference is borrowed exclusively.
        Self::is_unique(this).then(|| unsafe { &mut *Self::items(this.0) })
    }

    /// The elements, first cloned into a block of their own if they are shared.
    pub fn make_mut(this: &mut Self) -> &mut [T]
    where
        T: Clone,
    {
        if !Self::is_unique(this) {
            *this = Self::from(&**this);
        }
        Self::get_mut(this).expect("the block is unique or new")
    }

    fn counter(&self) -> &C {
        // SAFETY: our reference keeps the block alive.
        unsafe { &(*self.0.as_ptr()).count }
    }

    fn layout(len: usize) -> Option<Layout> {
        let header = offset_of!(CountedSliceBox<T, C>, items);
        let size = size_of::<T>().checked_mul(len)?.checked_add(header)?;
        Layout::from_size_align(size, align_of::<CountedSliceBox<T, C>>()).ok()
    }

    /// # Safety
    ///
    /// `boxed` is allocated, and its length is written.
    unsafe fn items(boxed: NonNull<CountedSliceBox<T, C>>) -> *mut [T] {
        let boxed = boxed.as_ptr();
        // SAFETY: both fields lie in the allocated block, and `len`, the only one read, is
        // written.
        unsafe { FlexArray::slice_mut(&raw mut (*boxed).items, (*boxed).len) }
    }

    /// # Safety
    ///
    /// The caller is the only owner of `boxed`, and does not use it again.
    unsafe fn drop_and_free(boxed: NonNull<u8>) {
        // SAFETY: the block was made with the layout of its length, and its elements are
        // initialised. With no other owner, they are dropped and it is freed once: last, also if a
        // destructor panics.
        unsafe {
            let items = Self::items(boxed.cast());
            let layout = Self::layout(items.len()).expect("the block was allocated with it");
            let _block = Block::<C>::from_raw(boxed, layout);
            items.drop_in_place();
        }
    }
}

impl<T, C: Counter> Clone for CountedSlice<T, C> {
    fn clone(&self) -> Self {
        self.counter().retain();
        Self(self.0)
    }
}

impl<T, C: Counter> Drop for CountedSlice<T, C> {
    fn drop(&mut self) {
        if !self.counter().release() {
            return;
        }
        // SAFETY: that was the last reference. `T` is `'static`, so its destructor may run late.
        unsafe {
            if needs_drop::<T>() {
                destroy(self.0.cast(), Self::drop_and_free);
            } else {
                Self::drop_and_free(self.0.cast());
            }
        }
    }
}

impl<T, C: Counter> Deref for CountedSlice<T, C> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        // SAFETY: our reference keeps the elements alive, and only a unique one can change them.
        unsafe { &*Self::items(self.0) }
    }
}

impl<T: Clone, C: Counter> From<&[T]> for CountedSlice<T, C> {
    fn from(items: &[T]) -> Self {
        or_panic(Self::try_from_slice(items))
    }
}

impl<T, C: Counter> From<Vec<T>> for CountedSlice<T, C> {
    fn from(items: Vec<T>) -> Self {
        let mut items = items.into_iter();
        Self::from_fn(items.len(), |_| items.next().expect("a vector knows its length"))
    }
}

impl<T, C: Counter, const N: usize> From<[T; N]> for CountedSlice<T, C> {
    fn from(items: [T; N]) -> Self {
        let mut items = items.into_iter();
        Self::from_fn(N, |_| items.next().expect("an array has its length"))
    }
}

impl<'a, T, C: Counter> IntoIterator for &'a CountedSlice<T, C> {
    type Item = &'a T;
    type IntoIter = core::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T, C: Counter> FromIterator<T> for CountedSlice<T, C> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<T, C: Counter> Default for CountedSlice<T, C> {
    fn default() -> Self {
        Vec::new().into()
    }
}

forward_to_target!(CountedSlice<T> => [T]);
