//! Entries that live for as long as both their owner and their key do, and the owners.
//!
//! An entry is an ordinary object that holds its key and its value, and never changes them. It is
//! younger than its owner, which hides it from the marker. So an older object gains no traced
//! pointer, and a partial collection need look only at the entries that it may free.

use super::charge::Charge;
use super::collector::Collector;
use super::error::AllocError;
use super::mark::type_of;
use super::weak::Target;
use crate::gc::object::{HEADER_SIZE, Sealed};
use crate::gc::space::Space;
use crate::trace::leaves::leaves;
use crate::trace::{Downcast, Mutation, Pointers, Rebrand, Trace, Tracer, private};
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::iter;
use core::mem::{self, offset_of};

/// A pointer to an entry that the marker does not see.
pub(crate) type Link = Cell<Option<Target>>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// The one entry of a [`Chain`].
    Lone,
    /// In a [`Table`].
    Indexed,
    /// Joins a [`Chain`] when its key becomes unreachable.
    Guarding,
    /// Has joined it, and holds its key for as long as the chain lives.
    Queued,
    /// Its owner has let go of it, and may be freed.
    Detached,
}

/// The start of an entry's value.
pub(crate) struct Bond {
    pub(crate) key: Target,
    pub(super) owner: Target,
    /// The entry that follows in a chain or a bucket.
    next: Link,
    /// During marking, the next entry that waits for the same object.
    pub(super) also_waiting: Link,
    pub(crate) hash: u32,
    pub(super) role: Cell<Role>,
    /// Whether the latest marking could reach the key only for the sake of finalization.
    pub(super) is_doomed: Cell<bool>,
}

// SAFETY: the key is the one slot, and never changes. The rest are left out on purpose: `settle` clears
// each link before its entry is freed, and the owner is not read once it may be.
unsafe impl Trace<'_> for Bond {
    const POINTERS: Pointers = private::fields(&[(offset_of!(Self, key), Pointers::SLOT)]);
    const MUTATION: Mutation = Mutation::NEVER;

    #[inline]
    fn trace<V: Tracer>(&self, tracer: &mut V) {
        // SAFETY: the key is an object that this slot keeps alive.
        unsafe { tracer.visit((&raw const self.key).cast()) }
    }
}

impl Bond {
    pub(crate) fn new(owner: Target, role: Role, key: Target, hash: u32) -> Self {
        let (next, also_waiting, is_doomed) = Default::default();
        Self { key, owner, next, also_waiting, hash, role: Cell::new(role), is_doomed }
    }

    /// # Safety
    ///
    /// `entry` is an entry, and stays allocated for `'a`.
    #[inline]
    pub(crate) unsafe fn of<'a>(entry: Target) -> &'a Self {
        // SAFETY: the bond is the start of the value, which follows the header at the type's alignment.
        unsafe {
            let below_alignment = type_of(entry).align_bytes as usize - 1;
            entry.byte_add((HEADER_SIZE + below_alignment) & !below_alignment).cast().as_ref()
        }
    }

    /// Returns the entry that followed.
    fn detach(&self) -> Option<Target> {
        self.role.set(Role::Detached);
        self.next.take()
    }
}

/// After marking, takes a dead entry from its owner, or queues a doomed one. Says whether the entry
/// needs no more watching.
///
/// # Safety
///
/// `entry` is an entry that was still watched, and nothing has been freed since the marking.
pub(super) unsafe fn settle(entry: Target, space: &Space) -> bool {
    // SAFETY: the entry is allocated, as this function requires.
    let bond = unsafe { Bond::of(entry) };
    let (role, owner) = (bond.role.get(), bond.owner);
    if role == Role::Detached || space.is_white(owner) {
        return true;
    }
    let is_dead = space.is_white(entry);
    // SAFETY: the owner is alive, and the role tells its type.
    unsafe {
        match role {
            Role::Lone if is_dead => _ = (*Chain::value(owner)).pop(),
            Role::Indexed if is_dead => (*Table::value(owner)).remove(entry),
            Role::Guarding if bond.is_doomed.get() => {
                bond.role.set(Role::Queued);
                (*Chain::value(owner)).push(entry);
            }
            _ => assert!(!is_dead, "a live queue keeps its entries"),
        }
    }
    is_dead
}

/// Entries, first in and first out. Every link leads to an allocated entry.
#[derive(Default)]
pub(crate) struct Chain {
    first: Link,
    last: Link,
    length: Cell<usize>,
}

impl Chain {
    pub(crate) fn len(&self) -> usize {
        self.length.get()
    }

    #[inline]
    pub(crate) fn first(&self) -> Option<Target> {
        self.first.get()
    }

    /// # Safety
    ///
    /// `entry` is a watched entry of this owner, and is not linked yet.
    #[inline]
    pub(crate) unsafe fn push(&self, entry: Target) {
        match self.last.replace(Some(entry)) {
            // SAFETY: a linked entry is allocated.
            Some(last) => unsafe { Bond::of(last) }.next.set(Some(entry)),
            None => self.first.set(Some(entry)),
        }
        self.length.update(|length| length + 1);
    }

    pub(crate) fn pop(&self) -> Option<Target> {
        let entry = self.first.get()?;
        // SAFETY: a linked entry is allocated.
        self.first.set(unsafe { Bond::of(entry) }.detach());
        self.last.set(self.last.get().filter(|&last| last != entry));
        self.length.update(|length| length - 1);
        Some(entry)
    }
}

/// Entries by hash. Every link leads to an allocated entry.
///
/// Nothing here is borrowed while a program's code runs, so a collection may always prune it.
#[derive(Default)]
pub(crate) struct Table {
    /// None, or a power of two.
    buckets: RefCell<Vec<Link>>,
    charge: RefCell<Charge>,
    length: Cell<usize>,
}

leaves!(Chain, Table);

const FEWEST_BUCKETS: usize = 8;

impl Table {
    pub(crate) fn len(&self) -> usize {
        self.length.get()
    }

    /// The entries that have this hash. Each link is read only when the next entry is asked for.
    #[inline]
    pub(crate) fn candidates(&self, hash: u32) -> impl Iterator<Item = Target> {
        let mut last = None;
        let entries = iter::from_fn(move || {
            last = match last {
                // SAFETY: the entry was linked when this frame ran, so it outlasts the frame.
                Some(last) => unsafe { Bond::of(last) }.next.get(),
                None => bucket(&self.buckets.borrow(), hash)?.get(),
            };
            last
        });
        // SAFETY: a linked entry is allocated.
        entries.filter(move |&entry| unsafe { Bond::of(entry) }.hash == hash)
    }

    pub(crate) fn entries(&self) -> Vec<Target> {
        // SAFETY: a linked entry is allocated.
        let next = |&entry: &Target| unsafe { Bond::of(entry) }.next.get();
        self.buckets.borrow().iter().flat_map(|first| iter::successors(first.get(), next)).collect()
    }

    /// Makes room for one more entry.
    #[inline]
    pub(crate) fn reserve(&self, heap: &Collector) -> Result<(), AllocError> {
        let count = self.buckets.borrow().len();
        if self.len() < count {
            return Ok(());
        }
        let count = FEWEST_BUCKETS.max(2 * count);
        let rehash = || self.rehash(count).ok_or(());
        self.charge.borrow_mut().cover(heap, count * size_of::<Link>(), rehash)
    }

    /// # Safety
    ///
    /// `entry` is a watched entry of this owner, and is not linked yet. `reserve` has made room.
    #[inline]
    pub(crate) unsafe fn insert(&self, entry: Target) {
        // SAFETY: as this function requires.
        unsafe { link(&self.buckets.borrow(), entry) };
        self.length.update(|length| length + 1);
    }

    /// # Safety
    ///
    /// `entry` is in this table.
    pub(crate) unsafe fn remove(&self, entry: Target) {
        let buckets = self.buckets.borrow();
        // SAFETY: this entry and those before it are linked, and so allocated.
        unsafe {
            let bond = Bond::of(entry);
            let mut place = bucket(&buckets, bond.hash).expect("the table has an entry");
            while let Some(other) = place.get().filter(|&other| other != entry) {
                place = &Bond::of(other).next;
            }
            place.set(bond.detach());
        }
        self.length.update(|length| length - 1);
        let count = buckets.len() / 4;
        drop(buckets);
        if count >= FEWEST_BUCKETS.max(4 * self.len()) && self.rehash(count).is_some() {
            self.charge.borrow_mut().shrink_to(count * size_of::<Link>());
        }
    }

    /// Returns `None`, and changes nothing, if there is no memory.
    #[cold]
    fn rehash(&self, count: usize) -> Option<()> {
        let mut new = Vec::new();
        new.try_reserve_exact(count).ok()?;
        new.resize(count, Link::default());
        let mut buckets = self.buckets.borrow_mut();
        for mut left in mem::replace(&mut *buckets, new).into_iter().map(Cell::into_inner) {
            while let Some(entry) = left {
                // SAFETY: a linked entry is allocated.
                left = unsafe { link(&buckets, entry) };
            }
        }
        Some(())
    }
}

#[inline]
fn bucket(buckets: &[Link], hash: u32) -> Option<&Link> {
    buckets.get(hash as usize & buckets.len().wrapping_sub(1))
}

/// Puts an entry first in its bucket, and returns the one that followed it before.
///
/// # Safety
///
/// The entry is allocated.
#[inline]
unsafe fn link(buckets: &[Link], entry: Target) -> Option<Target> {
    // SAFETY: as this function requires.
    let bond = unsafe { Bond::of(entry) };
    bond.next.replace(bucket(buckets, bond.hash).expect("there are buckets").replace(Some(entry)))
}
