//! A hash map whose storage counts as part of a heap.

use super::scope::{Scope, or_panic};
use crate::Trace;
use crate::gc::{AllocError, Charge};
use core::borrow::Borrow;
use core::hash::{BuildHasher, Hash};
use core::ops::Deref;
use core::{fmt, mem};
use std::collections::{HashMap, hash_map};
use std::hash::RandomState;

/// A `HashMap` whose table counts against the heap's limit, and towards its next collection.
///
/// It is a value, as a [`GcVec`](super::GcVec) is, and derefs to a `HashMap` for reading. While it
/// grows, both the old table and the new one count.
///
/// ```
/// use abi_core::Heap;
/// use abi_core::gc::{GcMap, GcRefCell};
///
/// Heap::new().enter(|cx| {
///     let fields = cx.alloc(GcRefCell::new(GcMap::new()));
///     fields.borrow_mut(cx, fields).insert(cx, cx.alloc_str("seats"), 40_u32);
///     assert_eq!(fields.borrow().get("seats"), Some(&40));
/// });
/// ```
#[derive(Trace)]
pub struct GcMap<K, V, #[trace(skip)] S = RandomState> {
    entries: HashMap<K, V, S>,
    charge: Charge,
}

impl<K, V> GcMap<K, V> {
    /// An empty map, which takes no memory.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }
}

impl<K, V, S> GcMap<K, V, S> {
    /// An empty map that hashes with `hasher`.
    pub fn with_hasher(hasher: S) -> Self {
        Self { entries: HashMap::with_hasher(hasher), charge: Charge::default() }
    }

    /// The entries, with values that can be changed.
    pub fn iter_mut(&mut self) -> hash_map::IterMut<'_, K, V> {
        self.entries.iter_mut()
    }

    /// Drops the entries that `keep` rejects.
    pub fn retain(&mut self, keep: impl FnMut(&K, &mut V) -> bool) {
        self.entries.retain(keep);
    }

    /// Drops every entry. The table stays, and still counts.
    pub fn clear(&mut self) {
        self.entries.clear();
    }

    /// The size of a table with room for `capacity`: a power of two of buckets, at most seven eighths
    /// full, each with a control byte, and a group of control bytes more.
    fn table_bytes(capacity: usize) -> Option<usize> {
        let entry = size_of::<(K, V)>();
        let fewest = if entry < 4 { 16 } else { 4 };
        let buckets = capacity.checked_mul(8)?.div_ceil(7).checked_next_power_of_two()?;
        buckets.max(fewest).checked_mul(entry + 1)?.checked_add(32)
    }
}

impl<K: Eq + Hash, V, S: BuildHasher + Clone> GcMap<K, V, S> {
    /// Makes room for `additional` more entries.
    #[track_caller]
    pub fn reserve(&mut self, cx: Scope<'_>, additional: usize) {
        or_panic(self.try_reserve(cx, additional));
    }

    /// Makes room for `additional` more entries.
    ///
    /// # Errors
    ///
    /// If the size overflows, or the limit or the system leaves no room, which makes a collection
    /// due. The map is unchanged.
    #[inline]
    pub fn try_reserve(&mut self, cx: Scope<'_>, additional: usize) -> Result<(), AllocError> {
        if additional <= self.capacity() - self.len() {
            return Ok(());
        }
        // Removals use up capacity too, so the table that follows may be no larger.
        self.rebuild(cx, self.len().saturating_add(additional.max(self.len() / 2)))
    }

    /// Moves the entries to the smallest table that holds them, if there is room for it meanwhile.
    pub fn shrink_to_fit(&mut self, cx: Scope<'_>) {
        if self.is_empty() {
            *self = Self::with_hasher(self.hasher().clone());
        } else if Self::table_bytes(self.len()) < Some(self.charge.bytes()) {
            _ = self.rebuild(cx, self.len());
        }
    }

    /// The map is never left to grow by itself, since only then is the size known beforehand.
    #[cold]
    fn rebuild(&mut self, cx: Scope<'_>, capacity: usize) -> Result<(), AllocError> {
        let bytes = Self::table_bytes(capacity).ok_or(AllocError::TooLarge)?;
        let mut new = Self::with_hasher(self.hasher().clone());
        new.charge.cover(cx.collector, bytes, || new.entries.try_reserve(capacity))?;
        let old = mem::replace(self, new);
        self.entries.extend(old.entries);
        Ok(())
    }

    /// Sets the value of `key`, and returns the one that it had.
    #[inline]
    #[track_caller]
    pub fn insert(&mut self, cx: Scope<'_>, key: K, value: V) -> Option<V> {
        or_panic(self.try_insert(cx, key, value))
    }

    /// Sets the value of `key`, and returns the one that it had.
    ///
    /// # Errors
    ///
    /// As [`try_reserve`](Self::try_reserve), and only for a new key.
    #[inline]
    pub fn try_insert(&mut self, cx: Scope<'_>, key: K, value: V) -> Result<Option<V>, AllocError> {
        if self.len() == self.capacity() {
            if let Some(old) = self.entries.get_mut(&key) {
                return Ok(Some(mem::replace(old, value)));
            }
            self.try_reserve(cx, 1)?;
        }
        Ok(self.entries.insert(key, value))
    }

    /// The value of `key`, to change it.
    #[inline]
    pub fn get_mut<Q: Eq + Hash + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
    {
        self.entries.get_mut(key)
    }

    /// Takes the value of `key`.
    #[inline]
    pub fn remove<Q: Eq + Hash + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        self.entries.remove(key)
    }
}

impl<K, V, S: Default> Default for GcMap<K, V, S> {
    fn default() -> Self {
        Self::with_hasher(S::default())
    }
}

impl<K, V, S> Deref for GcMap<K, V, S> {
    type Target = HashMap<K, V, S>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.entries
    }
}

impl<'a, K, V, S> IntoIterator for &'a GcMap<K, V, S> {
    type Item = (&'a K, &'a V);
    type IntoIter = hash_map::Iter<'a, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<K: fmt::Debug, V: fmt::Debug, S> fmt::Debug for GcMap<K, V, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.entries.fmt(f)
    }
}
