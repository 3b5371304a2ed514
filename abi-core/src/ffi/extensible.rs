//! A struct with its length, so that either side may know more fields than the other.

use crate::AbiLayout;
use crate::layout::class::Value;
use crate::layout::describe;
use crate::layout::growth::{Wrapped, member_named};
use crate::layout::impls::layouts;
use crate::layout::shapes::Depth;
use core::marker::PhantomData;
use core::{fmt, mem, ptr};

/// A struct that derives [`AbiLayout`](macro@crate::AbiLayout) with `#[abi(extensible)]`.
///
/// # Safety
///
/// Only that macro may implement it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not extensible",
    label = "expected a struct with `#[abi(extensible)]`"
)]
pub unsafe trait Extensible: AbiLayout + Default {
    /// The `field_end` of each field, in order.
    #[doc(hidden)]
    const __ENDS: &'static [usize];

    /// Passes each field to `clone_field`.
    #[doc(hidden)]
    fn __clone_fields(&mut self, sent: Ext<'_, Self>);
}

/// Lends an [extensible](Extensible) struct to a side that may know more of its fields, or fewer.
///
/// ```
/// use abi_core::{AbiLayout, ffi::Ext};
///
/// #[derive(AbiLayout, Default)]
/// #[repr(C)]
/// #[abi(extensible)]
/// pub struct Options {
///     pub rate: u32,
///     #[abi(since = 2)]
///     pub gain: f32,
/// }
///
/// #[abi_core::export]
/// pub extern "C" fn loudness(options: Ext<'_, Options>) -> f32 {
///     if options.has("gain") { options.get().gain } else { 1.0 }
/// }
///
/// assert_eq!(loudness(Ext::new(&Options { rate: 8000, gain: 0.5 })), 0.5);
/// assert_eq!(loudness(Ext::default()), 1.0);
/// ```
#[repr(transparent)]
pub struct Ext<'a, T>(Sent<T>, PhantomData<&'a T>);

/// Lends an [extensible](Extensible) struct for writing: an out-parameter that either side may outgrow.
#[repr(transparent)]
pub struct ExtMut<'a, T>(Sent<T>, PhantomData<&'a mut T>);

/// The start of some release of `T`. Each field of ours that ends within `len` is there, aligned.
/// No reference is ever made to the whole, which may be shorter, and less aligned, than ours.
#[repr(C)]
struct Sent<T> {
    ptr: *const T,
    len: usize,
}

mod in_c {
    /// A struct that may have more fields than this header knows, or fewer.
    #[derive(crate::AbiLayout, Debug)]
    #[repr(C)]
    pub struct Ext<T> {
        /// Null stands for no fields.
        ptr: *const T,
        /// Where the sender's last field ends. Padding does not count: a new field may lie there.
        len: usize,
    }

    /// A struct to write into, which may have more fields than this header knows, or fewer.
    #[derive(crate::AbiLayout, Debug)]
    #[repr(C)]
    pub struct ExtMut<T> {
        /// Null stands for no fields. A field that the callee lacks keeps its value.
        ptr: *mut T,
        /// Where the sender's last field ends. Padding does not count: a new field may lie there.
        len: usize,
    }
}

layouts! {
    [T: Extensible] Ext<'_, T> => <in_c::Ext<Wrapped<T>> as AbiLayout>::__At<D>, Value;
    [T: Extensible] ExtMut<'_, T> => <in_c::ExtMut<Wrapped<T>> as AbiLayout>::__At<D>, Value;
}

// SAFETY: it does only what a `&T` does.
unsafe impl<T: Sync> Send for Ext<'_, T> {}
// SAFETY: as above.
unsafe impl<T: Sync> Sync for Ext<'_, T> {}
// SAFETY: it does only what a `&mut T` does.
unsafe impl<T: Send> Send for ExtMut<'_, T> {}
// SAFETY: as above.
unsafe impl<T: Sync> Sync for ExtMut<'_, T> {}

impl<T: Extensible> Sent<T> {
    const NOTHING: Self = Self { ptr: ptr::null(), len: 0 };

    const fn whole(ptr: *const T) -> Self {
        Self { ptr, len: if let [.., last] = T::__ENDS { *last } else { 0 } }
    }

    fn reaches(self, end: usize) -> bool {
        !self.ptr.is_null() && end <= self.len
    }
}

/// Where a field ends. Here and in `clone_field`, its type comes from the field itself: a macro in
/// the declaration may mean another type each time that it is repeated.
#[must_use]
pub const fn field_end<T, F>(offset: usize, _field: fn(&T) -> &F) -> usize {
    offset + size_of::<F>()
}

/// # Safety
///
/// `T` has a field of type `F` at `offset`.
#[inline]
pub unsafe fn clone_field<T: Extensible, F: Clone>(into: &mut F, from: Ext<'_, T>, offset: usize) {
    // Every length reaches an empty field at its end, though the sender may not be aligned for it.
    if size_of::<F>() > 0 && from.0.reaches(offset + size_of::<F>()) {
        // SAFETY: the reference needs a borrowed `F`. Our release has one there, as this function
        // requires, so the sender has too: it ends within `len`, and `from` borrows it.
        *into = unsafe { &*from.0.ptr.byte_add(offset).cast::<F>() }.clone();
    }
}

impl<'a, T: Extensible> Ext<'a, T> {
    /// Lends every field of `value`.
    pub const fn new(value: &'a T) -> Self {
        Self(Sent::whole(value), PhantomData)
    }

    /// A clone of the fields that the sender has, with the rest from `T::default()`.
    #[must_use]
    pub fn get(&self) -> T {
        let mut value = T::default();
        value.__clone_fields(*self);
        value
    }

    /// Whether the sender has the field that a manifest calls `field`.
    ///
    /// # Panics
    ///
    /// If `T` has no such field.
    #[must_use]
    #[track_caller]
    pub fn has(&self, field: &str) -> bool {
        let field = member_named(describe::<T>(), "field", field);
        self.0.reaches(field.offset() + field.size())
    }
}

impl<'a, T: Extensible> ExtMut<'a, T> {
    /// Lends every field of `value`. Those that the callee lacks stay as they are.
    pub const fn new(value: &'a mut T) -> Self {
        Self(Sent::whole(ptr::from_mut(value)), PhantomData)
    }

    /// Stores the fields of `value` that the sender has, and drops what they held.
    pub fn set(&mut self, mut value: T) {
        let Some(&len) = T::__ENDS.iter().rfind(|&&end| self.0.reaches(end)) else { return };
        let (from, to) = ((&raw mut value).cast::<u8>(), self.0.ptr.cast_mut().cast::<u8>());
        // SAFETY: both have whole fields of the same types in their first `len` bytes, and `self`
        // borrows the sender's exclusively. Those may be uninitialised if they need no drop.
        unsafe {
            if mem::needs_drop::<T>() {
                ptr::swap_nonoverlapping(from, to, len);
            } else {
                to.copy_from_nonoverlapping(from, len);
            }
        }
    }

    /// As [`Ext::get`].
    #[must_use]
    pub fn get(&self) -> T {
        self.as_ext().get()
    }

    /// As [`Ext::has`].
    #[must_use]
    #[track_caller]
    pub fn has(&self, field: &str) -> bool {
        self.as_ext().has(field)
    }

    /// Lends it on for reading, with the sender's length.
    #[must_use]
    pub const fn as_ext(&self) -> Ext<'_, T> {
        Ext(self.0, PhantomData)
    }

    /// Lends it on for writing, with the sender's length.
    #[must_use]
    pub const fn reborrow(&mut self) -> ExtMut<'_, T> {
        ExtMut(self.0, PhantomData)
    }
}

impl<'a, T: Extensible> From<&'a T> for Ext<'a, T> {
    fn from(value: &'a T) -> Self {
        Self::new(value)
    }
}

impl<'a, T: Extensible> From<&'a mut T> for ExtMut<'a, T> {
    fn from(value: &'a mut T) -> Self {
        Self::new(value)
    }
}

/// No fields, so the receiver takes its own defaults.
impl<T: Extensible> Default for Ext<'_, T> {
    fn default() -> Self {
        Self(Sent::NOTHING, PhantomData)
    }
}

/// No fields, so what the callee stores is dropped.
impl<T: Extensible> Default for ExtMut<'_, T> {
    fn default() -> Self {
        Self(Sent::NOTHING, PhantomData)
    }
}

impl<T> Copy for Sent<T> {}

impl<T> Clone for Sent<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Ext<'_, T> {}

impl<T> Clone for Ext<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> fmt::Debug for Sent<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} bytes at {:p}", self.len, self.ptr)
    }
}

impl<T> fmt::Debug for Ext<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Ext").field(&self.0).finish()
    }
}

impl<T> fmt::Debug for ExtMut<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ExtMut").field(&self.0).finish()
    }
}
