//! Borrowed slices as a pointer and a length.

use super::InputError;
use super::input::check_elements;
use crate::AbiLayout;
use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};
use core::{fmt, slice};

/// Borrowed elements. `ptr` may be null when `len` is 0.
#[derive(AbiLayout)]
#[repr(C)]
pub struct AbiSlice<'a, T> {
    ptr: *const T,
    len: usize,
    borrow: PhantomData<&'a [T]>,
}

/// Borrowed elements that the borrower may change. `ptr` may be null when `len` is 0.
#[derive(AbiLayout)]
#[repr(C)]
pub struct AbiSliceMut<'a, T> {
    ptr: *mut T,
    len: usize,
    borrow: PhantomData<&'a mut [T]>,
}

// SAFETY: it is a `&[T]` in another layout.
unsafe impl<T: Sync> Send for AbiSlice<'_, T> {}
// SAFETY: as above.
unsafe impl<T: Sync> Sync for AbiSlice<'_, T> {}
// SAFETY: it is a `&mut [T]` in another layout.
unsafe impl<T: Send> Send for AbiSliceMut<'_, T> {}
// SAFETY: as above.
unsafe impl<T: Sync> Sync for AbiSliceMut<'_, T> {}

impl<'a, T> AbiSlice<'a, T> {
    /// Borrows `elements`.
    #[must_use]
    pub const fn new(elements: &'a [T]) -> Self {
        Self { ptr: elements.as_ptr(), len: elements.len(), borrow: PhantomData }
    }

    /// The elements, for as long as they are borrowed.
    #[must_use]
    pub const fn as_slice(self) -> &'a [T] {
        if self.len == 0 {
            return &[];
        }
        // SAFETY: `ptr` must lead to `len` elements that stay unchanged for `'a`. `new` took both from
        // a `&'a [T]`; the only other source is foreign code, whose header asks the same.
        unsafe { slice::from_raw_parts(self.ptr, self.len) }
    }

    /// The same, unless foreign code gave a pointer and a length that no slice can have.
    pub fn try_as_slice(self) -> Result<&'a [T], InputError> {
        check_elements(self.ptr, self.len).map(|()| self.as_slice())
    }
}

impl<'a, T> AbiSliceMut<'a, T> {
    /// Borrows `elements`.
    #[must_use]
    pub const fn new(elements: &'a mut [T]) -> Self {
        Self { ptr: elements.as_mut_ptr(), len: elements.len(), borrow: PhantomData }
    }

    /// The elements, for as long as they are borrowed.
    #[must_use]
    pub const fn into_slice(self) -> &'a mut [T] {
        if self.len == 0 {
            return &mut [];
        }
        // SAFETY: `ptr` must lead to `len` elements that nothing else uses for `'a`. `new` took both
        // from a `&'a mut [T]`, foreign code is asked the same, and `self` is consumed.
        unsafe { slice::from_raw_parts_mut(self.ptr, self.len) }
    }

    /// The same, unless foreign code gave a pointer and a length that no slice can have.
    pub fn try_into_slice(self) -> Result<&'a mut [T], InputError> {
        check_elements(self.ptr, self.len).map(|()| self.into_slice())
    }
}

impl<T> Copy for AbiSlice<'_, T> {}

impl<T> Clone for AbiSlice<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Deref for AbiSlice<'_, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        self.as_slice()
    }
}

impl<T> Deref for AbiSliceMut<'_, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        AbiSlice { ptr: self.ptr, len: self.len, borrow: PhantomData }.as_slice()
    }
}

impl<T> DerefMut for AbiSliceMut<'_, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        AbiSliceMut { ptr: self.ptr, len: self.len, borrow: PhantomData }.into_slice()
    }
}

impl<T> AsMut<[T]> for AbiSliceMut<'_, T> {
    fn as_mut(&mut self) -> &mut [T] {
        self
    }
}

impl<'a, T> From<AbiSliceMut<'a, T>> for AbiSlice<'a, T> {
    fn from(elements: AbiSliceMut<'a, T>) -> Self {
        Self::new(elements.into_slice())
    }
}

macro_rules! like_a_slice {
    ($($name:ident: $reference:ty, $unwrap:ident;)*) => {$(
        impl<'a, T> From<$reference> for $name<'a, T> {
            fn from(elements: $reference) -> Self {
                Self::new(elements)
            }
        }

        impl<'a, T> From<$name<'a, T>> for $reference {
            fn from(elements: $name<'a, T>) -> Self {
                elements.$unwrap()
            }
        }

        impl<T> Default for $name<'_, T> {
            fn default() -> Self {
                Self::new(Default::default())
            }
        }

        impl<T> AsRef<[T]> for $name<'_, T> {
            fn as_ref(&self) -> &[T] {
                self
            }
        }

        impl<'a, T> IntoIterator for $name<'a, T> {
            type Item = <$reference as IntoIterator>::Item;
            type IntoIter = <$reference as IntoIterator>::IntoIter;

            fn into_iter(self) -> Self::IntoIter {
                IntoIterator::into_iter(self.$unwrap())
            }
        }

        impl<T: PartialEq> PartialEq for $name<'_, T> {
            fn eq(&self, other: &Self) -> bool {
                **self == **other
            }
        }

        impl<T: Eq> Eq for $name<'_, T> {}

        impl<T: core::hash::Hash> core::hash::Hash for $name<'_, T> {
            fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
                (**self).hash(state);
            }
        }

        impl<T: fmt::Debug> fmt::Debug for $name<'_, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                (**self).fmt(f)
            }
        }
    )*};
}

like_a_slice! {
    AbiSlice: &'a [T], as_slice;
    AbiSliceMut: &'a mut [T], into_slice;
}
