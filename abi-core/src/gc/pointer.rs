//! The pointer to a collected object.

use super::object::{ObjectHeader, Payload};
use crate::layout::class::Value;
use crate::layout::impls::{layouts, niches};
use crate::layout::shapes::{Depth, Described, FlexibleArray, GcPointer};
use crate::layout::{AbiLayout, Kind, Niche, TypeLayout};
use crate::trace::{Downcast, Mutation, Pointers, Rebrand, Trace, Tracer};
use core::borrow::Borrow;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;
use core::ops::Deref;
use core::ptr::{self, NonNull};

/// Makes a lifetime invariant, so that no other can stand in for it.
pub(super) type Brand<'gc> = PhantomData<fn(&'gc ()) -> &'gc ()>;

/// A pointer to a collected `T`, valid for as long as the scope `'gc` is open.
///
/// It is one word, also for a slice or a string, and `Option<Gc>` is a nullable pointer. The word is
/// the address of the object's header, as a reference in C is. Like `Rc`, it compares, hashes and
/// prints as its value; [`Gc::ptr_eq`] compares identities.
///
/// ```
/// use abi_core::{Gc, Heap};
///
/// Heap::new().enter(|cx| {
///     let word: Gc<str> = cx.alloc_str("stop");
///     let pair = cx.alloc((word, word));
///     assert_eq!(pair.0.len(), 4);
///     assert!(Gc::ptr_eq(pair.0, pair.1));
/// });
/// ```
#[repr(transparent)]
pub struct Gc<'gc, T: ?Sized> {
    object: NonNull<ObjectHeader>,
    brand: Brand<'gc>,
    /// Invariant, so that an object is seen only as the type that it was allocated with.
    value: PhantomData<*mut T>,
}

impl<'gc, T: ?Sized> Gc<'gc, T> {
    /// Makes a pointer without a check. `Scope::cast` is the safe way.
    ///
    /// # Safety
    ///
    /// `object` is a live object that holds a `T`, in the heap that `'gc` is a scope of.
    #[inline(always)]
    pub const unsafe fn from_raw(object: NonNull<ObjectHeader>) -> Self {
        Self { object, brand: PhantomData, value: PhantomData }
    }

    /// The address of the object's header: the reference that C code uses.
    ///
    /// The end of the scope may free the object. To hand one out past that, use `Root::as_ptr`.
    #[inline(always)]
    #[must_use]
    pub const fn as_raw(this: Self) -> NonNull<ObjectHeader> {
        this.object
    }

    /// Whether both point at one object.
    #[inline]
    #[must_use]
    pub fn ptr_eq(this: Self, other: Self) -> bool {
        this.object == other.object
    }

    /// Forgets the type. The result still keeps the whole object alive.
    #[inline]
    #[must_use]
    pub const fn erase(this: Self) -> Gc<'gc, ()> {
        // SAFETY: every object has room for a `()` after its header.
        unsafe { Gc::from_raw(this.object) }
    }

    /// Borrows the value for the rest of the scope, rather than for as long as this copy lives.
    #[inline(always)]
    #[must_use]
    pub fn get_ref(this: Self) -> &'gc T
    where
        T: Payload,
    {
        // SAFETY: no object that a scope can reach is freed before it ends, and nobody has a `&mut`
        // to an object.
        unsafe { &*T::value(this.object) }
    }
}

// SAFETY: a `Gc` is exactly one slot, and has no destructor. The bound on `T` keeps other brands
// and short borrows out of the type.
unsafe impl<'gc, T: Trace<'gc> + ?Sized> Trace<'gc> for Gc<'gc, T> {
    const POINTERS: Pointers = Pointers::SLOT;
    const MUTATION: Mutation = Mutation::NEVER;

    #[inline(always)]
    fn trace<V: Tracer>(&self, tracer: &mut V) {
        // SAFETY: a `Gc` is transparent over the address of a live object.
        unsafe { tracer.visit(ptr::from_ref(self).cast()) }
    }
}

// SAFETY: the brand changes here and in `T`, and nothing else does.
unsafe impl<'new, T: Rebrand<'new> + ?Sized> Rebrand<'new> for Gc<'_, T> {
    type Output = Gc<'new, T::Output>;
}

// SAFETY: `Trace` fixes the brand, and requires `T` to be traced.
unsafe impl<T: Downcast + ?Sized> Downcast for Gc<'_, T> {}

/// What a `Gc<str>` points at.
#[expect(missing_debug_implementations, reason = "it has no values")]
pub enum GcText {}

impl Described for GcText {
    const LAYOUT: &'static TypeLayout = &TypeLayout::primitive::<()>("str", Kind::Array);
}

layouts! {
    [T: AbiLayout] Gc<'_, T> => GcPointer<D::Behind<T>>, Value;
    [T: AbiLayout] Gc<'_, [T]> => GcPointer<FlexibleArray<D::Behind<T>>>, Value;
    [] Gc<'_, str> => GcPointer<GcText>, Value;
}

niches! {
    [T: AbiLayout] Gc<'_, T>;
    [T: AbiLayout] Gc<'_, [T]>;
    [] Gc<'_, str>;
}

impl<T: Payload + ?Sized> Deref for Gc<'_, T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: the object outlives `'gc`, and so this borrow, and nobody has a `&mut` to an object.
        unsafe { &*T::value(self.object) }
    }
}

impl<T: ?Sized> Clone for Gc<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Gc<'_, T> {}

impl<T: Payload + ?Sized> AsRef<T> for Gc<'_, T> {
    fn as_ref(&self) -> &T {
        self
    }
}

impl<T: Payload + ?Sized> Borrow<T> for Gc<'_, T> {
    fn borrow(&self) -> &T {
        self
    }
}

impl<T: Payload + PartialEq + ?Sized> PartialEq for Gc<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl<T: Payload + Eq + ?Sized> Eq for Gc<'_, T> {}

impl<T: Payload + PartialOrd + ?Sized> PartialOrd for Gc<'_, T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (**self).partial_cmp(other)
    }
}

impl<T: Payload + Ord + ?Sized> Ord for Gc<'_, T> {
    fn cmp(&self, other: &Self) -> Ordering {
        (**self).cmp(other)
    }
}

impl<T: Payload + Hash + ?Sized> Hash for Gc<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (**self).hash(state);
    }
}

impl<T: Payload + fmt::Debug + ?Sized> fmt::Debug for Gc<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}

impl<T: Payload + fmt::Display + ?Sized> fmt::Display for Gc<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}

impl<T: ?Sized> fmt::Pointer for Gc<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.object.fmt(f)
    }
}
