//! What keeps an object alive between scopes.

use super::collector::Collector;
use super::scope::or_panic;
use super::{AllocError, Gc, ObjectHeader, Scope};
use crate::trace::{Downcast, Pointers, Rebrand, Trace, Tracer};
use alloc::rc::Rc;
use alloc::vec::Vec;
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
    /// The table's generation when the root was made.
    generation: u64,
    /// Invariant, as in `Gc`.
    value: PhantomData<*mut T>,
}

impl<'gc> Scope<'gc> {
    /// Keeps an object alive until the root is dropped.
    #[track_caller]
    pub fn root<T: Rebrand<'static> + ?Sized>(self, object: Gc<'gc, T>) -> Root<T::Output> {
        or_panic(self.try_root(object))
    }

    /// Keeps an object alive until the root is dropped.
    ///
    /// # Errors
    ///
    /// If the table of roots must grow and the system has no memory.
    pub fn try_root<T: Rebrand<'static> + ?Sized>(
        self,
        object: Gc<'gc, T>,
    ) -> Result<Root<T::Output>, AllocError> {
        let collector = self.collector.this.upgrade().expect("a scope borrows its heap");
        Root::new(collector, Gc::as_raw(object))
    }
}

impl<T: ?Sized> Root<T> {
    fn new(collector: Rc<Collector>, object: NonNull<ObjectHeader>) -> Result<Self, AllocError> {
        let mut table = collector.roots.borrow_mut();
        let (index, generation) = (table.insert(object)?, table.generation);
        drop(table);
        Ok(Self { collector, index, generation, value: PhantomData })
    }

    #[inline]
    fn object(&self) -> Option<NonNull<ObjectHeader>> {
        let table = self.collector.roots.borrow();
        match table.entries.get(self.index) {
            Some(&Entry::Object(object)) if table.generation == self.generation => Some(object),
            _ => None,
        }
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
        assert!(ptr::eq(&*self.collector, cx.collector), "the root belongs to another heap");
        self.try_get(cx).expect("the root's heap has been shut down")
    }

    /// The object, or `None` where [`get`](Self::get) would panic.
    #[inline]
    #[must_use]
    pub fn try_get<'gc>(&self, cx: Scope<'gc>) -> Option<Gc<'gc, T::Output>>
    where
        T: Rebrand<'gc>,
    {
        let object = self.object().filter(|_| ptr::eq(&*self.collector, cx.collector))?;
        // SAFETY: the table has kept the object alive in the heap of `cx`, and only the brand differs.
        Some(unsafe { Gc::from_raw(object) })
    }
}

impl<T: ?Sized> Clone for Root<T> {
    fn clone(&self) -> Self {
        let collector = self.collector.clone();
        match self.object() {
            Some(object) => or_panic(Self::new(collector, object)),
            None => Self { collector, ..*self },
        }
    }
}

impl<T: ?Sized> Drop for Root<T> {
    fn drop(&mut self) {
        let mut table = self.collector.roots.borrow_mut();
        if table.generation == self.generation {
            table.remove(self.index);
        }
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

#[derive(Clone, Copy)]
enum Entry {
    Object(NonNull<ObjectHeader>),
    /// Holds the index of the next vacant entry, or the length of the table.
    Vacant(usize),
}

/// The objects that roots hold.
#[derive(Default)]
pub(super) struct RootTable {
    entries: Vec<Entry>,
    first_vacant: usize,
    occupied: usize,
    /// Counts the times that all objects were freed, which ends the roots made before.
    generation: u64,
}

impl RootTable {
    fn insert(&mut self, object: NonNull<ObjectHeader>) -> Result<usize, AllocError> {
        let index = self.first_vacant;
        if let Some(&Entry::Vacant(next)) = self.entries.get(index) {
            self.entries[index] = Entry::Object(object);
            self.first_vacant = next;
        } else {
            self.entries.try_reserve(1).or(Err(AllocError::OutOfMemory))?;
            self.entries.push(Entry::Object(object));
            self.first_vacant = self.entries.len();
        }
        self.occupied += 1;
        Ok(index)
    }

    fn remove(&mut self, index: usize) {
        self.entries[index] = Entry::Vacant(self.first_vacant);
        self.first_vacant = index;
        self.occupied -= 1;
    }

    /// Once most entries are vacant, drops those at the end and has the lowest reused first.
    pub(super) fn compact(&mut self) {
        if self.entries.len() <= 4 * self.occupied + 64 {
            return;
        }
        let last = self.entries.iter().rposition(|entry| matches!(entry, Entry::Object(_)));
        self.entries.truncate(last.map_or(0, |last| last + 1));
        super::cycle::shrink(&mut self.entries, 64);
        self.first_vacant = self.entries.len();
        for (index, entry) in self.entries.iter_mut().enumerate().rev() {
            if let Entry::Vacant(next) = entry {
                (*next, self.first_vacant) = (self.first_vacant, index);
            }
        }
    }

    /// What each entry holds, with null for a vacant one, so that pacing sees the whole cost.
    pub(super) fn objects(&self) -> impl Iterator<Item = *mut u8> {
        self.entries.iter().map(|entry| match entry {
            Entry::Object(object) => object.as_ptr().cast(),
            Entry::Vacant(_) => ptr::null_mut(),
        })
    }

    pub(super) fn forget_all(&mut self) {
        *self = Self { generation: self.generation + 1, ..Self::default() };
    }
}
