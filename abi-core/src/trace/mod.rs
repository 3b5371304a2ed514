//! Where a value keeps its collected pointers.
//!
//! `#[derive(Trace)]` computes two views of the same slots: a table, read with
//! [`pointer_offsets`], and a function, [`Trace::trace`], for slots that have no fixed place.

#[cfg(feature = "alloc")]
mod collections;
mod ffi;
mod inline;
pub(crate) mod leaves;
pub(crate) mod mutation;
#[cfg(feature = "alloc")]
mod nesting;
mod pointers;
#[doc(hidden)]
pub(crate) mod private;
#[cfg(feature = "smallvec")]
mod smallvec;

pub use mutation::Mutation;
pub use pointers::{Pointers, pointer_offsets};

/// A type whose collected pointers can all be found.
///
/// `'gc` is the brand of the heap that those pointers lead into. A type that holds none implements
/// the trait for every `'gc`.
///
/// # Deriving
///
/// ```
/// use abi_core::{Gc, Trace};
/// use std::cell::RefCell;
///
/// #[derive(Trace)]
/// enum Value<'gc> {
///     Number(f64),
///     List(Gc<'gc, RefCell<Vec<Value<'gc>>>>),
///     Native(#[trace(skip)] Box<dyn Fn(f64) -> f64>),
/// }
/// ```
///
/// The derive takes structs and enums, with any `repr` or none. The type may not implement `Drop`;
/// its fields may.
///
/// | Attribute | On | Effect |
/// |---|---|---|
/// | `#[trace(skip)]` | a field | Not traced. Its type must be `'static`. |
/// | `#[trace(skip)]` | a lifetime or type parameter | Must be `'static`, instead of being the brand or implementing `Trace`. |
/// | `#[trace(crate = path)]` | the type | Where this crate is. `#[abi(crate = path)]` serves too. |
///
/// # Safety
///
/// Derive this trait where you can. An implementation by hand promises that:
///
/// - [`trace`](Self::trace) reaches every collected pointer that the value owns, and
///   [`POINTERS`](Self::POINTERS) describes the same slots or is [`Pointers::DYNAMIC`].
/// - `trace` visits the parts of the value where they are, never a temporary clone, because a
///   tracer may come back to them after it returns. It changes nothing and uses no heap or scope.
/// - Every collected pointer in the type carries the brand `'gc`, and the type borrows nothing
///   else that is not `'static`.
/// - The type's destructor neither follows a collected pointer nor stores one anywhere: the object
///   may be gone already.
/// - [`MUTATION`](Self::MUTATION), if it is given, covers every part that holds a pointer. `trace` is
///   then also called while a scope is open and the value is borrowed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not implement `Trace`",
    label = "the collector cannot look inside this type",
    note = "add `#[derive(Trace)]` to the type, or `#[trace(skip)]` to a field that holds no `Gc`"
)]
pub unsafe trait Trace<'gc> {
    /// Where the slots are.
    const POINTERS: Pointers;

    /// How the pointers can change once the value is in a heap.
    const MUTATION: Mutation =
        if Self::POINTERS.is_none() { Mutation::NEVER } else { Mutation::UNKNOWN };

    /// Whether the type is known to hold no pointers without a look at any derived type. `Vec<T>`
    /// asks this instead of `T::POINTERS`, which would depend on itself when `T` holds a `Vec<T>`.
    #[doc(hidden)]
    const __LEAF: bool = false;

    /// Shows each slot to `tracer`. A null slot may be left out.
    fn trace<V: Tracer>(&self, tracer: &mut V);
}

/// Receives the slots of a value from [`Trace::trace`].
///
/// # Safety
///
/// Tracing reads through `Cell` and `RefCell` without borrowing them. So a tracer may be applied
/// only to a value that no live `&mut` points into, and nothing may change that value until the
/// outermost `trace` call returns. Never hand a tracer to safe code that could break this.
pub unsafe trait Tracer {
    /// Receives the address of a slot, which holds null or the address of an object's header.
    ///
    /// A slot in a packed struct is not aligned: read it with
    /// [`read_unaligned`](core::ptr::read_unaligned), as with the slots of [`pointer_offsets`].
    ///
    /// # Safety
    ///
    /// `slot` is readable during the call, and holds null or a live object of the heap being traced.
    unsafe fn visit(&mut self, slot: *const *mut u8);

    /// Hears of a `RefCell` that is mutably borrowed, and says whether the guard must have been
    /// forgotten. If not, the content is left unread.
    #[doc(hidden)]
    #[inline]
    fn __may_read_borrowed(&mut self) -> bool {
        true
    }

    /// Traces the content of a `Box` or a collection, now or later, with bounded recursion.
    ///
    /// # Safety
    ///
    /// `content` stays where it is until the outermost `trace` call returns.
    #[cfg(feature = "alloc")]
    #[doc(hidden)]
    #[inline]
    unsafe fn __descend<'gc, T: Trace<'gc> + ?Sized>(&mut self, content: &T)
    where
        Self: Sized,
    {
        nesting::trace_nested(content, self);
    }
}

/// Gives a traced type another brand: `Stop<'a>` becomes `Stop<'new>`.
///
/// This is how a `Root<Stop<'static>>` lends a `Stop<'gc>` to each scope. `#[derive(Trace)]`
/// implements it, so only generic code over roots and implementations by hand name it.
///
/// # Safety
///
/// `Output` is `Self`, with `'new` in place of exactly those lifetimes that the type's
/// implementation of [`Trace<'gc>`] requires to be `'gc`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be kept in a `Root`",
    note = "add `#[derive(Trace)]` to the type; beside a `Trace` written by hand, implement `Rebrand`"
)]
pub unsafe trait Rebrand<'new> {
    /// The same type under the brand `'new`.
    type Output: ?Sized;
}

/// A traced type that a checked cast can recognise, because it leaves no lifetime to choose.
///
/// An object records its type without lifetimes. That identifies `Stop<'gc>`, whose lifetime can only
/// be the brand, and `&'static str`. It does not tell `fn(&'static u8)` from `fn(&'gc u8)`.
///
/// So function pointers, raw pointers and `PhantomData` lack this trait, though a type may have them
/// as fields. `#[derive(Trace)]` implements it where each type parameter is traced and has it too, or
/// is marked `#[trace(skip)]`.
///
/// # Safety
///
/// Of the types that differ from `Self` only in lifetimes, at most one implements [`Trace<'gc>`] for
/// any one `'gc`.
#[diagnostic::on_unimplemented(
    message = "a cast cannot recognise `{Self}`",
    label = "a lifetime in this type could be either `'gc` or `'static`, and no object records which",
    note = "keep it in a field of a type that derives `Trace`, and mark `#[trace(skip)]` each type parameter that is not traced"
)]
pub unsafe trait Downcast {}
