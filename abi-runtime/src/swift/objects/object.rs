//! The counted handle.

use super::class::complete_vtable;
use super::levels;
use super::placement::Placement;
use super::raw::{self, ClassMetadata, HeapObject};
use super::slot::Invariant;
use super::{AnyObject, Class, ClassMethod, Inherits, Instance, Method, Signature};
use abi_core::AbiLayout;
pub use abi_core::rc::AllocError;
use core::fmt;
use core::marker::PhantomData;
use core::mem::ManuallyDrop;
use core::ops::Deref;
use core::ptr::{self, NonNull};

/// The values for a new instance of `C`: those of its root class, then of each subclass in turn.
pub struct Properties<C: Class>(Instance<C>);

impl<C: Class<Base = Instance<AnyObject>>> Properties<C> {
    /// Starts with the properties of a root class.
    pub fn new(properties: C) -> Self {
        let base = HeapObject::new(ptr::null());
        Properties(Instance { base, properties: AnyObject }).extend(properties)
    }
}

impl<C: Class> Properties<C> {
    /// Adds the properties of a direct subclass.
    pub fn extend<D: Class<Base = Instance<C>>>(self, properties: D) -> Properties<D> {
        Properties(Instance { base: self.0, properties })
    }
}

impl<C: Class<Base = Instance<AnyObject>>> From<C> for Properties<C> {
    fn from(properties: C) -> Self {
        Self::new(properties)
    }
}

impl<C: Class + fmt::Debug> fmt::Debug for Properties<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Properties").field(&self.0.properties).finish_non_exhaustive()
    }
}

/// A strong reference to an instance of a class, or of one of its subclasses.
///
/// It dereferences to the properties that the class adds. Cloning retains, and dropping releases.
#[derive(AbiLayout)]
#[abi(rename = "SwiftObject")]
#[repr(transparent)]
pub struct Object<#[abi(phantom)] C>(NonNull<HeapObject>, Invariant<C>);

// SAFETY: the count is atomic, and every class is `Send` and `Sync`.
unsafe impl<C> Send for Object<C> {}
// SAFETY: as above.
unsafe impl<C> Sync for Object<C> {}

/// As with `std::rc::Rc`, these are written `Object::is_unique(&object)`, so that they hide no method
/// of `C`.
impl<C: Class> Object<C> {
    /// Allocates an instance. A root class needs no [`Properties`] around its value.
    ///
    /// # Panics
    ///
    /// If there is no memory.
    pub fn new(properties: impl Into<Properties<C>>) -> Self {
        Self::try_new(properties)
            .unwrap_or_else(|error| panic!("cannot allocate a Swift object: {error}"))
    }

    /// Allocates an instance.
    ///
    /// # Errors
    ///
    /// If there is no memory.
    pub fn try_new(properties: impl Into<Properties<C>>) -> Result<Self, AllocError> {
        let Properties(values) = properties.into();
        let Placement { end, align, .. } = C::PLACEMENT;
        let object =
            raw::allocate_object(C::METADATA, end, align).ok_or(AllocError::OutOfMemory)?;
        complete_vtable::<C>();
        // SAFETY: the new block has the size and the alignment of an instance, and a header with one
        // reference. `ManuallyDrop` gives up the values, which complete it.
        unsafe {
            levels::initialise::<C>(object, &*ManuallyDrop::new(values));
            Ok(Self::from_raw(object))
        }
    }

    /// Calls a method through the vtable of the object's own class.
    #[inline]
    pub fn call<A: Class, S: Signature>(
        this: &Self,
        method: Method<A, S>,
        arguments: S::Arguments,
    ) -> S::Output
    where
        C: Inherits<A>,
    {
        // SAFETY: the object's class is `C` or descends from it.
        unsafe { this.call_in(Self::metadata(this), method, arguments) }
    }

    /// Calls a method as the superclass of `C` implements it: Swift's `super.method()`.
    #[inline]
    pub fn call_super<A: Class, S: Signature>(
        this: &Self,
        method: Method<A, S>,
        arguments: S::Arguments,
    ) -> S::Output
    where
        C::Super: Inherits<A>,
    {
        // SAFETY: the object is an instance of the superclass too.
        unsafe { this.call_in(C::Super::METADATA, method, arguments) }
    }

    /// Calls an initialiser or a `class func` of a Swift class, as `C` implements it.
    ///
    /// A class that is declared in Rust inherits Swift's initialisers unchanged, so they make an
    /// instance of its nearest Swift ancestor.
    pub fn call_class<A: Class, S: Signature>(
        method: ClassMethod<A, S>,
        arguments: S::Arguments,
    ) -> S::Output
    where
        C: Inherits<A>,
    {
        complete_vtable::<C>();
        // SAFETY: `C` is `A` or descends from it, so its vtable has this slot. The function there
        // takes a class's metadata as its context.
        unsafe {
            let function = raw::entry(&raw const (*C::METADATA).vtable, method.index());
            S::call(function, C::METADATA.cast_mut().cast(), arguments)
        }
    }

    /// # Safety
    ///
    /// The object is an instance of `class`, which is `A` or descends from it.
    #[inline]
    unsafe fn call_in<A, S: Signature>(
        &self,
        class: *const ClassMetadata,
        method: Method<A, S>,
        arguments: S::Arguments,
    ) -> S::Output {
        // SAFETY: `class` is required to descend from `A`, so its vtable has this slot, with a function
        // of the signature `S` that accepts the object.
        unsafe {
            S::call(
                raw::entry(&raw const (*class).vtable, method.index()),
                self.0.as_ptr(),
                arguments,
            )
        }
    }

    /// The same reference, as one to an ancestor.
    #[must_use]
    pub fn upcast<A: Class>(this: Self) -> Object<A>
    where
        C: Inherits<A>,
    {
        Object(Self::into_raw(this), PhantomData)
    }

    /// Borrows the object as an ancestor, which also reaches that ancestor's properties.
    #[must_use]
    pub fn as_ancestor<A: Class>(this: &Self) -> &Object<A>
    where
        C: Inherits<A>,
    {
        // SAFETY: all handles have one layout, and the object is an instance of `A`.
        unsafe { &*ptr::from_ref(this).cast() }
    }

    /// Whether the object's class is `D` or descends from it.
    #[must_use]
    pub fn is<D: Class>(this: &Self) -> bool {
        // SAFETY: a live object has valid metadata.
        D::METADATA.is_null() || unsafe { raw::inherits(Self::metadata(this), D::METADATA) }
    }

    /// The same reference, as one to a `D`.
    ///
    /// # Errors
    ///
    /// Gives the handle back if the object is not a `D`.
    pub fn downcast<D: Class>(this: Self) -> Result<Object<D>, Self> {
        if Self::is::<D>(&this) { Ok(Object(Self::into_raw(this), PhantomData)) } else { Err(this) }
    }

    /// The properties that `C` adds, if this is the only reference to a heap object.
    pub fn get_mut(this: &mut Self) -> Option<&mut C> {
        // SAFETY: the only reference is borrowed exclusively.
        Self::is_unique(this).then(|| unsafe { levels::properties(this.0).as_mut() })
    }

    /// Takes over a reference.
    ///
    /// # Safety
    ///
    /// The caller owns a reference to `object`, an initialised instance of `C` or of a subclass that
    /// any thread may use and destroy. If it is on the stack or is being destroyed, this handle and
    /// its clones are dropped before its memory goes. If Swift defines the class, `C` is declared
    /// [`unsafe extern`](super::class!#classes-that-swift-defines).
    #[must_use]
    pub unsafe fn from_raw(object: NonNull<HeapObject>) -> Self {
        Self(object, PhantomData)
    }
}

impl<C> Object<C> {
    /// The metadata of the object's own class.
    #[must_use]
    pub fn metadata(this: &Self) -> *const ClassMetadata {
        this.header().metadata
    }

    /// The number of references, which for an immortal object is `isize::MAX`.
    #[must_use]
    pub fn retain_count(this: &Self) -> usize {
        this.header().refcount.get()
    }

    /// Whether this is the only reference to a heap object.
    #[must_use]
    pub fn is_unique(this: &Self) -> bool {
        this.header().refcount.is_unique()
    }

    /// Whether both refer to one object: Swift's `===`.
    #[must_use]
    pub fn ptr_eq<D>(this: &Self, other: &Object<D>) -> bool {
        this.0 == other.0
    }

    /// The object's address.
    #[must_use]
    pub fn as_raw(this: &Self) -> NonNull<HeapObject> {
        this.0
    }

    /// The object's address, which now stands for this reference.
    #[must_use = "the reference leaks unless it is released"]
    pub fn into_raw(this: Self) -> NonNull<HeapObject> {
        ManuallyDrop::new(this).0
    }

    #[inline]
    fn header(&self) -> &HeapObject {
        // SAFETY: our reference keeps the object alive.
        unsafe { self.0.as_ref() }
    }
}

impl<C> Clone for Object<C> {
    #[inline]
    fn clone(&self) -> Self {
        self.header().refcount.retain(1);
        Self(self.0, PhantomData)
    }
}

impl<C> Drop for Object<C> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the handle owns a reference.
        unsafe { raw::release(self.0, 1) }
    }
}

impl<C: Class> Deref for Object<C> {
    type Target = C;

    #[inline]
    fn deref(&self) -> &C {
        // SAFETY: the object is a live instance of `C`, and only a unique handle can change it.
        unsafe { levels::properties(self.0).as_ref() }
    }
}

impl<C: Class> AsRef<C> for Object<C> {
    fn as_ref(&self) -> &C {
        self
    }
}

impl<C: Class<Base = Instance<AnyObject>>> From<C> for Object<C> {
    fn from(properties: C) -> Self {
        Self::new(properties)
    }
}

impl<C: Class<Base = Instance<AnyObject>> + Default> Default for Object<C> {
    fn default() -> Self {
        Self::new(C::default())
    }
}

impl<C: Class + fmt::Debug> fmt::Debug for Object<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        C::fmt(self, f)
    }
}

impl<C> fmt::Pointer for Object<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
