//! A table that finds objects by their values, and keeps none of them alive.

use super::entry::{Invariant, handle, key_of};
use super::scope::{Scope, or_panic};
use crate::gc::collect::bond::{Bond, Role, Table};
use crate::gc::{AllocError, Gc, Payload};
use core::borrow::Borrow;
use core::hash::{BuildHasher, Hash};
use core::marker::PhantomData;
use std::hash::RandomState;
use std::sync::LazyLock;

/// Gives equal values one object, so that [`Gc::ptr_eq`] can compare them. The collection that finds
/// an object unreachable removes it.
///
/// It is one word, and copies refer to the same table, which needs no cell around it. All its memory
/// counts against the heap's limit.
///
/// ```
/// use abi_core::gc::Interner;
/// use abi_core::{Gc, Heap};
///
/// let mut heap = Heap::new();
/// let names = heap.enter(|cx| {
///     let names = Interner::new(cx);
///     assert!(Gc::ptr_eq(names.intern_str(cx, "Depot"), names.intern_str(cx, "Depot")));
///     cx.root_value(names)
/// });
/// heap.collect();
/// heap.enter(|cx| assert!(names.get(cx).is_empty()));
/// ```
#[repr(transparent)]
pub struct Interner<'gc, T: ?Sized> {
    /// Every entry has a `T` for its key, and the hash of that value.
    owner: Gc<'gc, Table>,
    types: Invariant<T>,
}

handle!(Interner<T>);

impl<'gc, T: Payload + Eq + Hash + ?Sized> Interner<'gc, T> {
    /// Allocates an empty table.
    #[must_use]
    #[track_caller]
    pub fn new(cx: Scope<'gc>) -> Self {
        or_panic(Self::try_new(cx))
    }

    /// Allocates an empty table.
    ///
    /// # Errors
    ///
    /// As [`Scope::try_alloc`].
    pub fn try_new(cx: Scope<'gc>) -> Result<Self, AllocError> {
        Ok(Self { owner: cx.try_alloc(Table::default())?, types: PhantomData })
    }

    /// The number of objects, with those that no collection has yet found unreachable.
    #[must_use]
    pub fn len(self) -> usize {
        self.owner.len()
    }

    /// Whether it has no objects.
    #[must_use]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The object that equals `value`, if there is one.
    #[must_use]
    pub fn get<Q: Eq + Hash + ?Sized>(self, value: &Q) -> Option<Gc<'gc, T>>
    where
        T: Borrow<Q>,
    {
        self.find(hash(value), value)
    }

    /// The object that equals `object`, which is added if there is none.
    #[track_caller]
    pub fn intern(self, cx: Scope<'gc>, object: Gc<'gc, T>) -> Gc<'gc, T> {
        or_panic(self.try_intern(cx, object))
    }

    /// The object that equals `object`, which is added if there is none.
    ///
    /// # Errors
    ///
    /// As [`Scope::try_alloc`]. The table is unchanged.
    pub fn try_intern(self, cx: Scope<'gc>, object: Gc<'gc, T>) -> Result<Gc<'gc, T>, AllocError> {
        self.find_or_add(cx, &object, || Ok(object))
    }

    #[inline]
    fn find<Q: Eq + ?Sized>(self, hash: u32, value: &Q) -> Option<Gc<'gc, T>>
    where
        T: Borrow<Q>,
    {
        // SAFETY: every entry has such a key.
        let mut objects = self.owner.candidates(hash).map(|entry| unsafe { key_of::<T>(entry) });
        objects.find(|object| T::borrow(object) == value)
    }

    #[inline]
    fn find_or_add(
        self,
        cx: Scope<'gc>,
        value: &T,
        make: impl FnOnce() -> Result<Gc<'gc, T>, AllocError>,
    ) -> Result<Gc<'gc, T>, AllocError> {
        let hash = hash(value);
        if let Some(object) = self.find(hash, value) {
            return Ok(object);
        }
        let object = make()?;
        self.owner.reserve(cx.collector)?;
        let bond = Bond::new(Gc::as_raw(self.owner), Role::Indexed, Gc::as_raw(object), hash);
        // SAFETY: both are objects of `cx`, and the table has room and gets the new entry at once.
        unsafe { self.owner.insert(cx.try_entry(bond, ())?) };
        Ok(object)
    }
}

impl<'gc> Interner<'gc, str> {
    /// The object that holds `text`, which is allocated only if there is none.
    #[track_caller]
    pub fn intern_str(self, cx: Scope<'gc>, text: &str) -> Gc<'gc, str> {
        or_panic(self.try_intern_str(cx, text))
    }

    /// The object that holds `text`, which is allocated only if there is none.
    ///
    /// # Errors
    ///
    /// As [`Scope::try_alloc`]. The table is unchanged.
    pub fn try_intern_str(self, cx: Scope<'gc>, text: &str) -> Result<Gc<'gc, str>, AllocError> {
        self.find_or_add(cx, text, || cx.try_alloc_str(text))
    }
}

/// It has a random key, since a script chooses the values.
fn hash<Q: Hash + ?Sized>(value: &Q) -> u32 {
    static HASHER: LazyLock<RandomState> = LazyLock::new(RandomState::new);
    HASHER.hash_one(value) as u32
}
