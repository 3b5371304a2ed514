//! Allocation, and the way in for pointers from C.

use crate::gc::collect::collector::{Collector, allocate_listed};
use crate::gc::collect::mark::type_of;
use crate::gc::collect::rust_type::{TypeOf, type_id};
use crate::gc::object::{Sealed, SliceObject};
use crate::gc::pointer::Brand;
use crate::gc::space::class::Class;
use crate::gc::space::cursor::Taking;
use crate::gc::{AllocError, CastError, Gc, ObjectHeader, Payload, Stats};
pub(super) use crate::refusal::or_panic;
use crate::trace::{Downcast, Trace};
use core::ffi::c_void;
use core::marker::PhantomData;
use core::ptr::NonNull;
use core::{any, fmt, mem};

/// Access to a heap during one call of [`Heap::enter`](crate::Heap::enter).
///
/// The lifetime `'gc` is new for each call. It brands every [`Gc`] of the scope, which therefore
/// cannot outlive the call or be stored in another heap.
///
/// Each method that allocates panics where its `try_` twin returns an error.
#[derive(Clone, Copy)]
pub struct Scope<'gc> {
    pub(super) collector: &'gc Collector,
    brand: Brand<'gc>,
}

impl<'gc> Scope<'gc> {
    #[inline(always)]
    pub(super) fn new(collector: &'gc Collector) -> Self {
        Self { collector, brand: PhantomData }
    }

    /// Moves `value` into the heap.
    #[inline(always)]
    #[track_caller]
    pub fn alloc<T: Trace<'gc> + 'gc>(self, value: T) -> Gc<'gc, T> {
        or_panic(self.try_alloc(value))
    }

    /// Moves `value` into the heap.
    ///
    /// # Errors
    ///
    /// If the limit or the system leaves no room. `value` is dropped, and a collection falls due, so
    /// a new scope may succeed.
    #[inline(always)]
    pub fn try_alloc<T: Trace<'gc> + 'gc>(self, value: T) -> Result<Gc<'gc, T>, AllocError> {
        let size = const { T::SIZE.unwrap() };
        let class = const { Class::of(T::SIZE.unwrap(), T::ALIGN) };
        // SAFETY: that is `T`'s class, and only the write comes before the guard's end. The object is
        // fresh, has room for a `T`, and holds one before anything can see it.
        unsafe {
            let (object, _taking) = self.allocate::<T>(class, size)?;
            T::value(object).write(value);
            Ok(Gc::from_raw(object))
        }
    }

    /// Clones a slice into the heap.
    #[inline]
    #[track_caller]
    pub fn alloc_slice<T: Trace<'gc> + Clone + 'gc>(self, values: &[T]) -> Gc<'gc, [T]> {
        or_panic(self.try_alloc_slice(values))
    }

    /// Clones a slice into the heap.
    ///
    /// # Errors
    ///
    /// As [`try_alloc`](Self::try_alloc).
    #[inline]
    pub fn try_alloc_slice<T: Trace<'gc> + Clone + 'gc>(
        self,
        values: &[T],
    ) -> Result<Gc<'gc, [T]>, AllocError> {
        self.try_alloc_slice_with(values.len(), |index| values[index].clone())
    }

    /// Allocates a slice whose elements `make` computes from their indices. It may allocate too.
    ///
    /// ```
    /// abi_core::Heap::new().enter(|cx| {
    ///     let squares = cx.alloc_slice_with(4, |index| cx.alloc(index * index));
    ///     assert_eq!(*squares[3], 9);
    /// });
    /// ```
    #[inline]
    #[track_caller]
    pub fn alloc_slice_with<T: Trace<'gc> + 'gc>(
        self,
        length: usize,
        make: impl FnMut(usize) -> T,
    ) -> Gc<'gc, [T]> {
        or_panic(self.try_alloc_slice_with(length, make))
    }

    /// Allocates a slice whose elements `make` computes from their indices.
    ///
    /// # Errors
    ///
    /// As [`try_alloc`](Self::try_alloc), and if the size overflows. `make` has not been called.
    #[inline]
    pub fn try_alloc_slice_with<T: Trace<'gc> + 'gc>(
        self,
        length: usize,
        mut make: impl FnMut(usize) -> T,
    ) -> Result<Gc<'gc, [T]>, AllocError> {
        let mut filling = PartFilledSlice::<T> {
            object: self.allocate_slice::<[T], T>(length)?,
            done: 0,
            elements: PhantomData,
        };
        while filling.done < length {
            let value = make(filling.done);
            // SAFETY: the object has room for `length` elements.
            unsafe {
                filling.object.byte_add(<[T]>::OFFSET).cast::<T>().add(filling.done).write(value)
            };
            filling.done += 1;
        }
        // SAFETY: the elements are written, and dropping `filling` writes their number.
        Ok(unsafe { Gc::from_raw(filling.object) })
    }

    /// Copies a string into the heap.
    #[inline]
    #[track_caller]
    pub fn alloc_str(self, text: &str) -> Gc<'gc, str> {
        or_panic(self.try_alloc_str(text))
    }

    /// Copies a string into the heap.
    ///
    /// # Errors
    ///
    /// As [`try_alloc`](Self::try_alloc).
    #[inline]
    pub fn try_alloc_str(self, text: &str) -> Result<Gc<'gc, str>, AllocError> {
        let object = self.allocate_slice::<str, u8>(text.len())?;
        // SAFETY: the object is fresh, and has room for a length and these bytes.
        unsafe {
            set_length::<u8>(object, text.len());
            str::value(object).cast::<u8>().copy_from_nonoverlapping(text.as_ptr(), text.len());
            Ok(Gc::from_raw(object))
        }
    }

    /// An object with room for `length` elements, which says that it has none yet.
    #[inline(always)]
    fn allocate_slice<T: Trace<'gc> + Payload + ?Sized, E>(
        self,
        length: usize,
    ) -> Result<NonNull<ObjectHeader>, AllocError> {
        let size = length.checked_mul(size_of::<E>()).and_then(|size| size.checked_add(T::OFFSET));
        let size = size.ok_or(AllocError::TooLarge)?;
        // SAFETY: that is the class of this size, and only the write comes before the guard's end. The
        // object is fresh, and is laid out as a slice.
        unsafe {
            let (object, _taking) = self.allocate::<T>(Class::of(size, T::ALIGN), size)?;
            set_length::<E>(object, 0);
            Ok(object)
        }
    }

    /// # Safety
    ///
    /// As for [`Collector::allocate`], with `T`'s alignment.
    #[inline(always)]
    unsafe fn allocate<T: Trace<'gc> + Payload + ?Sized>(
        self,
        class: Option<Class>,
        size: usize,
    ) -> Result<(NonNull<ObjectHeader>, Option<Taking<'gc>>), AllocError> {
        let object_type = TypeOf::<'gc, T>::PRIVATE;
        // SAFETY: the type has `T`'s alignment, and this function requires the rest.
        unsafe {
            if mem::needs_drop::<T>() {
                let allocate = || Ok(self.collector.allocate(object_type, class, size)?.0);
                Ok((allocate_listed(&self.collector.destructors, allocate)?, None))
            } else {
                self.collector.allocate(object_type, class, size)
            }
        }
    }

    /// Checks that a pointer from C is an object of this heap, of any type.
    ///
    /// # Errors
    ///
    /// If it is null, foreign, interior or freed. Such a pointer is never followed.
    pub fn adopt(self, pointer: *const c_void) -> Result<Gc<'gc, ()>, CastError> {
        if pointer.is_null() {
            return Err(CastError::Null);
        }
        let object = self.collector.find(pointer.addr()).ok_or(CastError::NotAnObject)?;
        // SAFETY: the object is in this heap, and any object can be seen as a `()`.
        Ok(unsafe { Gc::from_raw(object) })
    }

    /// Checks that a pointer from C is an object of this heap that holds a `T`.
    ///
    /// ```
    /// use abi_core::{Gc, Heap};
    ///
    /// Heap::shared().enter(|cx| {
    ///     let pointer = Gc::as_raw(cx.alloc(7_u32)).as_ptr();
    ///     assert_eq!(*cx.cast::<u32>(pointer.cast()).unwrap(), 7);
    ///     assert!(cx.cast::<i32>(pointer.cast()).is_err());
    /// });
    /// ```
    ///
    /// # Errors
    ///
    /// As [`adopt`](Self::adopt), and if the object has another type.
    pub fn cast<T: Trace<'gc> + Downcast + 'gc>(
        self,
        pointer: *const c_void,
    ) -> Result<Gc<'gc, T>, CastError> {
        self.downcast(self.adopt(pointer)?)
    }

    /// Gives back the type that [`Gc::erase`] or [`adopt`](Self::adopt) left out.
    ///
    /// # Errors
    ///
    /// If the object has another type.
    pub fn downcast<T: Trace<'gc> + Downcast + Payload + ?Sized + 'gc>(
        self,
        erased: Gc<'gc, ()>,
    ) -> Result<Gc<'gc, T>, CastError> {
        let object = Gc::as_raw(erased);
        // SAFETY: a `Gc` is a live object.
        let found = unsafe { type_of(object) };
        if found.record().is_none_or(|record| (record.id)() != type_id::<T>()) {
            return Err(CastError::WrongType {
                found: found.name_or_unknown(),
                expected: any::type_name::<T>(),
            });
        }
        // SAFETY: the object's type is `T` but for lifetimes, and `Downcast` leaves no choice of those.
        // A slice that is still being filled has a length of zero, and a reference to that stays
        // valid when the length grows.
        Ok(unsafe { Gc::from_raw(object) })
    }

    /// Whether a collection will run when the outermost scope ends.
    ///
    /// A long loop that is not in an [inner scope](Self::inner) asks this, puts its state in a root
    /// and leaves the scope, or garbage piles up.
    #[inline]
    #[must_use]
    pub fn collection_due(self) -> bool {
        self.collector.due.get()
    }

    /// Counts `bytes` that a new object owns outside the heap, as in a `Vec`, towards the next
    /// collection.
    pub fn add_pressure(self, bytes: usize) {
        let mut pacer = self.collector.pacer.borrow_mut();
        pacer.pressure = pacer.pressure.saturating_add(bytes);
        drop(pacer);
        self.collector.poll();
    }

    /// What the heap holds, and what collecting it has cost.
    #[must_use]
    pub fn stats(self) -> Stats {
        self.collector.stats()
    }
}

impl fmt::Debug for Scope<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scope")
            .field("collection_due", &self.collection_due())
            .finish_non_exhaustive()
    }
}

/// Writes the length of a slice when it is full, or when a panic leaves it part full: the elements
/// so far are then dropped with the object.
struct PartFilledSlice<T> {
    object: NonNull<ObjectHeader>,
    done: usize,
    elements: PhantomData<T>,
}

impl<T> Drop for PartFilledSlice<T> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: that many elements have been written.
        unsafe { set_length::<T>(self.object, self.done) };
    }
}

/// # Safety
///
/// The object is a slice of `T`, with `length` elements by the time anything reads them.
#[inline(always)]
unsafe fn set_length<T>(object: NonNull<ObjectHeader>, length: usize) {
    // SAFETY: the object has this field.
    unsafe { (*object.cast::<SliceObject<T>>().as_ptr()).length = length as u64 };
}
