//! The [`ObjectType`] of a Rust type.
//!
//! A constant has no address of its own, and users copy one into a `static` to export it. So what
//! makes a Rust type itself is a [`RustType`] that every copy leads to: the pointer table is the last
//! field of that record.

use super::mark::Marker;
use crate::gc::object::{MarkFn, ObjectHeader, ObjectType, Payload};
use crate::layout::{AbiLayout, describe};
use crate::trace::{Mutation, Trace, Tracer, pointer_offsets};
use alloc::borrow::Cow;
use core::any::{self, TypeId};
use core::ffi::{CStr, c_void};
use core::marker::PhantomData;
use core::mem::{self, offset_of};
use core::ptr::{self, NonNull};

/// A type with more slots than this is traced by its function.
const MAX_SLOTS: usize = 24;

#[repr(C)]
pub(crate) struct RustType {
    pub(crate) id: fn() -> TypeId,
    pub(crate) name: fn() -> &'static str,
    pub(crate) trace: unsafe fn(NonNull<ObjectHeader>, &mut Marker<'_>),
    pub(crate) destructor: Option<unsafe fn(NonNull<ObjectHeader>)>,
    pub(crate) mutation: Mutation,
    /// Whether C may allocate the type: it has a layout, and all zeroes is a valid value.
    pub(crate) zeroable: bool,
    offsets: [u32; MAX_SLOTS],
}

pub(crate) struct TypeOf<'gc, T: ?Sized>(PhantomData<(&'gc (), T)>);

impl<'gc, T: Trace<'gc> + Payload + ?Sized> TypeOf<'gc, T> {
    /// The type of what a scope allocates. It asks for no layout, so it has no name in C.
    pub(crate) const PRIVATE: &'static ObjectType = &Self::object_type(&Self::record(false));

    const TABLE: Option<&'static [u32]> = match (pointer_offsets::<T>(), T::SIZE) {
        (Some([]), _) => Some(&[]),
        (Some(table), Some(size)) if table.len() <= MAX_SLOTS && size <= u32::MAX as usize => {
            Some(table)
        }
        _ => None,
    };

    const fn record(zeroable: bool) -> RustType {
        let mut offsets = [0; MAX_SLOTS];
        let mut index = 0;
        while let Some(table) = Self::TABLE
            && index < table.len()
        {
            offsets[index] = T::OFFSET as u32 + table[index];
            index += 1;
        }
        RustType {
            id: type_id::<T>,
            name: any::type_name::<T>,
            trace: trace::<T>,
            destructor: if mem::needs_drop::<T>() { Some(destroy::<T>) } else { None },
            mutation: T::MUTATION,
            zeroable,
            offsets,
        }
    }

    const fn object_type(record: &'static RustType) -> ObjectType {
        let mut made = ObjectType::leaf(c"", T::SIZE).aligned_to(T::ALIGN as u32);
        match Self::TABLE {
            Some([]) => {}
            Some(table) => {
                made = made.holding_refs();
                made.pointer_offsets_count = table.len() as u32;
            }
            None => {
                made = made.holding_refs();
                made.trace_fn = Some(trace_for_c::<T>);
            }
        }
        made.flags |= ObjectType::RUST;
        made.debug_name = ptr::null();
        // From the whole record, so that the pointer may be used to reach the rest of it.
        made.pointer_offsets =
            ptr::from_ref(record).wrapping_byte_add(offset_of!(RustType, offsets)).cast();
        made
    }
}

impl<'gc, T: Trace<'gc> + AbiLayout> TypeOf<'gc, T> {
    const RECORD: &'static RustType = &Self::record(describe::<T>().is_zeroable());

    /// The name as a C string. It is empty if the type has none, or one that does not fit.
    const NAME: &'static [u8; 64] = &{
        let (name, mut buffer) = (describe::<T>().name().as_bytes(), [0; 64]);
        if name.len() < buffer.len() {
            buffer.split_at_mut(name.len()).0.copy_from_slice(name);
        }
        buffer
    };
}

impl ObjectType {
    /// The type of objects that hold a `T`, for C to allocate and to cast to.
    ///
    /// Every copy of the value stands for the same type, which is also that of a `T` that a
    /// [`Scope`](crate::Scope) allocates. C may allocate one only if all zeroes is a valid `T`, which
    /// [`allows_zeroed`](Self::allows_zeroed) tells.
    ///
    /// ```
    /// use abi_core::{AbiLayout, Gc, Trace, export, gc::ObjectType};
    /// use std::cell::Cell;
    ///
    /// #[derive(AbiLayout, Trace)]
    /// #[repr(C)]
    /// pub struct Stop<'gc> {
    ///     id: u64,
    ///     next: Cell<Option<Gc<'gc, Stop<'gc>>>>,
    /// }
    ///
    /// #[export]
    /// pub static STOP_TYPE: ObjectType = ObjectType::of::<Stop>();
    ///
    /// const _: () = assert!(STOP_TYPE.allows_zeroed());
    /// assert_eq!(STOP_TYPE.slots(), Some(&[24 + 8][..]));
    /// ```
    #[must_use]
    pub const fn of<'gc, T: Trace<'gc> + AbiLayout>() -> Self {
        let mut made = TypeOf::<'gc, T>::object_type(TypeOf::<'gc, T>::RECORD);
        let name = TypeOf::<'gc, T>::NAME;
        if name[0] != 0 {
            made.debug_name = name.as_ptr().cast();
        }
        made
    }

    /// Whether an object of this type may start as all zeroes, as one that C allocates does.
    ///
    /// A Rust type may if it comes from [`of`](Self::of) and holds only numbers, raw pointers,
    /// `Option`s of pointers, enums whose zero is a variant, and cells, arrays and structs of those.
    /// One that holds a bare `Gc`, a reference or a `NonZero` may not.
    #[must_use]
    pub const fn allows_zeroed(&self) -> bool {
        match self.record() {
            Some(record) => record.zeroable,
            None => true,
        }
    }

    #[inline(always)]
    pub(crate) const fn record(&self) -> Option<&'static RustType> {
        if self.flags & Self::RUST == 0 {
            return None;
        }
        // SAFETY: only `TypeOf::object_type` sets the flag, and nothing changes the table after it.
        Some(unsafe { &*self.pointer_offsets.byte_sub(offset_of!(RustType, offsets)).cast() })
    }

    /// Whether both stand for one type: they are one `ObjectType`, or come from one Rust type.
    /// Lifetimes are not compared.
    #[must_use]
    #[inline]
    pub fn is(&self, other: &Self) -> bool {
        ptr::eq(self, other)
            || self.record().zip(other.record()).is_some_and(|(a, b)| (a.id)() == (b.id)())
    }

    /// The name for messages, if the type has one.
    #[must_use]
    pub fn name(&self) -> Option<Cow<'_, str>> {
        if self.debug_name.is_null() {
            return self.record().map(|record| (record.name)().into());
        }
        // SAFETY: a name that is not null is a C string that lives as long as its type.
        Some(unsafe { CStr::from_ptr(self.debug_name.cast()) }.to_string_lossy())
    }

    pub(crate) fn name_or_unknown(&self) -> alloc::string::String {
        self.name().unwrap_or(Cow::Borrowed("<unknown>")).into_owned()
    }
}

/// The identity of `T` with its lifetimes left out.
///
/// That is enough for a checked cast only to a type that implements `Downcast`.
pub(crate) fn type_id<T: ?Sized>() -> TypeId {
    trait Identified {
        fn id(&self) -> TypeId
        where
            Self: 'static;
    }
    impl<T: ?Sized> Identified for PhantomData<T> {
        fn id(&self) -> TypeId
        where
            Self: 'static,
        {
            TypeId::of::<T>()
        }
    }
    let marker: &dyn Identified = &PhantomData::<T>;
    // SAFETY: only a lifetime changes, on a value that holds nothing; code is the same for all.
    unsafe { mem::transmute::<&dyn Identified, &(dyn Identified + 'static)>(marker) }.id()
}

unsafe fn trace<'gc, T: Trace<'gc> + Payload + ?Sized>(
    object: NonNull<ObjectHeader>,
    marker: &mut Marker<'_>,
) {
    // SAFETY: the marker passes a live object of this type.
    unsafe { &*T::value(object) }.trace(marker);
}

unsafe fn destroy<T: Payload + ?Sized>(object: NonNull<ObjectHeader>) {
    // SAFETY: the collector passes a dead object of this type, once.
    unsafe { T::value(object).drop_in_place() }
}

/// The trace function as the C ABI defines it. Our own marker calls [`trace`] instead.
unsafe extern "C" fn trace_for_c<'gc, T: Trace<'gc> + Payload + ?Sized>(
    object: *mut c_void,
    mark: MarkFn,
) {
    // SAFETY: `value` needs a live object of this type. A `TraceFn` is called only with an object
    // of the type that lists it, while nothing changes that object.
    unsafe { &*T::value(NonNull::new_unchecked(object.cast())) }.trace(&mut Callback(mark));
}

struct Callback(MarkFn);

// SAFETY: only `trace_for_c` makes one, and a `TraceFn` runs only while its object is at rest.
unsafe impl Tracer for Callback {
    unsafe fn visit(&mut self, slot: *const *mut u8) {
        // SAFETY: the slot is readable. The callback gets a copy, which is aligned and writable.
        unsafe { (self.0)(&mut slot.read_unaligned().cast()) }
    }
}
