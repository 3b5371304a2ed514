//! Closures that hold collected pointers.

use super::scope::{Scope, or_panic};
use crate::Trace;
use crate::gc::{AllocError, Gc};
use crate::trace::private::fields;
use crate::trace::{Downcast, Mutation, Pointers, Rebrand, Tracer};
use core::fmt;
use core::marker::PhantomData;
use core::mem::offset_of;

/// A collected closure from `&A` to `R`. It is `Copy`, and two words long. [`Scope::alloc_fn`] makes one.
pub struct GcFn<'gc, A: ?Sized, R> {
    /// Holds the `Closure` that `call` was made for.
    object: Gc<'gc, ()>,
    call: unsafe fn(Gc<'gc, ()>, Scope<'gc>, &A) -> R,
    /// Invariant, as in `Gc`.
    signature: PhantomData<(*mut A, *mut R)>,
}

#[derive(Trace)]
struct Closure<C, #[trace(skip)] F> {
    captures: C,
    #[trace(skip)]
    code: F,
}

impl<'gc> Scope<'gc> {
    /// Moves a closure into the heap. Nothing can look into a Rust closure, so `code` is `'static`,
    /// and gets its `Gc`s from `captures` at each call.
    ///
    /// ```
    /// abi_core::Heap::new().enter(|cx| {
    ///     let greet = cx.alloc_fn(cx.alloc_str("Hello"), |cx, greeting, name: &str| {
    ///         cx.alloc_str(&format!("{greeting}, {name}"))
    ///     });
    ///     assert_eq!(&*greet.call(cx, "Depot"), "Hello, Depot");
    /// });
    /// ```
    #[track_caller]
    pub fn alloc_fn<C: Trace<'gc> + 'gc, A: Trace<'gc> + ?Sized, R: Trace<'gc>>(
        self,
        captures: C,
        code: impl Fn(Self, &C, &A) -> R + 'static,
    ) -> GcFn<'gc, A, R> {
        or_panic(self.try_alloc_fn(captures, code))
    }

    /// Moves a closure into the heap.
    ///
    /// # Errors
    ///
    /// As [`try_alloc`](Self::try_alloc).
    pub fn try_alloc_fn<C: Trace<'gc> + 'gc, A: Trace<'gc> + ?Sized, R: Trace<'gc>>(
        self,
        captures: C,
        code: impl Fn(Self, &C, &A) -> R + 'static,
    ) -> Result<GcFn<'gc, A, R>, AllocError> {
        self.try_alloc(Closure { captures, code }).map(GcFn::of)
    }
}

impl<'gc, A: ?Sized, R> GcFn<'gc, A, R> {
    fn of<C: 'gc, F: Fn(Scope<'gc>, &C, &A) -> R + 'static>(
        closure: Gc<'gc, Closure<C, F>>,
    ) -> Self {
        Self {
            object: Gc::erase(closure),
            call: |object, cx, argument| {
                // SAFETY: the object must hold this type, and `GcFn::call` passes only the one above.
                let closure = unsafe { Gc::<Closure<C, F>>::from_raw(Gc::as_raw(object)) };
                (closure.code)(cx, &closure.captures, argument)
            },
            signature: PhantomData,
        }
    }

    /// Runs the closure.
    #[inline]
    pub fn call(self, cx: Scope<'gc>, argument: &A) -> R {
        // SAFETY: the function needs the object that it was made with, and the two never part.
        unsafe { (self.call)(self.object, cx, argument) }
    }

    /// The closure's object without a type, which gives its identity.
    #[inline]
    #[must_use]
    pub fn erase(self) -> Gc<'gc, ()> {
        self.object
    }
}

// SAFETY: the object is the only slot, and there is no destructor. The bounds keep other brands and
// short borrows out of the signature.
unsafe impl<'gc, A: Trace<'gc> + ?Sized, R: Trace<'gc>> Trace<'gc> for GcFn<'gc, A, R> {
    const POINTERS: Pointers = fields(&[(offset_of!(Self, object), Pointers::SLOT)]);
    const MUTATION: Mutation = Mutation::NEVER;

    #[inline]
    fn trace<V: Tracer>(&self, tracer: &mut V) {
        self.object.trace(tracer);
    }
}

// SAFETY: the brand changes here and in the signature. The code was checked for a brand that it knew
// nothing about, so it is right for any other.
unsafe impl<'new, A: Rebrand<'new> + ?Sized, R: Rebrand<'new, Output: Sized>> Rebrand<'new>
    for GcFn<'_, A, R>
{
    type Output = GcFn<'new, A::Output, R::Output>;
}

// SAFETY: `Trace` fixes the brand, and requires the signature to be traced.
unsafe impl<A: Downcast + ?Sized, R: Downcast> Downcast for GcFn<'_, A, R> {}

impl<A: ?Sized, R> Clone for GcFn<'_, A, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<A: ?Sized, R> Copy for GcFn<'_, A, R> {}

impl<A: ?Sized, R> fmt::Debug for GcFn<'_, A, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GcFn({:p})", self.object)
    }
}
