//! A dynamic value in 64 bits.

use super::pointer::Gc;
use crate::AbiLayout;
use crate::trace::{Downcast, Mutation, Pointers, Rebrand, Trace, Tracer};
use core::fmt;

/// The bits from here up are the tag. It is zero for a pointer, which is thus stored as it is.
const TAG_SHIFT: u32 = 48;
const INT_TAG: u64 = 1;
const BOOL_TAG: u64 = 2;
/// Added to the bits of a float. Only some NaNs would wrap, and none of those is stored.
const FLOAT_OFFSET: u64 = 3 << TAG_SHIFT;
const QUIET_NAN: u64 = 0x7ff8 << TAG_SHIFT;

/// Null, a `bool`, an `i32`, an `f64` or a `Gc<T>`, in 64 bits. All zeroes is null.
///
/// ```
/// use abi_core::Heap;
/// use abi_core::gc::{Unpacked, Word};
///
/// Heap::new().enter(|cx| {
///     let words = cx.alloc([Word::from(1.5), Word::from(2), Word::from(cx.alloc(4_u8))]);
///     let numbers = words.map(|word| match word.unpack() {
///         Unpacked::Float(number) => number,
///         Unpacked::Int(number) => number.into(),
///         Unpacked::Object(number) => (*number).into(),
///         Unpacked::Null | Unpacked::Bool(_) => 0.0,
///     });
///     assert_eq!(numbers, [1.5, 2.0, 4.0]);
/// });
/// ```
#[derive(AbiLayout)]
#[repr(C)]
#[abi(rename = "AbiWord")]
pub union Word<'gc, T = ()> {
    /// The top 16 bits are 0 for `object`, 1 for an `int32_t` and 2 for a `bool` in the low bits.
    /// Anything else is the bits of a `double` plus `3 << 48`; the only NaN is `0x7ff8 << 48`.
    bits: u64,
    /// Null or an object, where the top 16 bits are 0.
    object: Option<Gc<'gc, T>>,
}

/// What a [`Word`] holds.
#[derive(Debug)]
pub enum Unpacked<'gc, T = ()> {
    /// Nothing.
    Null,
    /// A truth value.
    Bool(bool),
    /// A small integer.
    Int(i32),
    /// A float, with the bits that it was given unless it is a NaN.
    Float(f64),
    /// A collected object.
    Object(Gc<'gc, T>),
}

impl<'gc, T> Word<'gc, T> {
    /// The word that holds nothing.
    pub const NULL: Self = Self { bits: 0 };

    /// What the word holds.
    #[inline]
    #[must_use]
    pub fn unpack(self) -> Unpacked<'gc, T> {
        let bits = self.to_bits();
        match bits >> TAG_SHIFT {
            // SAFETY: `object` must be valid, and only null and pointers have this tag.
            0 => unsafe { self.object }.map_or(Unpacked::Null, Unpacked::Object),
            INT_TAG => Unpacked::Int(bits as i32),
            BOOL_TAG => Unpacked::Bool(bits & 1 == 1),
            _ => Unpacked::Float(f64::from_bits(bits - FLOAT_OFFSET)),
        }
    }

    /// The encoding. Two words that hold one object have the same bits.
    #[inline]
    #[must_use]
    pub fn to_bits(self) -> u64 {
        // SAFETY: all eight bytes must be initialised, and every word starts as `bits`.
        unsafe { self.bits }
    }
}

impl<T> From<bool> for Word<'_, T> {
    #[inline]
    fn from(value: bool) -> Self {
        Self { bits: BOOL_TAG << TAG_SHIFT | u64::from(value) }
    }
}

impl<T> From<i32> for Word<'_, T> {
    #[inline]
    fn from(number: i32) -> Self {
        Self { bits: INT_TAG << TAG_SHIFT | u64::from(number.cast_unsigned()) }
    }
}

impl<T> From<f64> for Word<'_, T> {
    #[inline]
    fn from(number: f64) -> Self {
        Self { bits: FLOAT_OFFSET + if number.is_nan() { QUIET_NAN } else { number.to_bits() } }
    }
}

impl<'gc, T> From<Gc<'gc, T>> for Word<'gc, T> {
    /// Panics if the object's address needs more than 48 bits.
    #[inline]
    #[track_caller]
    fn from(object: Gc<'gc, T>) -> Self {
        let mut word = Self::NULL;
        word.object = Some(object);
        assert!(word.to_bits() >> TAG_SHIFT == 0, "a word has room for an address of 48 bits");
        word
    }
}

// SAFETY: the pointer, if there is one, is visited in place. The bound is that of `Gc`.
unsafe impl<'gc, T: Trace<'gc>> Trace<'gc> for Word<'gc, T> {
    const POINTERS: Pointers = Pointers::DYNAMIC;
    const MUTATION: Mutation = Mutation::NEVER;

    #[inline]
    fn trace<V: Tracer>(&self, tracer: &mut V) {
        if self.to_bits() >> TAG_SHIFT == 0 {
            // SAFETY: `object` must be valid, and only null and pointers have this tag.
            unsafe { &self.object }.trace(tracer);
        }
    }
}

// SAFETY: the brand changes here and in `T`, and nothing else does.
unsafe impl<'new, T: Rebrand<'new, Output: Sized>> Rebrand<'new> for Word<'_, T> {
    type Output = Word<'new, T::Output>;
}

// SAFETY: `Trace` fixes the brand, and requires `T` to be traced.
unsafe impl<T: Downcast> Downcast for Word<'_, T> {}

impl<T> Default for Word<'_, T> {
    fn default() -> Self {
        Self::NULL
    }
}

impl<T> Clone for Word<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Word<'_, T> {}

impl<T> Clone for Unpacked<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Unpacked<'_, T> {}

impl<T: fmt::Debug> fmt::Debug for Word<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.unpack().fmt(f)
    }
}
