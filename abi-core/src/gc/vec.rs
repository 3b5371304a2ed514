//! A growable vector whose storage counts as part of a heap.

use super::scope::{Scope, or_panic};
use crate::Trace;
use crate::gc::{AllocError, Charge};
use alloc::alloc::Layout;
use alloc::vec::{self, Vec};
use core::ops::{Deref, DerefMut, RangeBounds};
use core::{fmt, slice};

/// A `Vec` whose capacity counts against the heap's limit, and towards its next collection.
///
/// It is a value, as a `Vec` is: to change one in an object, keep it in a
/// [`GcRefCell`](super::GcRefCell) or a `RefCell`. Each method that can grow it takes the scope, and
/// panics where its `try_` twin returns an error. It derefs to a slice.
///
/// ```
/// use abi_core::Heap;
/// use abi_core::gc::{GcRefCell, GcVec};
///
/// Heap::with_limit(1 << 20).enter(|cx| {
///     let list = cx.alloc(GcRefCell::new(GcVec::new()));
///     while list.borrow_mut(cx, list).try_push(cx, 7_u64).is_ok() {}
///     assert!((130_000..131_072).contains(&list.borrow().len()));
/// });
/// ```
#[derive(Trace)]
pub struct GcVec<T> {
    items: Vec<T>,
    charge: Charge,
}

impl<T> GcVec<T> {
    /// An empty vector, which takes no memory.
    #[must_use]
    pub fn new() -> Self {
        Self { items: Vec::new(), charge: Charge::default() }
    }

    /// How many elements it has room for.
    #[must_use]
    pub fn capacity(&self) -> usize {
        self.items.capacity()
    }

    /// Makes room for `additional` more elements.
    #[track_caller]
    pub fn reserve(&mut self, cx: Scope<'_>, additional: usize) {
        or_panic(self.try_reserve(cx, additional));
    }

    /// Makes room for `additional` more elements.
    ///
    /// # Errors
    ///
    /// If the size overflows, or the limit or the system leaves no room, which makes a collection
    /// due. The vector is unchanged.
    #[inline]
    pub fn try_reserve(&mut self, cx: Scope<'_>, additional: usize) -> Result<(), AllocError> {
        if additional <= self.capacity() - self.len() { Ok(()) } else { self.grow(cx, additional) }
    }

    #[cold]
    fn grow(&mut self, cx: Scope<'_>, additional: usize) -> Result<(), AllocError> {
        let needed = self.len().checked_add(additional).ok_or(AllocError::TooLarge)?;
        // Near the limit, doubling would fail while there is room, or leave none for objects.
        let affordable = cx.collector.pacer.borrow().room() / 2 / size_of::<T>().max(1);
        let capacity = needed.max(self.capacity() + self.capacity().max(4).min(affordable));
        let bytes = Layout::array::<T>(capacity).or(Err(AllocError::TooLarge))?.size();
        let additional = capacity - self.len();
        self.charge.cover(cx.collector, bytes, || self.items.try_reserve_exact(additional))
    }

    /// Appends `value`.
    #[inline]
    #[track_caller]
    pub fn push(&mut self, cx: Scope<'_>, value: T) {
        or_panic(self.try_push(cx, value));
    }

    /// Appends `value`.
    ///
    /// # Errors
    ///
    /// As [`try_reserve`](Self::try_reserve).
    #[inline]
    pub fn try_push(&mut self, cx: Scope<'_>, value: T) -> Result<(), AllocError> {
        self.try_reserve(cx, 1).map(|()| self.items.push(value))
    }

    /// Puts `value` at `index`, or panics if that is beyond the length.
    #[track_caller]
    pub fn insert(&mut self, cx: Scope<'_>, index: usize, value: T) {
        or_panic(self.try_insert(cx, index, value));
    }

    /// Puts `value` at `index`, or panics if that is beyond the length.
    ///
    /// # Errors
    ///
    /// As [`try_reserve`](Self::try_reserve).
    #[track_caller]
    pub fn try_insert(&mut self, cx: Scope<'_>, index: usize, value: T) -> Result<(), AllocError> {
        self.try_reserve(cx, 1)?;
        self.items.insert(index, value);
        Ok(())
    }

    /// Appends each of `values`.
    #[track_caller]
    pub fn extend(&mut self, cx: Scope<'_>, values: impl IntoIterator<Item = T>) {
        or_panic(self.try_extend(cx, values));
    }

    /// Appends each of `values`.
    ///
    /// # Errors
    ///
    /// As [`try_reserve`](Self::try_reserve). The elements are then those from before the call.
    pub fn try_extend(
        &mut self,
        cx: Scope<'_>,
        values: impl IntoIterator<Item = T>,
    ) -> Result<(), AllocError> {
        let (mut values, length) = (values.into_iter(), self.len());
        self.try_reserve(cx, values.size_hint().0)?;
        values.try_for_each(|value| self.try_push(cx, value)).inspect_err(|_| self.truncate(length))
    }

    /// Takes the last element.
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.items.pop()
    }

    /// Takes the element at `index` and closes the gap, or panics if there is none.
    #[track_caller]
    pub fn remove(&mut self, index: usize) -> T {
        self.items.remove(index)
    }

    /// Takes the element at `index` and puts the last in its place, or panics if there is none.
    #[track_caller]
    pub fn swap_remove(&mut self, index: usize) -> T {
        self.items.swap_remove(index)
    }

    /// Takes the elements in `range`, or panics if that is out of bounds.
    #[track_caller]
    pub fn drain(&mut self, range: impl RangeBounds<usize>) -> vec::Drain<'_, T> {
        self.items.drain(range)
    }

    /// Drops the elements that `keep` rejects.
    pub fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        self.items.retain(keep);
    }

    /// Drops the elements from `length` on. The capacity stays, and still counts.
    pub fn truncate(&mut self, length: usize) {
        self.items.truncate(length);
    }

    /// Drops every element. The capacity stays, and still counts.
    pub fn clear(&mut self) {
        self.items.clear();
    }

    /// Frees the spare capacity, and refunds it.
    pub fn shrink_to_fit(&mut self) {
        self.items.shrink_to_fit();
        self.charge.shrink_to(self.capacity() * size_of::<T>());
    }
}

impl<T> Default for GcVec<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Deref for GcVec<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for GcVec<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

impl<'a, T> IntoIterator for &'a GcVec<T> {
    type Item = &'a T;
    type IntoIter = slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T: fmt::Debug> fmt::Debug for GcVec<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.items.fmt(f)
    }
}
