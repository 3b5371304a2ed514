//! What the derive implements and calls to describe a type.

#![expect(missing_debug_implementations, reason = "these types have no values")]

use super::class::{Bounded, ByValue};
use super::descriptor::{Body, Definition, FieldLayout, Link, Shape, TypeLayout, mix, mix_all};
use super::shapes::{Depth, Described};
use super::text::{Message, fnv1a};
use super::{AbiLayout, describe};
use core::marker::PhantomData;

/// A type with no type or const parameters, or an opaque one.
///
/// # Safety
///
/// The definition must be true of the type, and `ADDRESS` that of an immutable static.
pub unsafe trait Declare {
    /// From [`identity`].
    const ID: u64;
    /// The static that holds `DEFINITION`.
    const ADDRESS: *const Definition;
    /// A constant, so that `Self` and the type's lifetimes are in scope.
    const DEFINITION: Definition;
}

/// The descriptor of a [`Declare`] type.
pub struct Declared<T, const OPAQUE: bool>(PhantomData<T>);

impl<T: Declare, const OPAQUE: bool> Described for Declared<T, OPAQUE> {
    const LAYOUT: &'static TypeLayout = &{
        // SAFETY: the contract of `Declare`.
        let link = unsafe { Link::new(T::ADDRESS) };
        TypeLayout { opaque: OPAQUE, ..TypeLayout::of::<T>(T::ID, Shape::Named(link)) }
    };
}

/// A generic type, with its fields expanded to depth `D`.
///
/// # Safety
///
/// The definition must be true of the type.
pub unsafe trait Instantiate<D> {
    /// From [`identity`]: the same for all instances.
    const ID: u64;
    /// This instance.
    const DEFINITION: &'static Definition;
}

/// The descriptor of an [`Instantiate`] type.
pub struct Instance<T, D>(PhantomData<(T, D)>);

impl<T: Instantiate<D>, D> Described for Instance<T, D> {
    const LAYOUT: &'static TypeLayout = &{
        let id = mix(mix_all(T::ID, T::DEFINITION.arguments), size_of::<T>() as u64);
        // SAFETY: the address comes from a `'static` reference.
        TypeLayout::of::<T>(id, Shape::Named(unsafe { Link::new(T::DEFINITION) }))
    };
}

/// Tells declarations apart, by a digest of their tokens and by where they stand.
#[must_use]
pub const fn identity(tokens: u64, module: &str, line: u32, column: u32) -> u64 {
    mix(mix(tokens, fnv1a(module.as_bytes())), (line as u64) << 32 | column as u64)
}

/// A type argument of a generic type.
#[must_use]
pub const fn type_argument<T: AbiLayout, D: Depth>() -> &'static TypeLayout {
    <T::At<D>>::LAYOUT
}

/// A const argument of a generic type.
#[must_use]
pub const fn const_argument(value: i128) -> TypeLayout {
    TypeLayout::new(0, 1, mix(mix(104, value as u64), (value >> 64) as u64), Shape::Constant(value))
}

/// What the derive knows of a field without its type: name, docs, offset, and whether it says `c_char`.
pub type FieldSyntax = (&'static str, &'static str, usize, bool);

/// The last field of a struct.
#[must_use]
pub const fn last_field<T: AbiLayout<Class: ByValue<T>>>(syntax: FieldSyntax) -> FieldLayout {
    FieldLayout {
        name: syntax.0,
        doc: syntax.1,
        offset: syntax.2,
        spelt_c_char: syntax.3,
        ty: describe::<T>(),
    }
}

/// Any other field, or a parameter.
#[must_use]
pub const fn field<T: AbiLayout<Class: ByValue<T> + Bounded<T>>>(
    syntax: FieldSyntax,
) -> FieldLayout {
    last_field::<T>(syntax)
}

/// A field of a generic type, which can be checked only once the arguments are known.
#[must_use]
#[track_caller]
pub const fn generic_field<T: AbiLayout, D: Depth>(syntax: FieldSyntax, last: bool) -> FieldLayout {
    let (name, doc, offset, spelt_c_char) = syntax;
    let ty = <D::Field<T>>::LAYOUT;
    let fault = if ty.opaque {
        "` is opaque in this instance, so C cannot hold it by value: put it behind a pointer"
    } else if !last && matches!(ty.shape, Shape::Flexible(_)) {
        "` has no end in this instance, so it must be the last field of a struct"
    } else {
        return FieldLayout { name, doc, offset, spelt_c_char, ty };
    };
    Message::new().text("field `").text(name).text(fault).raise()
}

/// The definition of an opaque type.
#[must_use]
pub const fn opaque(name: &'static str, name_key: u64, doc: &'static str) -> Definition {
    Definition { name, name_key, doc, arguments: &[], body: Body::Opaque, fields: &[] }
}
