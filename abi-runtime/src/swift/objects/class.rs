//! Classes: their instances, vtables and metadata.

use super::context::address;
use super::levels::{destructor, ivar_destroyer};
use super::placement::{Origin, Placement};
use super::raw::{self, ClassMetadata, Destroyer, HeapObject};
use super::slot::{Definition, Invariant, Method};
use abi_core::AbiLayout;
use abi_core::ffi::{FlexArray, SwiftFn};
use core::cell::UnsafeCell;
use core::ffi::c_void;
use core::marker::PhantomData;
use core::mem::{needs_drop, offset_of};
use core::{fmt, ptr};
use std::sync::Once;

/// A type that holds the stored properties which one class adds. Implement it with
/// [`class!`](super::class!).
///
/// Every class is `Send` and `Sync`: counts are atomic, and a handle to a superclass would hide a
/// subclass that is not.
///
/// # Safety
///
/// Only the macro may implement it.
pub unsafe trait Class: Send + Sync + Sized + 'static {
    /// The superclass, which for a root class is [`AnyObject`].
    type Super: Class;

    /// The class's metadata. It is in a `static`, so this address is the identity of the class.
    const METADATA: *const ClassMetadata;

    /// What precedes the class's own properties in an instance.
    #[doc(hidden)]
    type Base;

    #[doc(hidden)]
    const PLACEMENT: Placement = Placement::in_rust::<Self>();

    /// The methods that a Rust class introduces.
    #[doc(hidden)]
    const METHOD_NAMES: &'static [&'static str] = &[];

    #[doc(hidden)]
    const SLOTS: usize = <Self::Super as Class>::SLOTS + <Self as Class>::METHOD_NAMES.len();

    /// Null where Swift has the implementation, which is unknown until the program is linked.
    #[doc(hidden)]
    const VTABLE: &'static [*const c_void];
}

/// `Self` is the class `A`, or descends from it.
///
/// # Safety
///
/// Only [`class!`](super::class!) may implement it.
#[diagnostic::on_unimplemented(message = "`{Self}` does not inherit from `{A}`")]
pub unsafe trait Inherits<A: Class>: Class {}

/// What every class inherits from. It has no properties and no methods, and null for metadata.
#[derive(AbiLayout, Debug)]
#[abi(rename = "SwiftAnyObject")]
#[repr(C)]
#[non_exhaustive]
pub struct AnyObject;

// SAFETY: an instance is just a header, and the null metadata makes each direct subclass a root.
unsafe impl Class for AnyObject {
    type Super = Self;
    type Base = HeapObject;
    const METADATA: *const ClassMetadata = ptr::null();
    const PLACEMENT: Placement = Placement::ROOT;
    const SLOTS: usize = 0;
    const VTABLE: &'static [*const c_void] = &[];
}

// SAFETY: it is itself.
unsafe impl Inherits<Self> for AnyObject {}

/// The memory of an instance of `C`. List it in `abi!` to declare it in a header.
#[derive(AbiLayout)]
#[abi(rename = "SwiftInstance")]
#[repr(C)]
pub struct Instance<C: Class> {
    /// The object header, and the properties of the superclasses.
    pub(super) base: C::Base,
    /// The properties that this class adds.
    // No header may describe a Swift class that lies otherwise than nested C structs do.
    #[abi(offset = C::PLACEMENT.offset)]
    pub(super) properties: C,
}

impl<C: Class> fmt::Debug for Instance<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Instance").finish_non_exhaustive()
    }
}

/// The vtable of `C`, while it is filled in.
#[derive(Debug)]
pub struct Vtable<C, const N: usize> {
    entries: [*const c_void; N],
    defined: [bool; N],
    class: Invariant<C>,
}

impl<C: Class, const N: usize> Vtable<C, N> {
    /// Starts with the superclass's entries.
    #[must_use]
    pub const fn inherit() -> Self {
        let mut entries = [ptr::null(); N];
        entries.split_at_mut(C::Super::SLOTS).0.copy_from_slice(C::Super::VTABLE);
        Self { entries, defined: [false; N], class: PhantomData }
    }

    /// Implements a method, or overrides it.
    #[must_use]
    pub const fn define<A: Class, S>(mut self, method: Definition<C, Method<A, S>>) -> Self
    where
        C: Inherits<A>,
    {
        let index = method.slot.index();
        assert!(!self.defined[index], "a class defines the same method twice");
        (self.entries[index], self.defined[index]) = (method.entry, true);
        self
    }

    /// The entries.
    #[must_use]
    pub const fn finish(self) -> [*const c_void; N] {
        self.entries
    }
}

/// Class metadata and its vtable.
#[derive(Debug)]
#[repr(C)]
pub struct ClassRecord<const N: usize> {
    metadata: ClassMetadata,
    vtable: [*const c_void; N],
}

/// The record of a Rust class, after the state of `complete_vtable`.
#[derive(Debug)]
#[repr(C)]
pub struct StaticRecord<const N: usize> {
    completed: Once,
    record: UnsafeCell<ClassRecord<N>>,
}

// SAFETY: it points only at code and at other records. Its one change is made under `completed`,
// before the class has an instance.
unsafe impl<const N: usize> Sync for StaticRecord<N> {}

impl<const N: usize> StaticRecord<N> {
    /// Holds `record`.
    #[must_use]
    pub const fn new(record: ClassRecord<N>) -> Self {
        Self { completed: Once::new(), record: UnsafeCell::new(record) }
    }

    /// The class's metadata.
    #[must_use]
    pub const fn metadata(this: *const Self) -> *const ClassMetadata {
        this.wrapping_byte_add(offset_of!(Self, record)).cast()
    }
}

/// Copies the methods that `C` inherits from Swift into its vtable, the first time it is called.
#[inline]
pub(super) fn complete_vtable<C: Class>() {
    if !matches!(C::PLACEMENT, Placement { origin: Origin::Rust, involves_swift: true, .. }) {
        return;
    }
    // SAFETY: a Rust class's metadata points into a `static` `StaticRecord`, at this offset whatever
    // its length.
    let completed: &Once =
        unsafe { &*C::METADATA.byte_sub(offset_of!(StaticRecord<0>, record)).cast() };
    completed.call_once(|| {
        complete_vtable::<C::Super>();
        for index in (0..C::Super::SLOTS).filter(|&index| C::VTABLE[index].is_null()) {
            // SAFETY: both vtables have the superclass's slots. Ours is in an `UnsafeCell`, and is
            // read only after this function, which each way to an instance or a call goes through.
            unsafe {
                let inherited = raw::entry(&raw const (*C::Super::METADATA).vtable, index);
                let vtable = &raw mut (*C::METADATA.cast_mut()).vtable;
                vtable.cast::<*const c_void>().add(index).write(inherited);
            }
        }
    });
}

impl<const N: usize> ClassRecord<N> {
    /// The record of `C`.
    #[must_use]
    pub const fn of<C: Class>() -> Self {
        // SAFETY: both functions take an object in the context register.
        let (destructor, ivar_destroyer) = unsafe {
            (
                Destroyer(SwiftFn::new(address(destructor::<C>))),
                Destroyer(SwiftFn::new(address(ivar_destroyer::<C>))),
            )
        };
        let metadata = ClassMetadata {
            superclass: C::Super::METADATA,
            destructor: Some(destructor),
            ivar_destroyer: if needs_drop::<C>() { Some(ivar_destroyer) } else { None },
            vtable: FlexArray::new(),
        };
        Self { metadata, vtable: *C::VTABLE.first_chunk().expect("`N` is the vtable's length") }
    }
}
