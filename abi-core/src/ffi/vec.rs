//! Owned elements, which either side of a boundary may free.

use super::InputError;
use super::input::check_elements;
use crate::AbiLayout;
use crate::forward::forward_to_target;
use alloc::boxed::Box;
use alloc::vec::{self, Vec};
use core::mem::ManuallyDrop;
use core::ops::{Deref, DerefMut};
use core::ptr::{self, NonNull};
use core::slice;

type Release<T> = unsafe extern "C" fn(*mut T, usize, usize);

/// Owned elements. `ptr` may be null when `len` is 0.
#[derive(AbiLayout)]
#[repr(C)]
pub struct AbiVec<T> {
    // Invariant in `T`, as it must be: `release` drops the elements as the type they were made with.
    ptr: *mut T,
    len: usize,
    /// Means something only to `release`.
    capacity: usize,
    /// Destroys the first `len` elements, and frees the buffer. Null if there is nothing to free.
    release: Option<unsafe extern "C" fn(ptr: *mut T, len: usize, capacity: usize)>,
}

// SAFETY: it owns its elements as a `Vec` does, and `release` may be called on any thread.
unsafe impl<T: Send> Send for AbiVec<T> {}
// SAFETY: a shared reference gives only `&[T]`.
unsafe impl<T: Sync> Sync for AbiVec<T> {}

/// Each binary has a copy of its own, which calls that binary's allocator.
///
/// # Safety
///
/// The arguments are the parts of a `Vec` of this binary, which is not used again.
unsafe extern "C" fn release<T>(ptr: *mut T, len: usize, capacity: usize) {
    // SAFETY: `from_raw_parts` needs the parts of a `Vec`, as this function does.
    drop(unsafe { Vec::from_raw_parts(ptr, len, capacity) });
}

impl<T> AbiVec<T> {
    /// No elements, and nothing to free.
    #[must_use]
    pub const fn new() -> Self {
        Self { ptr: NonNull::dangling().as_ptr(), len: 0, capacity: 0, release: None }
    }

    /// The elements.
    #[must_use]
    pub const fn as_slice(&self) -> &[T] {
        // SAFETY: `start` leads to `len` elements, which `self` owns and lends for the result.
        unsafe { slice::from_raw_parts(self.start(), self.len) }
    }

    /// The elements, unless foreign code gave a pointer and a length that no slice can have.
    pub fn try_as_slice(&self) -> Result<&[T], InputError> {
        check_elements(self.ptr, self.len).map(|()| self.as_slice())
    }

    /// Converts to a `Vec`, which can grow. It keeps a buffer that this binary allocated, and moves
    /// the elements out of any other.
    #[must_use]
    pub fn into_vec(mut self) -> Vec<T> {
        if self.release.is_some_and(|it| ptr::fn_addr_eq(it, release::<T> as Release<T>)) {
            let this = ManuallyDrop::new(self);
            // SAFETY: only `From<Vec<T>>` of this binary stores that function, beside a `Vec`'s parts.
            return unsafe { Vec::from_raw_parts(this.ptr, this.len, this.capacity) };
        }
        let mut moved = Vec::with_capacity(self.len);
        // SAFETY: `start` leads to `len` elements, and the new buffer has room for them. Each keeps
        // one owner, since `self` has none left when it is dropped.
        unsafe {
            self.start().copy_to_nonoverlapping(moved.as_mut_ptr(), self.len);
            moved.set_len(core::mem::take(&mut self.len));
        }
        moved
    }

    /// Aligned and not null, also where there are no elements.
    const fn start(&self) -> *mut T {
        if self.len == 0 { NonNull::dangling().as_ptr() } else { self.ptr }
    }
}

impl<T> Drop for AbiVec<T> {
    fn drop(&mut self) {
        if let Some(release) = self.release {
            // SAFETY: `release` takes the parts that it came with, once, and this is their last use.
            unsafe { release(self.ptr, self.len, self.capacity) }
        }
    }
}

impl<T> Deref for AbiVec<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        self.as_slice()
    }
}

impl<T> DerefMut for AbiVec<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: `start` leads to `len` elements, which only `self` can reach, and it is borrowed.
        unsafe { slice::from_raw_parts_mut(self.start(), self.len) }
    }
}

impl<T> AsMut<[T]> for AbiVec<T> {
    fn as_mut(&mut self) -> &mut [T] {
        self
    }
}

impl<T> From<Vec<T>> for AbiVec<T> {
    fn from(elements: Vec<T>) -> Self {
        let (ptr, len, capacity) = elements.into_raw_parts();
        Self { ptr, len, capacity, release: Some(release::<T>) }
    }
}

impl<T> From<AbiVec<T>> for Vec<T> {
    fn from(elements: AbiVec<T>) -> Self {
        elements.into_vec()
    }
}

impl<T> From<Box<[T]>> for AbiVec<T> {
    fn from(elements: Box<[T]>) -> Self {
        elements.into_vec().into()
    }
}

impl<T, const N: usize> From<[T; N]> for AbiVec<T> {
    fn from(elements: [T; N]) -> Self {
        Vec::from(elements).into()
    }
}

impl<T: Clone> From<&[T]> for AbiVec<T> {
    fn from(elements: &[T]) -> Self {
        elements.to_vec().into()
    }
}

impl<T> FromIterator<T> for AbiVec<T> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Vec::from_iter(elements).into()
    }
}

impl<T> IntoIterator for AbiVec<T> {
    type Item = T;
    type IntoIter = vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.into_vec().into_iter()
    }
}

impl<'a, T> IntoIterator for &'a AbiVec<T> {
    type Item = &'a T;
    type IntoIter = slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T> IntoIterator for &'a mut AbiVec<T> {
    type Item = &'a mut T;
    type IntoIter = slice::IterMut<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

impl<T: Clone> Clone for AbiVec<T> {
    fn clone(&self) -> Self {
        self.as_slice().into()
    }
}

impl<T> Default for AbiVec<T> {
    fn default() -> Self {
        Self::new()
    }
}

forward_to_target!([] AbiVec<T> => [T], T);
