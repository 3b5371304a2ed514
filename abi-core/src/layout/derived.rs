//! What the derive implements and calls to describe a type.

#![expect(missing_debug_implementations, reason = "these types have no values")]

use super::AbiLayout;
use super::canonical::spell;
use super::class::{ByValue, Placed};
use super::descriptor::{
    Body, Definition, FieldLayout, Link, Shape, Spelt, TypeLayout, Variant, mix, mix_all,
};
use super::growth::{needs_wrapper, require_wrappers};
use super::message::Message;
use super::shapes::{Depth, Described, Full};
use abi_manifest::text::fnv1a;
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
    /// For a type that may grow, what completes "this would break when …".
    const NEEDS_WRAPPER: Option<&'static str> = None;
}

/// The descriptor of a [`Declare`] type.
pub struct Declared<T, const OPAQUE: bool>(PhantomData<T>);

impl<T: Declare, const OPAQUE: bool> Described for Declared<T, OPAQUE> {
    const LAYOUT: &'static TypeLayout = &{
        // SAFETY: the contract of `Declare`.
        let link = unsafe { Link::new(T::ADDRESS) };
        TypeLayout {
            opaque: OPAQUE,
            needs_wrapper: T::NEEDS_WRAPPER,
            ..TypeLayout::of::<T>(T::ID, Shape::Named(link))
        }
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
        let layout = TypeLayout::of::<T>(id, Shape::Named(unsafe { Link::new(T::DEFINITION) }));
        TypeLayout { needs_wrapper: needs_wrapper(T::DEFINITION.fields), ..layout }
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
    <D::Field<T>>::LAYOUT
}

/// A const argument of a generic type.
#[must_use]
pub const fn const_argument(value: i128) -> TypeLayout {
    TypeLayout::new(0, 1, mix(mix(104, value as u64), (value >> 64) as u64), Shape::Constant(value))
}

/// What the derive knows of a field without its type: name, docs, offset, how the type is spelt, and
/// whether that says `c_char`, and `c_longlong`.
pub type FieldSyntax = (&'static str, &'static str, usize, &'static str, bool, bool);

/// `T` as the type of a field.
///
/// Bounding this, and not `T`, makes the compiler point at the field and print the message of the
/// innermost bound that fails, even behind a reference.
pub struct Slot<T, const LAST: bool>(PhantomData<T>);

/// A [`Slot`] whose type may stand there.
pub trait Allowed {
    /// The descriptor of that type.
    type Type: Described;
}

impl<T: AbiLayout<__Class: ByValue<T> + Placed<T, LAST>>, const LAST: bool> Allowed
    for Slot<T, LAST>
{
    type Type = T::__At<Full>;
}

/// A field or a parameter. `LAST` is whether it may be a flexible array.
#[must_use]
#[track_caller]
pub const fn field<T, const LAST: bool>(syntax: FieldSyntax) -> FieldLayout
where
    Slot<T, LAST>: Allowed,
{
    checked(syntax, <Slot<T, LAST> as Allowed>::Type::LAYOUT, LAST)
}

/// A field of a generic type, whose class is known only once the arguments are. A missing wrapper is
/// left to whatever holds the instance, where the error points at the user's code.
#[must_use]
#[track_caller]
pub const fn generic_field<T, D: Depth>(syntax: FieldSyntax, last: bool) -> FieldLayout
where
    Slot<T, false>: AllowedAt<D>,
{
    placed(syntax, <Slot<T, false> as AllowedAt<D>>::Type::LAYOUT, last)
}

/// A [`Slot`] in a generic type that is expanded to depth `D`.
pub trait AllowedAt<D> {
    /// The descriptor of its type.
    type Type: Described;
}

impl<T: AbiLayout, D: Depth> AllowedAt<D> for Slot<T, false> {
    type Type = D::Field<T>;
}

#[track_caller]
pub(crate) const fn checked(
    syntax: FieldSyntax,
    ty: &'static TypeLayout,
    last: bool,
) -> FieldLayout {
    require_wrappers(syntax.0, ty);
    placed(syntax, ty, last)
}

#[track_caller]
const fn placed(syntax: FieldSyntax, ty: &'static TypeLayout, last: bool) -> FieldLayout {
    let fault = if ty.opaque || ty.misuses_opaque {
        "` holds or passes an opaque type by value, which C cannot do: put it behind a pointer"
    } else if !last && matches!(ty.shape, Shape::Flexible(_)) {
        "` has no end, so it must be the last field of a struct"
    } else {
        return subject(syntax, ty);
    };
    Message::new().text("`").text(syntax.0).text(": ").text(spell(ty).as_str()).text(fault).raise()
}

/// The same for a type that is only named, and so may be of any class.
pub(crate) const fn subject(syntax: FieldSyntax, ty: &'static TypeLayout) -> FieldLayout {
    let (name, doc, offset, text, has_c_char, has_long_long) = syntax;
    let spelt = Spelt { text, has_c_char, is_always_needed: has_long_long };
    FieldLayout { name, doc, offset, spelt, presence: "", ty, is_remote: false }
}

/// One flag of a `bitflags!` type.
#[must_use]
pub const fn flag(name: &'static str, bits: i128) -> Variant {
    Variant { name, doc: "", discriminant: bits, start: 0, end: 0 }
}

/// The definition of an opaque type.
#[must_use]
pub const fn opaque(name: &'static str, name_key: u64, doc: &'static str) -> Definition {
    Definition {
        name,
        name_key,
        doc,
        arguments: &[],
        has_phantom: false,
        body: Body::Opaque,
        growth: "",
        fields: &[],
    }
}
