//! The traits that make bytes, vectors and views behave as slices do.

use super::Error;
use super::generic::{Bytes, BytesView, Mode, VecU8};
use abi_core::__private::or_panic;
use std::borrow::Borrow;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};
use std::{fmt, slice};

/// Each pair is named, since an impl for every `AsRef<[u8]>` would rule out any other for ever.
macro_rules! equal {
    ([$($generics:tt)*] $left:ty, $right:ty) => {
        impl<M: Mode, $($generics)*> PartialEq<$right> for $left {
            fn eq(&self, other: &$right) -> bool {
                self[..] == other[..]
            }
        }
    };
    ($generics:tt $left:ty, $right:ty, and the reverse) => {
        equal!($generics $left, $right);
        equal!($generics $right, $left);
    };
}

macro_rules! readable {
    ($($ty:ty),*) => {$(
        // SAFETY: it owns or shares plain bytes, and the allocator and the table serve every thread.
        unsafe impl<M: Mode> Send for $ty {}
        // SAFETY: a shared reference only reads.
        unsafe impl<M: Mode> Sync for $ty {}

        impl<M: Mode> Default for $ty {
            fn default() -> Self {
                Self::new()
            }
        }

        impl<M: Mode> AsRef<[u8]> for $ty {
            fn as_ref(&self) -> &[u8] {
                self
            }
        }

        impl<M: Mode> Borrow<[u8]> for $ty {
            fn borrow(&self) -> &[u8] {
                self
            }
        }

        impl<M: Mode> fmt::Debug for $ty {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self[..].fmt(f)
            }
        }

        equal!([] $ty, Bytes<M>);
        equal!([] $ty, VecU8<M>);
        equal!([] $ty, BytesView<'_, M>);
        equal!([] $ty, [u8], and the reverse);
        equal!([] $ty, &[u8], and the reverse);
        equal!([] $ty, Vec<u8>, and the reverse);
        equal!([const N: usize] $ty, [u8; N], and the reverse);
        equal!([const N: usize] $ty, &[u8; N], and the reverse);

        impl<M: Mode> Eq for $ty {}

        impl<M: Mode> PartialOrd for $ty {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }

        impl<M: Mode> Ord for $ty {
            fn cmp(&self, other: &Self) -> Ordering {
                self[..].cmp(other)
            }
        }

        impl<M: Mode> Hash for $ty {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self[..].hash(state);
            }
        }

        impl<'s, M: Mode> IntoIterator for &'s $ty {
            type Item = &'s u8;
            type IntoIter = slice::Iter<'s, u8>;

            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }

        /// Copies.
        impl<M: Mode> From<$ty> for Vec<u8> {
            fn from(bytes: $ty) -> Self {
                bytes.to_vec()
            }
        }
    )*};
}

macro_rules! owned {
    ($($ty:ty),*) => {$(
        impl<M: Mode> Deref for $ty {
            type Target = [u8];

            #[inline]
            #[track_caller]
            fn deref(&self) -> &[u8] {
                // SAFETY: `self` owns these initialised bytes.
                unsafe { &*self.contents() }
            }
        }

        impl<M: Mode> DerefMut for $ty {
            #[inline]
            #[track_caller]
            fn deref_mut(&mut self) -> &mut [u8] {
                // SAFETY: `self` owns these initialised bytes, and is borrowed exclusively.
                unsafe { &mut *self.contents() }
            }
        }

        impl<M: Mode> AsMut<[u8]> for $ty {
            fn as_mut(&mut self) -> &mut [u8] {
                self
            }
        }

        impl<'a, M: Mode> From<&'a $ty> for BytesView<'a, M> {
            #[track_caller]
            fn from(owner: &'a $ty) -> Self {
                owner.view()
            }
        }

        impl<M: Mode> Clone for $ty {
            fn clone(&self) -> Self {
                or_panic(Self::try_from(&self[..]))
            }
        }

        /// Copies, since a `Vec` has another allocator.
        impl<M: Mode> TryFrom<Vec<u8>> for $ty {
            type Error = Error;

            fn try_from(vec: Vec<u8>) -> Result<Self, Error> {
                Self::try_from(&vec[..])
            }
        }

        /// Copies, and panics if that fails.
        impl<M: Mode, const N: usize> From<&[u8; N]> for $ty {
            #[track_caller]
            fn from(array: &[u8; N]) -> Self {
                or_panic(Self::try_from(&array[..]))
            }
        }
    )*};
}

readable!(Bytes<M>, VecU8<M>, BytesView<'_, M>);
owned!(Bytes<M>, VecU8<M>);

impl<M: Mode> Deref for BytesView<'_, M> {
    type Target = [u8];

    #[inline]
    #[track_caller]
    fn deref(&self) -> &[u8] {
        self.as_slice()
    }
}
