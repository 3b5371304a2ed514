//! Typed positions in vtables and witness tables.

use core::ffi::c_void;
use core::fmt;
use core::marker::PhantomData;

/// Makes a type's arguments exact: a subtype could be another class.
pub(super) type Invariant<T> = PhantomData<fn(T) -> T>;

/// Defines a typed position in a table.
macro_rules! slot {
    ($(#[$doc:meta])* $name:ident<$owner:ident, $kind:ident>, $new:ident) => {
        $(#[$doc])*
        pub struct $name<$owner, $kind>(usize, Invariant<($owner, $kind)>);

        /// # Safety
        ///
        /// Every table of the owner has an entry of this kind at `index`.
        #[must_use]
        pub const unsafe fn $new<$owner, $kind>(index: usize) -> $name<$owner, $kind> {
            $name(index, PhantomData)
        }

        impl<$owner, $kind> $name<$owner, $kind> {
            /// Its position among the table's entries.
            #[must_use]
            pub const fn index(self) -> usize {
                self.0
            }

            #[doc(hidden)]
            #[must_use]
            pub const fn declared_by<D>(self) -> Declaration<D, Self, $kind> {
                Declaration(self, PhantomData)
            }
        }

        impl<$owner, $kind> Copy for $name<$owner, $kind> {}

        impl<$owner, $kind> Clone for $name<$owner, $kind> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<$owner, $kind> fmt::Debug for $name<$owner, $kind> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($name)).field(&self.0).finish()
            }
        }
    };
}

slot! {
    /// The vtable slot of a method that the class `C` introduces, with the signature `S`.
    Method<C, S>, method
}

slot! {
    /// The vtable slot of an initialiser or a `class func` that the Swift class `C` introduces. Call
    /// it with [`Object::call_class`](super::Object::call_class).
    ClassMethod<C, S>, class_method
}

slot! {
    /// A slot in the witness tables of `P`. `K` is the [`Signature`](super::Signature) of a method,
    /// or the [`Protocol`](super::Protocol) of an associated conformance.
    Requirement<P, K>, requirement
}

/// The index of `name`, which is among `names`.
#[must_use]
pub const fn position(names: &[&str], name: &str) -> usize {
    const fn same(mut a: &[u8], mut b: &[u8]) -> bool {
        while let ([x, a_rest @ ..], [y, b_rest @ ..]) = (a, b)
            && *x == *y
        {
            (a, b) = (a_rest, b_rest);
        }
        a.is_empty() && b.is_empty()
    }
    let mut index = 0;
    while !same(names[index].as_bytes(), name.as_bytes()) {
        index += 1;
    }
    index
}

/// A slot `T` that the class `C` is about to fill. Knowing the signature `S` first lets the compiler
/// infer the parameters of a closure.
#[derive(Debug)]
pub struct Declaration<C, T, S>(pub(super) T, Invariant<(C, S)>);

/// A slot `T`, and a function for it with Swift's convention that takes an instance of `C`.
#[derive(Debug)]
pub struct Definition<C, T> {
    pub(super) slot: T,
    pub(super) entry: *const c_void,
    pub(super) class: Invariant<C>,
}
