//! A map that forgets the keys which nothing else reaches.

use super::entry::{Invariant, handle, key_of, value_of};
use super::scope::{Scope, or_panic};
use crate::gc::collect::bond::{Bond, Role, Table};
use crate::gc::collect::weak::Target;
use crate::gc::{AllocError, Gc};
use crate::trace::Trace;
use core::marker::PhantomData;

/// A map from objects, by identity, to values. Each entry is an [`Ephemeron`](super::Ephemeron): the
/// collection that finds its key unreachable removes it, even if the value points at the key.
///
/// It is one word, and copies refer to the same map, which needs no cell around it. All its memory
/// counts against the heap's limit.
///
/// ```
/// use abi_core::gc::WeakMap;
/// use abi_core::Heap;
///
/// let mut heap = Heap::new();
/// let (seats, kept) = heap.enter(|cx| {
///     let (seats, bus, tram) = (WeakMap::new(cx), cx.alloc_str("bus"), cx.alloc_str("tram"));
///     seats.insert(cx, bus, 40_u32);
///     seats.insert(cx, tram, 90);
///     (cx.root_value(seats), cx.root(bus))
/// });
/// heap.collect();
/// heap.enter(|cx| {
///     assert_eq!(seats.get(cx).len(), 1);
///     assert_eq!(seats.get(cx).get(kept.get(cx)), Some(&40));
/// });
/// ```
#[repr(transparent)]
pub struct WeakMap<'gc, K: ?Sized, V> {
    /// Every entry has these types, and the hash of its key's address.
    owner: Gc<'gc, Table>,
    types: (Invariant<K>, Invariant<V>),
}

handle!(WeakMap<K, V>);

impl<'gc, K: ?Sized, V: Trace<'gc> + 'gc> WeakMap<'gc, K, V> {
    /// Allocates an empty map.
    #[must_use]
    #[track_caller]
    pub fn new(cx: Scope<'gc>) -> Self {
        or_panic(Self::try_new(cx))
    }

    /// Allocates an empty map.
    ///
    /// # Errors
    ///
    /// As [`Scope::try_alloc`].
    pub fn try_new(cx: Scope<'gc>) -> Result<Self, AllocError> {
        Ok(Self { owner: cx.try_alloc(Table::default())?, types: (PhantomData, PhantomData) })
    }

    /// The number of entries, with those whose keys no collection has yet found unreachable.
    #[must_use]
    pub fn len(self) -> usize {
        self.owner.len()
    }

    /// Whether it has no entries.
    #[must_use]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline]
    fn find(self, key: Gc<'gc, K>) -> Option<Target> {
        // SAFETY: every entry has such a key.
        self.owner.candidates(hash(key)).find(|&entry| Gc::ptr_eq(unsafe { key_of(entry) }, key))
    }

    /// The value of `key`. The reference stays valid if the entry is replaced or removed.
    #[inline]
    #[must_use]
    pub fn get(self, key: Gc<'gc, K>) -> Option<&'gc V> {
        // SAFETY: every entry has such a value.
        self.find(key).map(|entry| unsafe { value_of(entry) })
    }

    /// Sets the value of `key`, which allocates an object, and returns the value that it had.
    #[track_caller]
    pub fn insert(self, cx: Scope<'gc>, key: Gc<'gc, K>, value: V) -> Option<&'gc V> {
        or_panic(self.try_insert(cx, key, value))
    }

    /// Sets the value of `key`, which allocates an object, and returns the value that it had.
    ///
    /// # Errors
    ///
    /// As [`Scope::try_alloc`]. The map is unchanged.
    pub fn try_insert(
        self,
        cx: Scope<'gc>,
        key: Gc<'gc, K>,
        value: V,
    ) -> Result<Option<&'gc V>, AllocError> {
        let old = self.find(key);
        if old.is_none() {
            self.owner.reserve(cx.collector)?;
        }
        let bond = Bond::new(Gc::as_raw(self.owner), Role::Indexed, Gc::as_raw(key), hash(key));
        // SAFETY: both are objects of `cx`, and the table has room and gets the new entry at once. No
        // other code has run since `old` was found in it.
        unsafe {
            self.owner.insert(cx.try_entry(bond, value)?);
            Ok(old.map(|old| self.take(old)))
        }
    }

    /// Removes `key`, and returns the value that it had. A later collection drops that value.
    pub fn remove(self, key: Gc<'gc, K>) -> Option<&'gc V> {
        // SAFETY: the entry was just found in the table.
        self.find(key).map(|entry| unsafe { self.take(entry) })
    }

    /// # Safety
    ///
    /// `entry` is in the table.
    unsafe fn take(self, entry: Target) -> &'gc V {
        // SAFETY: it is there, as this function requires, and so has such a value.
        unsafe {
            self.owner.remove(entry);
            value_of(entry)
        }
    }

    /// The entries as they are now, in no order. The map may change meanwhile.
    pub fn iter(self) -> impl ExactSizeIterator<Item = (Gc<'gc, K>, &'gc V)> {
        // SAFETY: every entry has these types, and outlasts the frames that can hold the iterator.
        self.owner.entries().into_iter().map(|entry| unsafe { (key_of(entry), value_of(entry)) })
    }
}

#[inline]
fn hash<K: ?Sized>(key: Gc<'_, K>) -> u32 {
    ((Gc::as_raw(key).addr().get() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
}
