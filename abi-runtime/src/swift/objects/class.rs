//! Classes that are declared in Rust: their instances, vtables and metadata.

use super::context::{address, enter_from_swift};
use super::raw::{self, ClassMetadata, Destroyer, HeapObject};
use super::slot::{Definition, Invariant, Method};
use abi_core::AbiLayout;
use abi_core::ffi::{FlexArray, SwiftFn};
use core::ffi::c_void;
use core::marker::PhantomData;
use core::mem::needs_drop;
use core::{fmt, ptr};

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
    const SLOTS: usize;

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
#[derive(AbiLayout, Debug)]
#[repr(C)]
pub struct ClassRecord<const N: usize> {
    metadata: ClassMetadata,
    #[abi(offset = 24)]
    vtable: [*const c_void; N],
}

// SAFETY: it is immutable, and points only at code and at other records.
unsafe impl<const N: usize> Sync for ClassRecord<N> {}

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

#[unsafe(naked)]
unsafe extern "C" fn destructor<C: Class>() {
    enter_from_swift!(destroy::<C>)
}

#[unsafe(naked)]
unsafe extern "C" fn ivar_destroyer<C: Class>() {
    enter_from_swift!(drop_own_properties::<C>)
}

unsafe extern "C" fn destroy<C: Class>(object: *mut HeapObject) {
    // SAFETY: a destructor is given an instance of its class that nothing refers to any more.
    unsafe {
        drop_properties::<C>(object);
        raw::swift_deallocClassInstance(
            object,
            size_of::<Instance<C>>(),
            align_of::<Instance<C>>() - 1,
        );
    }
}

/// Drops from the subclass up to the root, as Swift does.
///
/// # Safety
///
/// `object` is a whole instance of `C`, whose properties are not used again.
unsafe fn drop_properties<C: Class>(object: *mut HeapObject) {
    if !C::METADATA.is_null() {
        // SAFETY: the caller's promise; an instance starts with one of its superclass.
        unsafe {
            drop_own_properties::<C>(object);
            drop_properties::<C::Super>(object);
        }
    }
}

unsafe extern "C" fn drop_own_properties<C: Class>(object: *mut HeapObject) {
    // SAFETY: an ivar destroyer is given an instance whose properties of this class are initialised,
    // and are not used again.
    unsafe { (&raw mut (*object.cast::<Instance<C>>()).properties).drop_in_place() }
}
