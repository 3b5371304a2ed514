//! What `#[derive(Trace)]` expands to.

use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ops::Deref;

pub use super::{Downcast, Mutation, Pointers, Rebrand, Tracer};
pub use core::cell::Cell;
pub use core::mem::offset_of;
pub use core::option::Option;

/// The slots of a struct, from the offset and the slots of each field.
pub const fn fields(fields: &'static [(usize, Pointers)]) -> Pointers {
    Pointers::fields(fields)
}

/// The slots of parts that have no fixed place: an enum's fields, or a struct's unsized tail.
pub const fn unplaced(mut parts: &[Pointers]) -> Pointers {
    while let [part, rest @ ..] = parts {
        if !part.is_none() {
            return Pointers::DYNAMIC;
        }
        parts = rest;
    }
    Pointers::NONE
}

/// Traces a field of a packed struct, to which no reference can be made.
///
/// It takes the two items of `T: Trace` instead of the bound, so that a missing impl is reported
/// in the same words as everywhere else, and thus only once.
///
/// # Safety
///
/// `field` points at a valid `T`, aligned or not, within the value being traced.
#[inline(always)]
pub unsafe fn trace_packed<T, V: Tracer>(
    field: *const T,
    pointers: Pointers,
    trace: impl Fn(&T, &mut V),
    tracer: &mut V,
) {
    if pointers.is_fixed() {
        // SAFETY: these are the slots of the `T`.
        unsafe { pointers.visit(field.cast(), tracer) };
    } else if field.is_aligned() {
        // SAFETY: valid, and aligned after all.
        trace(unsafe { &*field }, tracer);
    } else {
        // SAFETY: the copy is a valid `T` that is only read and never dropped. What a tracer may
        // come back to is in the allocations that it shares with the original.
        unsafe { trace(field.cast::<MaybeUninit<T>>().read_unaligned().assume_init_ref(), tracer) };
    }
}

/// The unsized tail of a packed struct can be neither borrowed nor copied.
#[track_caller]
pub const fn packed_tail(tail: Pointers) -> Pointers {
    assert!(tail.is_none(), "the unsized tail of a packed struct cannot hold a `Gc`: box it");
    tail
}

/// Compiles only for a type that can hold no collected pointer.
pub fn skipped_field_must_be_static<T: ?Sized + 'static>() {}

/// Compiles only if the field is the function pointer that it is spelt as.
pub fn function_pointer<Field: Same<Output = Spelt>, Spelt>() {}

/// `TypeOf::field(address).is::<T>()` compiles only if the field is a `T`, with no coercion.
#[derive(Debug)]
pub struct TypeOf<T: ?Sized>(PhantomData<*mut T>);

impl<T: ?Sized> TypeOf<T> {
    #[inline(always)]
    pub fn field(_: *const T) -> Self {
        Self(PhantomData)
    }

    #[inline(always)]
    pub fn is<Spelt: ?Sized + Same<Output = T>>(self) {}
}

/// Gives a type a second name.
pub trait Same {
    type Output: ?Sized;
}

impl<T: ?Sized> Same for T {
    type Output = T;
}

/// `forbid_drop(DropProbe::<T>::NEW.probe())` compiles only if `T` does not implement `Drop`.
///
/// Method lookup takes the `probe` of this type where it exists, and that of [`NoDrop`] otherwise.
/// It works in generic code, because a `Drop` impl must cover every instance of its type.
#[derive(Debug)]
pub struct DropProbe<T: ?Sized>(PhantomData<T>);

impl<T: ?Sized> DropProbe<T> {
    pub const NEW: Self = Self(PhantomData);
}

#[expect(drop_bounds, reason = "it is the impl itself that is banned, not drop glue")]
impl<T: ?Sized + Drop> DropProbe<T> {
    pub fn probe(self) -> PhantomData<T> {
        PhantomData
    }
}

impl<T: ?Sized> Deref for DropProbe<T> {
    type Target = NoDrop;

    fn deref(&self) -> &NoDrop {
        &NoDrop
    }
}

#[derive(Debug)]
pub struct NoDrop;

impl NoDrop {
    pub fn probe(&self) -> PhantomData<Self> {
        PhantomData
    }
}

pub fn forbid_drop<T: ?Sized + WithoutDrop>(_: PhantomData<T>) {}

/// # Safety
///
/// Only for [`NoDrop`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` derives `Trace`, so it may not implement `Drop`",
    label = "its destructor could follow a `Gc` to an object that is already freed",
    note = "move the destructor to a `'static` type of its own, and keep that in a `#[trace(skip)]` field"
)]
pub unsafe trait WithoutDrop {}

// SAFETY: it is `NoDrop`.
#[diagnostic::do_not_recommend]
unsafe impl WithoutDrop for NoDrop {}
