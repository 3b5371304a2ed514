//! The layout of an object: a header, then the value.

use super::ObjectType;
use crate::AbiLayout;
use core::ptr::{self, NonNull};

/// The start of every object. A reference to the object is the address of this header.
#[derive(AbiLayout, Debug)]
#[repr(C, align(8))]
#[abi(rename = "RtObjHeader", size = 24, align = 8)]
pub struct ObjectHeader {
    /// How to trace the object.
    pub r#type: *const ObjectType,
    /// The size of the object, this header included.
    pub size_bytes: u64,
    /// The pin bit. Marks are kept apart from objects. A write barrier may use the bits above it.
    pub gc_flags: u32,
    /// Zero in a new object of the shared heap. Only the collector changes it.
    pub reserved0: u32,
}

impl ObjectHeader {
    /// In `gc_flags`: the object is a root. Only the thread's shared heap looks for this bit.
    pub const PINNED: u32 = 2;
}

pub(crate) const HEADER_SIZE: usize = size_of::<ObjectHeader>();

/// An object of a sized type.
#[repr(C)]
pub(crate) struct SizedObject<T> {
    header: ObjectHeader,
    value: T,
}

/// The start of an object that holds a slice or a string.
#[repr(C)]
pub(crate) struct SliceObject<T> {
    header: ObjectHeader,
    pub(crate) length: u64,
    elements: [T; 0],
}

/// What a [`Gc`](crate::Gc) can point at: any sized type, a slice or `str`. The trait is sealed.
pub trait Payload: sealed::Sealed {}

impl<T> Payload for T {}
impl<T> Payload for [T] {}
impl Payload for str {}

pub(crate) mod sealed {
    use super::{NonNull, ObjectHeader, SizedObject, SliceObject, ptr};
    use core::mem::offset_of;

    pub trait Sealed {
        /// The alignment of the whole object.
        const ALIGN: usize;
        /// Where the value, or the first element, lies in the object.
        const OFFSET: usize;
        /// The size of the whole object, if all objects of the type have one size.
        const SIZE: Option<usize>;

        /// # Safety
        ///
        /// `object` is a live object of this type.
        unsafe fn value(object: NonNull<ObjectHeader>) -> *mut Self;
    }

    impl<T> Sealed for T {
        const ALIGN: usize = align_of::<SizedObject<T>>();
        const OFFSET: usize = offset_of!(SizedObject<T>, value);
        const SIZE: Option<usize> = Some(size_of::<SizedObject<T>>());

        #[inline(always)]
        unsafe fn value(object: NonNull<ObjectHeader>) -> *mut T {
            // SAFETY: the value lies within the object.
            unsafe { object.byte_add(Self::OFFSET) }.as_ptr().cast()
        }
    }

    impl<T> Sealed for [T] {
        const ALIGN: usize = align_of::<SliceObject<T>>();
        const OFFSET: usize = offset_of!(SliceObject<T>, elements);
        const SIZE: Option<usize> = None;

        #[inline(always)]
        unsafe fn value(object: NonNull<ObjectHeader>) -> *mut [T] {
            // SAFETY: the object has a length, and that many elements after it.
            unsafe {
                let length = (*object.cast::<SliceObject<T>>().as_ptr()).length as usize;
                ptr::slice_from_raw_parts_mut(object.byte_add(Self::OFFSET).as_ptr().cast(), length)
            }
        }
    }

    impl Sealed for str {
        const ALIGN: usize = <[u8]>::ALIGN;
        const OFFSET: usize = <[u8]>::OFFSET;
        const SIZE: Option<usize> = None;

        #[inline(always)]
        unsafe fn value(object: NonNull<ObjectHeader>) -> *mut str {
            // SAFETY: a string is laid out as its bytes.
            unsafe { <[u8]>::value(object) as *mut str }
        }
    }
}
