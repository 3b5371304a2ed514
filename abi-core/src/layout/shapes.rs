//! Descriptors as types, so that a constant is evaluated only when something reaches it.
//!
//! A type with no type or const parameters keeps its definition in a static, and a static may
//! point at itself. A generic one has only constants, which may not. So each step into the fields
//! of a generic type spends one level of a type-level [`Depth`], and the expansion ends where none
//! is left. Whoever walks the result meets the full-depth copy of a recursive type first and
//! recognises the later ones by their identity, so this needs no look at how a field is spelt.

#![expect(missing_debug_implementations, reason = "these types have no values")]

use super::AbiLayout;
use super::descriptor::{PointerKind, Shape, TypeLayout, mix};
use core::marker::PhantomData;

/// A type that stands for a descriptor.
pub trait Described {
    /// The descriptor.
    const LAYOUT: &'static TypeLayout;
}

/// How many more steps may be taken, each through a pointer or into a generic type.
///
/// The compiler allows 128 nested constants. Counting pointers too keeps the cost of a step to a
/// few of them, however a recursive field is wrapped.
pub trait Depth {
    /// The descriptor of a field or an argument of a generic type.
    type Field<T: AbiLayout>: Described;
    /// The descriptor of a pointee, or of a part of a callback's signature.
    type Behind<T: AbiLayout + ?Sized>: Described;
}

pub enum Spent {}
pub struct More<D>(PhantomData<D>);
type Four<D> = More<More<More<More<D>>>>;
type Nineteen = More<More<More<Four<Four<Four<Four<Spent>>>>>>>;
/// 20 steps, under a short name, since it appears in error messages.
pub enum Full {}

impl Depth for Spent {
    type Field<T: AbiLayout> = Unreached<T>;
    type Behind<T: AbiLayout + ?Sized> = Unreached<()>;
}

impl<D: Depth> Depth for More<D> {
    type Field<T: AbiLayout> = T::__At<D>;
    type Behind<T: AbiLayout + ?Sized> = T::__At<D>;
}

impl Depth for Full {
    type Field<T: AbiLayout> = T::__At<Nineteen>;
    type Behind<T: AbiLayout + ?Sized> = T::__At<Nineteen>;
}

pub struct Unreached<T>(PhantomData<T>);

impl<T> Described for Unreached<T> {
    const LAYOUT: &'static TypeLayout = &TypeLayout::of::<T>(0, Shape::Unreached);
}

const fn pointer(kind: PointerKind, pointee: &'static TypeLayout) -> TypeLayout {
    let layout =
        TypeLayout::of::<*const u8>(mix(kind as u64, pointee.id), Shape::Pointer(kind, pointee));
    TypeLayout {
        misuses_opaque: pointee.misuses_opaque,
        needs_wrapper: pointee.needs_wrapper,
        ..layout
    }
}

/// A wrapper with the size and the alignment of what it holds.
const fn wrapper(salt: u64, inner: &'static TypeLayout, shape: Shape) -> TypeLayout {
    TypeLayout { id: mix(salt, inner.id), shape, ..*inner }
}

const fn array(element: &'static TypeLayout, len: usize, shape: Shape) -> TypeLayout {
    let salt = if matches!(shape, Shape::Flexible(_)) { u64::MAX } else { len as u64 };
    let misuses_opaque = element.opaque || element.misuses_opaque;
    TypeLayout {
        size: element.size * len,
        misuses_opaque,
        ..wrapper(mix(100, salt), element, shape)
    }
}

macro_rules! shapes {
    ($($(#[$attribute:meta])* $name:ident($inner:ident) = $layout:expr;)*) => {$(
        $(#[$attribute])*
        pub struct $name<T>(PhantomData<T>);

        $(#[$attribute])*
        impl<T: Described> Described for $name<T> {
            const LAYOUT: &'static TypeLayout = &{
                let $inner = T::LAYOUT;
                $layout
            };
        }
    )*};
}

shapes! {
    ConstPointer(to) = pointer(PointerKind::Const, to);
    MutPointer(to) = pointer(PointerKind::Mut, to);
    SharedPointer(to) = pointer(if to.writable { PointerKind::Unique } else { PointerKind::Shared }, to);
    UniquePointer(to) = pointer(PointerKind::Unique, to);
    NonNullPointer(to) = pointer(PointerKind::NonNull, to);
    #[cfg(feature = "alloc")]
    BoxPointer(to) = pointer(PointerKind::Box, to);
    GcPointer(to) = pointer(PointerKind::Gc, to);
    Optional(inner) = wrapper(101, inner, Shape::Optional(inner));
    NonZeroInteger(inner) = wrapper(102, inner, Shape::NonZero(inner));
    Atomic(inner) = TypeLayout { align: inner.size, writable: true, ..wrapper(103, inner, Shape::Atomic(inner)) };
    Writable(inner) = TypeLayout { writable: true, ..*inner };
    FlexibleArray(element) = array(element, 0, Shape::Flexible(element));
}

pub struct Array<T, const N: usize>(PhantomData<T>);

impl<T: Described, const N: usize> Described for Array<T, N> {
    const LAYOUT: &'static TypeLayout = &array(T::LAYOUT, N, Shape::Array(T::LAYOUT, N));
}
