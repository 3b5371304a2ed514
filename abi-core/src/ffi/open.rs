//! An enum's tag, which may name a variant that this side does not know.

use crate::AbiLayout;
use crate::layout::class::Value;
use crate::layout::growth::Wrapped;
use crate::layout::impls::layouts;
use crate::layout::shapes::Depth;
use core::hash::{Hash, Hasher};
use core::mem::ManuallyDrop;
use core::{fmt, mem};

/// An enum that derives [`AbiLayout`](macro@crate::AbiLayout) with `#[abi(open)]`.
///
/// # Safety
///
/// Only that macro may implement it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an open enum",
    label = "expected an enum with `#[abi(open)]`"
)]
pub unsafe trait OpenEnum: AbiLayout + Sized {
    /// The integer of its `repr`.
    type Tag: Copy + Eq + Hash + fmt::Debug + Send + Sync + 'static;

    #[doc(hidden)]
    fn __from_tag(tag: Self::Tag) -> Option<Self>;
}

/// A variant of an [open enum](OpenEnum), from this release or any other. To C it is the enum itself.
///
/// ```
/// use abi_core::{AbiLayout, ffi::Open};
///
/// #[derive(AbiLayout, Debug, PartialEq)]
/// #[repr(u32)]
/// #[abi(open)]
/// pub enum Shape {
///     Sine,
///     Saw,
/// }
///
/// let shape: Open<Shape> = Shape::Saw.into();
/// assert_eq!(shape.known(), Some(Shape::Saw));
/// assert_eq!(Open::<Shape>::from_tag(7).known(), None);
/// ```
#[repr(transparent)]
pub struct Open<T: OpenEnum>(T::Tag);

layouts! { [T: OpenEnum] Open<T> => Wrapped<T::__At<D>>, Value; }

/// Stops the build unless the enum is laid out as its tag is.
#[track_caller]
pub const fn require_bare_tag<T: OpenEnum>() {
    assert!(
        size_of::<T>() == size_of::<T::Tag>() && align_of::<T>() == align_of::<T::Tag>(),
        "an open enum must be only its tag: give it an integer `repr`, and no `align`"
    );
}

impl<T: OpenEnum> Open<T> {
    /// The tag of `variant`.
    pub const fn new(variant: T) -> Self {
        // SAFETY: the enum has no fields, and the derive has checked that it has the size of its tag.
        Self(unsafe { mem::transmute_copy(&ManuallyDrop::new(variant)) })
    }

    /// Any tag, known or not.
    pub const fn from_tag(tag: T::Tag) -> Self {
        Self(tag)
    }

    /// The variant, unless only another release has it.
    #[must_use]
    pub fn known(self) -> Option<T> {
        T::__from_tag(self.0)
    }

    /// The discriminant.
    #[must_use]
    pub const fn tag(self) -> T::Tag {
        self.0
    }
}

impl<T: OpenEnum> From<T> for Open<T> {
    fn from(variant: T) -> Self {
        Self::new(variant)
    }
}

impl<T: OpenEnum + Default> Default for Open<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: OpenEnum> Copy for Open<T> {}

impl<T: OpenEnum> Clone for Open<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: OpenEnum> Eq for Open<T> {}

impl<T: OpenEnum> PartialEq for Open<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T: OpenEnum> Hash for Open<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

/// The variant, or `Unknown(7)`.
impl<T: OpenEnum + fmt::Debug> fmt::Debug for Open<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.known() {
            Some(variant) => variant.fmt(f),
            None => f.debug_tuple("Unknown").field(&self.0).finish(),
        }
    }
}
