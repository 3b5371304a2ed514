//! What keeps any traced value between scopes.

use super::root::Root;
use super::scope::{Scope, or_panic};
use crate::gc::object::Sealed;
use crate::gc::{AllocError, Gc, ObjectHeader};
use crate::trace::leaves::leaves;
use crate::trace::{Downcast, Pointers, Rebrand, Trace, Tracer};
use core::fmt;
use core::mem::{self, ManuallyDrop};
use core::ptr::{self, NonNull};

/// Keeps a traced value between scopes, and with it all that it points at.
///
/// `T` is the value's type with `'static` for its brand. A value with at most one pointer, and none in
/// a cell or a collection, stays in the handle and is dropped with it. Any other moves to an object,
/// which a collection drops. Otherwise it behaves as a [`Root`] does.
///
/// ```
/// use abi_core::gc::Rooted;
/// use abi_core::{Gc, Heap, Trace};
///
/// #[derive(Trace)]
/// enum Value<'gc> {
///     Number(f64),
///     Text(Gc<'gc, str>),
/// }
///
/// let mut heap = Heap::new();
/// let value: Rooted<Value<'static>> = heap.enter(|cx| cx.root_value(Value::Text(cx.alloc_str("x"))));
/// heap.collect();
/// assert_eq!(heap.stats().objects, 1);
/// heap.enter(|cx| assert!(matches!(value.get(cx), Value::Text(text) if &**text == "x")));
/// ```
pub struct Rooted<T> {
    /// Holds the one object that `value` points at, or a dangling address for none. Without `value`,
    /// it holds an object that is a `T`.
    root: Root<T>,
    /// No code sees it under the brand `'static` but its destructor, which follows no pointer.
    value: Option<T>,
}

impl<'gc> Scope<'gc> {
    /// Keeps a value until the handle is dropped.
    #[inline]
    #[track_caller]
    pub fn root_value<T>(self, value: T) -> Rooted<T::Output>
    where
        T: Trace<'gc> + Rebrand<'static, Output: Sized> + 'gc,
    {
        or_panic(self.try_root_value(value))
    }

    /// Keeps a value until the handle is dropped.
    ///
    /// # Errors
    ///
    /// As [`try_root`](Self::try_root), and as [`try_alloc`](Self::try_alloc) if it needs an object.
    #[inline]
    pub fn try_root_value<T>(self, value: T) -> Result<Rooted<T::Output>, AllocError>
    where
        T: Trace<'gc> + Rebrand<'static, Output: Sized> + 'gc,
    {
        if const { T::MUTATION.is_never() } {
            let mut census = Census { last: NonNull::dangling(), count: 0 };
            value.trace(&mut census);
            if census.count <= 1 {
                let root = Root::new(self.collector, census.last.as_ptr())?;
                // SAFETY: by `Rebrand`, the two types differ only in the brand.
                let value = unsafe { mem::transmute_copy(&ManuallyDrop::new(value)) };
                return Ok(Rooted { root, value: Some(value) });
            }
        }
        let root = Root::new(self.collector, Gc::as_raw(self.try_alloc(value)?).as_ptr())?;
        Ok(Rooted { root, value: None })
    }
}

/// Counts the pointers of a value.
struct Census {
    last: NonNull<ObjectHeader>,
    count: usize,
}

// SAFETY: it is applied only to a value that its maker owns, and that shares no pointer with another.
unsafe impl Tracer for Census {
    #[inline]
    unsafe fn visit(&mut self, slot: *const *mut u8) {
        // SAFETY: `slot` is readable during this call, as `visit` requires.
        if let Some(object) = NonNull::new(unsafe { slot.read_unaligned() }) {
            (self.last, self.count) = (object.cast(), self.count + 1);
        }
    }
}

impl<T> Rooted<T> {
    /// The value, under the brand of `cx`. To change it, keep it in a `Cell` or a `RefCell`.
    ///
    /// # Panics
    ///
    /// As [`Root::get`] does.
    #[inline]
    #[track_caller]
    pub fn get<'a, 'gc: 'a>(&'a self, cx: Scope<'gc>) -> &'a T::Output
    where
        T: Rebrand<'gc, Output: Sized>,
    {
        match self.try_get(cx) {
            Some(value) => value,
            None => self.root.refuse(cx),
        }
    }

    /// The value, or `None` where [`get`](Self::get) would panic.
    #[inline]
    #[must_use]
    pub fn try_get<'a, 'gc: 'a>(&'a self, cx: Scope<'gc>) -> Option<&'a T::Output>
    where
        T: Rebrand<'gc, Output: Sized>,
    {
        let object = self.root.object_in(cx)?;
        let value = match &self.value {
            Some(value) => ptr::from_ref(value),
            // SAFETY: without `value`, the root holds an object that is a `T`.
            None => unsafe { T::value(object) },
        };
        // SAFETY: the root has kept all that the value points at alive in the heap of `cx`, and only
        // the brand differs. The borrow outlasts neither this handle nor the scope.
        Some(unsafe { &*value.cast() })
    }
}

/// Only for `Copy`, since a `clone` would see pointers that may have been freed.
impl<T: Copy> Clone for Rooted<T> {
    fn clone(&self) -> Self {
        Self { root: self.root.clone(), value: self.value }
    }
}

impl<T> fmt::Debug for Rooted<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rooted").finish_non_exhaustive()
    }
}

// The table of roots marks what the value points at.
leaves!([T: 'static] Rooted<T>);
