//! What keeps an object alive between scopes.

use super::scope::{Scope, or_panic};
use crate::gc::collect::collector::Collector;
use crate::gc::{AllocError, Gc, ObjectHeader};
use crate::trace::{Downcast, Pointers, Rebrand, Trace, Tracer};
use alloc::rc::Rc;
use core::ffi::c_void;
use core::fmt;
use core::marker::PhantomData;
use core::ptr::{self, NonNull};

/// Keeps an object alive between scopes.
///
/// `T` is the object's type with `'static` for its brand, as in `Root<Stop<'static>>`. A root may
/// outlive its heap, but then opens in no scope. One that is stored in an object counts until that
/// object is freed, so a cycle through a root lasts as long as the heap.
///
/// ```
/// use abi_core::{Heap, Root};
///
/// let mut heap = Heap::new();
/// let name: Root<str> = heap.enter(|cx| cx.root(cx.alloc_str("terminus")));
/// heap.collect();
/// heap.enter(|cx| assert_eq!(&*name.get(cx), "terminus"));
/// ```
pub struct Root<T: ?Sized> {
    collector: Rc<Collector>,
    index: usize,
    /// Invariant, as in `Gc`.
    value: PhantomData<*mut T>,
}

impl<'gc> Scope<'gc> {
    /// Keeps an object alive until the root is dropped.
    #[inline]
    #[track_caller]
    pub fn root<T: Rebrand<'static> + ?Sized>(self, object: Gc<'gc, T>) -> Root<T::Output> {
        or_panic(self.try_root(object))
    }

    /// Keeps an object alive until the root is dropped.
    ///
    /// # Errors
    ///
    /// If the table of roots must grow and the system has no memory.
    #[inline]
    pub fn try_root<T: Rebrand<'static> + ?Sized>(
        self,
        object: Gc<'gc, T>,
    ) -> Result<Root<T::Output>, AllocError> {
        Root::new(self.collector, Gc::as_raw(object).as_ptr())
    }
}

impl<T: ?Sized> Root<T> {
    #[inline]
    pub(super) fn new(
        collector: &Collector,
        object: *mut ObjectHeader,
    ) -> Result<Self, AllocError> {
        let collector = collector.this.upgrade().expect("the heap is borrowed");
        let index = collector.roots.borrow_mut().insert(object)?;
        Ok(Self { collector, index, value: PhantomData })
    }

    #[inline]
    fn object(&self) -> Option<NonNull<ObjectHeader>> {
        NonNull::new(self.collector.roots.borrow().get(self.index))
    }

    #[inline]
    pub(super) fn object_in(&self, cx: Scope<'_>) -> Option<NonNull<ObjectHeader>> {
        self.object().filter(|_| ptr::eq(&*self.collector, cx.collector))
    }

    /// The object's address for C, or null if the heap is gone.
    ///
    /// This is how to return an object to C: the end of a scope may collect, but dropping a root does
    /// not, so the address stays valid until the next collection.
    #[must_use]
    pub fn as_ptr(&self) -> *mut c_void {
        self.object().map_or(ptr::null_mut(), |object| object.as_ptr().cast())
    }

    /// The object, under the brand of `cx`.
    ///
    /// # Panics
    ///
    /// If `cx` is a scope of another heap, or the heap has been shut down since the root was made.
    #[inline]
    #[track_caller]
    pub fn get<'gc>(&self, cx: Scope<'gc>) -> Gc<'gc, T::Output>
    where
        T: Rebrand<'gc>,
    {
        match self.try_get(cx) {
            Some(object) => object,
            None => self.refuse(cx),
        }
    }

    #[cold]
    #[track_caller]
    pub(super) fn refuse(&self, cx: Scope<'_>) -> ! {
        // A shutdown may have replaced the state of the shared heap.
        let both_shared = self.collector.sharing.is_some() && cx.collector.sharing.is_some();
        assert!(
            both_shared || ptr::eq(&*self.collector, cx.collector),
            "the root belongs to another heap"
        );
        panic!("the root's heap has been shut down")
    }

    /// The object, or `None` where [`get`](Self::get) would panic.
    #[inline]
    #[must_use]
    pub fn try_get<'gc>(&self, cx: Scope<'gc>) -> Option<Gc<'gc, T::Output>>
    where
        T: Rebrand<'gc>,
    {
        let object = self.object_in(cx)?;
        // SAFETY: the table has kept the object alive in the heap of `cx`, and only the brand differs.
        Some(unsafe { Gc::from_raw(object) })
    }
}

impl<T: ?Sized> Clone for Root<T> {
    fn clone(&self) -> Self {
        or_panic(Self::new(&self.collector, self.as_ptr().cast()))
    }
}

impl<T: ?Sized> Drop for Root<T> {
    #[inline]
    fn drop(&mut self) {
        self.collector.roots.borrow_mut().remove(self.index);
    }
}

impl<T: ?Sized> fmt::Debug for Root<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Root").field(&self.object()).finish()
    }
}

// SAFETY: the table marks the object, so the value has no slot, and its destructor follows no pointer
// into the heap.
unsafe impl<T: ?Sized + 'static> Trace<'_> for Root<T> {
    const POINTERS: Pointers = Pointers::NONE;

    fn trace<V: Tracer>(&self, _: &mut V) {}
}

// SAFETY: a root has no brand.
unsafe impl<T: ?Sized + 'static> Rebrand<'_> for Root<T> {
    type Output = Self;
}

// SAFETY: `Trace` requires the whole type to be `'static`.
unsafe impl<T: ?Sized + 'static> Downcast for Root<T> {}
