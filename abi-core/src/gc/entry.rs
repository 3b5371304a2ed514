//! What ephemerons, weak maps, intern tables and finalization queues are made of.

use super::scope::Scope;
use crate::Trace;
use crate::gc::collect::bond::Bond;
use crate::gc::collect::weak::Target;
use crate::gc::{AllocError, Gc};
use core::marker::PhantomData;

#[derive(Trace)]
#[repr(C)]
struct Entry<V> {
    bond: Bond,
    value: V,
}

/// Keeps a handle from being seen with other types than it was made with.
pub(super) type Invariant<T> = PhantomData<*mut T>;

impl<'gc> Scope<'gc> {
    /// Allocates an entry, which the collector watches from now on.
    ///
    /// # Safety
    ///
    /// The bond's owner and key are objects of this scope, and its role fits the owner's type. Unless
    /// it is guarding, the entry is linked to its owner before any other code runs.
    #[inline]
    pub(super) unsafe fn try_entry<V: Trace<'gc> + 'gc>(
        self,
        bond: Bond,
        value: V,
    ) -> Result<Target, AllocError> {
        // A failure drops the value, whose destructor must not find the list borrowed.
        let list = &self.collector.weak_cells;
        list.borrow_mut().try_reserve(1).or(Err(AllocError::OutOfMemory))?;
        let entry = Gc::as_raw(self.try_alloc(Entry { bond, value })?);
        list.borrow_mut().push(entry);
        Ok(entry)
    }
}

/// # Safety
///
/// `entry` is an entry with a key of type `K`, in the heap of `'gc`.
#[inline]
pub(super) unsafe fn key_of<'gc, K: ?Sized>(entry: Target) -> Gc<'gc, K> {
    // SAFETY: the entry keeps its key alive, and this function requires the type.
    unsafe { Gc::from_raw(Bond::of(entry).key) }
}

/// # Safety
///
/// `entry` is an entry with a value of type `V`, in the heap of `'gc`.
#[inline]
pub(super) unsafe fn value_of<'gc, V>(entry: Target) -> &'gc V {
    // SAFETY: as this function requires. Like any object that a frame has reached, it outlasts the frame.
    &Gc::get_ref(unsafe { Gc::<Entry<V>>::from_raw(entry) }).value
}

/// Implements the traits for a handle whose only field with a size is `owner`, a `Gc`.
macro_rules! handle {
    ($name:ident<$key:ident $(, $value:ident)?>) => {
        const _: () = {
            use crate::trace::{Downcast, Mutation, Pointers, Rebrand, Trace, Tracer};

            // SAFETY: the handle is transparent over one `Gc`. The bounds keep other brands out.
            unsafe impl<'gc, $key: Trace<'gc> + ?Sized $(, $value: Trace<'gc>)?> Trace<'gc>
                for $name<'gc, $key $(, $value)?>
            {
                const POINTERS: Pointers = Pointers::SLOT;
                const MUTATION: Mutation = Mutation::NEVER;

                #[inline(always)]
                fn trace<T0: Tracer>(&self, tracer: &mut T0) {
                    self.owner.trace(tracer);
                }
            }

            // SAFETY: the brand changes here and in the parameters, and nothing else does.
            unsafe impl<'new, $key: Rebrand<'new> + ?Sized $(, $value: Rebrand<'new, Output: Sized>)?>
                Rebrand<'new> for $name<'_, $key $(, $value)?>
            {
                type Output = $name<'new, $key::Output $(, $value::Output)?>;
            }

            // SAFETY: `Trace` fixes the brand, and requires the parameters to be traced.
            unsafe impl<$key: Downcast + ?Sized $(, $value: Downcast)?> Downcast
                for $name<'_, $key $(, $value)?>
            {
            }

            impl<$key: ?Sized $(, $value)?> Clone for $name<'_, $key $(, $value)?> {
                fn clone(&self) -> Self {
                    *self
                }
            }

            impl<$key: ?Sized $(, $value)?> Copy for $name<'_, $key $(, $value)?> {}

            impl<$key: ?Sized $(, $value)?> core::fmt::Debug for $name<'_, $key $(, $value)?> {
                fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                    f.debug_struct(stringify!($name)).field("len", &self.owner.len()).finish()
                }
            }
        };
    };
}
pub(super) use handle;
