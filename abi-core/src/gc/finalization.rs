//! Finalization that may look at its object.

use super::entry::{Invariant, handle, key_of};
use super::scope::{Scope, or_panic};
use crate::gc::collect::bond::{Bond, Chain, Role};
use crate::gc::{AllocError, Gc};
use core::marker::PhantomData;

/// Receives each registered object once it is unreachable, whole and with all that it points at.
///
/// The collector runs no code for this: the program [pops](Self::pop) objects when it likes, and may
/// do anything with them. Until an object is popped and unreachable again, weak pointers and weak
/// tables still have it. A queue that is itself unreachable receives nothing.
///
/// It is one word, and copies refer to the same queue.
///
/// ```
/// use abi_core::gc::FinalizationQueue;
/// use abi_core::Heap;
///
/// let mut heap = Heap::new();
/// let closing = heap.enter(|cx| {
///     let closing = FinalizationQueue::new(cx);
///     closing.register(cx, cx.alloc((cx.alloc_str("timetable.txt"), 3_i32)));
///     cx.root_value(closing)
/// });
/// heap.collect();
/// heap.enter(|cx| {
///     assert_eq!(&*closing.get(cx).pop().unwrap().0, "timetable.txt");
///     assert!(closing.get(cx).pop().is_none());
/// });
/// ```
#[repr(transparent)]
pub struct FinalizationQueue<'gc, T: ?Sized> {
    /// Every entry has a `T` for its key.
    owner: Gc<'gc, Chain>,
    types: Invariant<T>,
}

handle!(FinalizationQueue<T>);

impl<'gc, T: ?Sized> FinalizationQueue<'gc, T> {
    /// Allocates an empty queue.
    #[must_use]
    #[track_caller]
    pub fn new(cx: Scope<'gc>) -> Self {
        or_panic(Self::try_new(cx))
    }

    /// Allocates an empty queue.
    ///
    /// # Errors
    ///
    /// As [`Scope::try_alloc`].
    pub fn try_new(cx: Scope<'gc>) -> Result<Self, AllocError> {
        Ok(Self { owner: cx.try_alloc(Chain::default())?, types: PhantomData })
    }

    /// Has the queue receive `object`, once for each call. This allocates a small object.
    #[track_caller]
    pub fn register(self, cx: Scope<'gc>, object: Gc<'gc, T>) {
        or_panic(self.try_register(cx, object));
    }

    /// Has the queue receive `object`, once for each call. This allocates a small object.
    ///
    /// # Errors
    ///
    /// As [`Scope::try_alloc`].
    pub fn try_register(self, cx: Scope<'gc>, object: Gc<'gc, T>) -> Result<(), AllocError> {
        let bond = Bond::new(Gc::as_raw(self.owner), Role::Guarding, Gc::as_raw(object), 0);
        // SAFETY: both are objects of `cx`, and the owner is a chain.
        unsafe { cx.try_entry(bond, ()) }.map(drop)
    }

    /// Takes the object that has waited longest. Those of one collection come in the order that they
    /// were registered, even if they point at each other.
    pub fn pop(self) -> Option<Gc<'gc, T>> {
        // SAFETY: every entry has such a key.
        self.owner.pop().map(|entry| unsafe { key_of(entry) })
    }

    /// The number of objects that wait to be popped.
    #[must_use]
    pub fn len(self) -> usize {
        self.owner.len()
    }

    /// Whether no object waits.
    #[must_use]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }
}
