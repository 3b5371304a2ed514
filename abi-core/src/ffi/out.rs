//! A parameter that is only written.

use crate::layout::class::Value;
use crate::layout::impls::{layouts, niches};
use crate::layout::shapes::{Depth, UniquePointer};
use crate::layout::{AbiLayout, Niche};
use core::fmt;
use core::mem::MaybeUninit;
use core::ptr;

/// C's `T *`, as a place for a result. Where it may be null, take an `Option` of it.
///
/// Unlike a `&mut T`, it may point at memory that has no value yet, as it never reads or drops what
/// is there. Unlike a `&mut MaybeUninit<T>`, it can be made from a `&mut T`, so a caller in Rust
/// reads the result in safe code.
#[repr(transparent)]
pub struct AbiOut<'a, T>(&'a mut MaybeUninit<T>);

layouts! { [T: AbiLayout] AbiOut<'_, T> => UniquePointer<D::Behind<T>>, Value; }
niches! { [T: AbiLayout] AbiOut<'_, T>; }

impl<'a, T> AbiOut<'a, T> {
    /// Stores `value`. Whatever was there is forgotten, and not dropped.
    pub const fn write(self, value: T) -> &'a mut T {
        self.0.write(value)
    }
}

impl<'a, T> From<&'a mut MaybeUninit<T>> for AbiOut<'a, T> {
    fn from(place: &'a mut MaybeUninit<T>) -> Self {
        Self(place)
    }
}

impl<'a, T> From<&'a mut T> for AbiOut<'a, T> {
    fn from(place: &'a mut T) -> Self {
        // SAFETY: the two types have one layout. The place must still hold a `T` when the borrow
        // ends, and `write`, which is the only use of the reference, stores one.
        Self(unsafe { &mut *ptr::from_mut(place).cast() })
    }
}

impl<T> fmt::Debug for AbiOut<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("AbiOut").field(&self.0.as_ptr()).finish()
    }
}
