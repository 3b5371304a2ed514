//! A value that lives for as long as its key.

use super::entry::{Invariant, handle, key_of, value_of};
use super::scope::{Scope, or_panic};
use crate::gc::collect::bond::{Bond, Chain, Role};
use crate::gc::{AllocError, Gc};
use crate::trace::Trace;
use core::marker::PhantomData;

/// Holds a value for as long as its key can be reached by some other way than through that value.
///
/// It is one word, and `Copy`. The collection that finds the key unreachable empties it, before any
/// destructor runs.
///
/// ```
/// use abi_core::Heap;
/// use abi_core::gc::Ephemeron;
///
/// let mut heap = Heap::new();
/// let (key, note) = heap.enter(|cx| {
///     let key = cx.alloc_str("Depot");
///     (cx.root(key), cx.root_value(Ephemeron::new(cx, key, (key, 40_u32))))
/// });
/// heap.collect();
/// heap.enter(|cx| assert_eq!(note.get(cx).value().unwrap().1, 40));
/// drop(key);
/// heap.collect();
/// heap.enter(|cx| assert!(note.get(cx).key().is_none()));
/// ```
#[repr(transparent)]
pub struct Ephemeron<'gc, K: ?Sized, V> {
    owner: Gc<'gc, Chain>,
    types: (Invariant<K>, Invariant<V>),
}

handle!(Ephemeron<K, V>);

impl<'gc, K: ?Sized, V: Trace<'gc> + 'gc> Ephemeron<'gc, K, V> {
    /// Ties `value` to `key`, which allocates two objects.
    #[track_caller]
    pub fn new(cx: Scope<'gc>, key: Gc<'gc, K>, value: V) -> Self {
        or_panic(Self::try_new(cx, key, value))
    }

    /// Ties `value` to `key`, which allocates two objects.
    ///
    /// # Errors
    ///
    /// As [`Scope::try_alloc`].
    pub fn try_new(cx: Scope<'gc>, key: Gc<'gc, K>, value: V) -> Result<Self, AllocError> {
        let owner = cx.try_alloc(Chain::default())?;
        let bond = Bond::new(Gc::as_raw(owner), Role::Lone, Gc::as_raw(key), 0);
        // SAFETY: both are objects of `cx`, the owner is a chain, and it gets the new entry at once.
        unsafe { owner.push(cx.try_entry(bond, value)?) };
        Ok(Self { owner, types: (PhantomData, PhantomData) })
    }

    /// The key, unless it has been collected.
    #[inline]
    #[must_use]
    pub fn key(self) -> Option<Gc<'gc, K>> {
        // SAFETY: `try_new` made the entry with these types.
        self.owner.first().map(|entry| unsafe { key_of(entry) })
    }

    /// The value, unless the key has been collected.
    #[inline]
    #[must_use]
    pub fn value(self) -> Option<&'gc V> {
        // SAFETY: `try_new` made the entry with these types.
        self.owner.first().map(|entry| unsafe { value_of(entry) })
    }
}
