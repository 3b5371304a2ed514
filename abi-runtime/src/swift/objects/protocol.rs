//! Protocols, their witness tables, and objects that are known only by a protocol.

use super::raw::{self, WitnessTable};
use super::slot::{Definition, Invariant, Requirement};
use super::{AnyObject, Class, Inherits, Object, Signature};
use abi_core::AbiLayout;
use abi_core::ffi::FlexArray;
use core::ffi::c_void;
use core::fmt;
use core::marker::PhantomData;
use core::ptr::{self, NonNull};

/// A protocol that classes conform to. Declare one with [`protocol!`](super::protocol!).
///
/// # Safety
///
/// Only the macro may implement it.
pub unsafe trait Protocol: Sized + 'static {
    #[doc(hidden)]
    const REQUIREMENT_NAMES: &'static [&'static str];
}

/// A class that conforms to `P`. Implement it with [`conformance!`](super::conformance!).
///
/// # Safety
///
/// Only the macro may implement it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not conform to `{P}`",
    note = "declare that with `conformance!`, or upcast to a superclass that conforms"
)]
pub unsafe trait Conforms<P: Protocol>: Class {
    #[doc(hidden)]
    const TABLE: *const WitnessTable;
}

/// The entries of a conformance. As a constant of the class, they are out of the scope of the `static`
/// that holds them.
pub trait Meets<P, const N: usize>: Sized {
    /// The table, which may lack entries.
    const DRAFT: WitnessRecord<Self, P, N>;
}

/// The witness table of some conformance to a protocol. Two are equal if they are the same table.
#[derive(AbiLayout)]
#[abi(rename = "SwiftWitnesses")]
#[repr(transparent)]
pub struct Witnesses<#[abi(phantom)] P>(NonNull<WitnessTable>, Invariant<P>);

// SAFETY: a table is immutable and lives for ever.
unsafe impl<P> Send for Witnesses<P> {}
// SAFETY: as above.
unsafe impl<P> Sync for Witnesses<P> {}

impl<P: Protocol> Witnesses<P> {
    /// The table of the class `C`.
    #[must_use]
    pub const fn of<C: Conforms<P>>() -> Self {
        // SAFETY: `TABLE` is the address of a static table for `P`.
        unsafe { Self::from_raw(NonNull::new_unchecked(C::TABLE.cast_mut())) }
    }

    /// The table of an associated conformance.
    #[must_use]
    pub fn associated<Q: Protocol>(self, requirement: Requirement<P, Q>) -> Witnesses<Q> {
        // SAFETY: such a slot holds a table for `Q`.
        unsafe {
            Witnesses::from_raw(NonNull::new_unchecked(self.entry(requirement).cast_mut().cast()))
        }
    }

    /// A table from compiled code.
    ///
    /// # Safety
    ///
    /// `table` is immutable, lives for ever, and has a valid entry for each requirement of `P`.
    #[must_use]
    pub const unsafe fn from_raw(table: NonNull<WitnessTable>) -> Self {
        Self(table, PhantomData)
    }

    /// The table's address.
    #[must_use]
    pub const fn as_raw(self) -> NonNull<WitnessTable> {
        self.0
    }

    fn entry<K>(self, requirement: Requirement<P, K>) -> *const c_void {
        // SAFETY: every table for `P` has this slot.
        unsafe { raw::entry(&raw const (*self.0.as_ptr()).entries, requirement.index()) }
    }
}

impl<P> Copy for Witnesses<P> {}

impl<P> Clone for Witnesses<P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P> Eq for Witnesses<P> {}

impl<P> PartialEq for Witnesses<P> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<P> fmt::Debug for Witnesses<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Witnesses").field(&self.0).finish()
    }
}

/// An object and its conformance to a protocol: Swift's `any P`, where `P` is bound to classes.
#[derive(AbiLayout)]
#[abi(rename = "SwiftExistential")]
#[repr(C)]
pub struct Existential<#[abi(phantom)] P> {
    object: Object<AnyObject>,
    witnesses: Witnesses<P>,
}

impl<P: Protocol> Existential<P> {
    /// Pairs an object with the table of `C`.
    #[must_use]
    pub fn new<C: Conforms<P> + Inherits<AnyObject>>(object: Object<C>) -> Self {
        Self { object: Object::upcast(object), witnesses: Witnesses::of::<C>() }
    }

    /// Pairs an object with a table that is known only at run time.
    ///
    /// # Safety
    ///
    /// The table is that of the object's class, or of an ancestor.
    #[must_use]
    pub unsafe fn from_parts(object: Object<AnyObject>, witnesses: Witnesses<P>) -> Self {
        Self { object, witnesses }
    }

    /// Calls a method through the witness table.
    #[inline]
    pub fn call<S: Signature>(
        &self,
        requirement: Requirement<P, S>,
        arguments: S::Arguments,
    ) -> S::Output {
        // SAFETY: the slot holds a function of this signature, which accepts the object.
        unsafe {
            S::call(
                self.witnesses.entry(requirement),
                Object::as_raw(&self.object).as_ptr(),
                arguments,
            )
        }
    }

    /// The object.
    #[must_use]
    pub fn object(&self) -> &Object<AnyObject> {
        &self.object
    }

    /// The witness table.
    #[must_use]
    pub fn witnesses(&self) -> Witnesses<P> {
        self.witnesses
    }
}

impl<P> Clone for Existential<P> {
    fn clone(&self) -> Self {
        Self { object: self.object.clone(), witnesses: self.witnesses }
    }
}

impl<P> fmt::Debug for Existential<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Existential")
            .field(&Object::as_raw(&self.object))
            .field(&self.witnesses)
            .finish()
    }
}

/// The witness table by which `C` conforms to `P`, and its entries.
#[derive(AbiLayout, Debug)]
#[repr(C)]
pub struct WitnessRecord<#[abi(phantom)] C, #[abi(phantom)] P, const N: usize> {
    table: WitnessTable,
    #[abi(offset = 8)]
    entries: [*const c_void; N],
    conformance: Invariant<(C, P)>,
}

// SAFETY: it is immutable, and points only at code and at other records.
unsafe impl<C, P, const N: usize> Sync for WitnessRecord<C, P, N> {}

impl<C: Class, P: Protocol, const N: usize> WitnessRecord<C, P, N> {
    /// No requirement is met yet.
    pub const EMPTY: Self = Self {
        table: WitnessTable { reserved: ptr::null(), entries: FlexArray::new() },
        entries: [ptr::null(); N],
        conformance: PhantomData,
    };

    /// Implements a method.
    #[must_use]
    pub const fn define<S>(self, method: Definition<C, Requirement<P, S>>) -> Self {
        self.fill(method.slot.index(), method.entry)
    }

    /// Names the class `D` as an associated type.
    #[must_use]
    pub const fn associate<Q: Protocol, D: Conforms<Q>>(self, slot: Requirement<P, Q>) -> Self {
        self.fill(slot.index(), D::TABLE.cast())
    }

    /// Checks that the table is whole.
    #[must_use]
    pub const fn finish(self) -> Self {
        let mut index = 0;
        while index < N {
            assert!(
                !self.entries[index].is_null(),
                "a conformance leaves out a requirement of its protocol"
            );
            index += 1;
        }
        self
    }

    const fn fill(mut self, index: usize, entry: *const c_void) -> Self {
        assert!(self.entries[index].is_null(), "a conformance meets the same requirement twice");
        self.entries[index] = entry;
        self
    }
}
