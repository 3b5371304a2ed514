//! Arrays: one object of fixed length, with its elements inline.

use super::cast::refuse_cast;
use super::heap::new_builtin;
use super::panic::{bad_cast, fail, fail_with_bytes, misuse};
use super::stack::{realign, realign_unless_optimised};
use super::{RtExtendedType, RtObjHeader, RtType};
use abi_core::ffi::FlexArray;
use abi_core::gc::{MarkFn, raw};
use abi_core::{AbiLayout, export};
use std::ffi::c_void;
use std::ops::Range;
use std::ptr;

/// An array of any kind.
#[derive(AbiLayout, Debug)]
#[repr(C)]
#[abi(size = 48)]
pub struct RtArrayObject {
    /// The header. Its type is one of the two array descriptors.
    pub header: RtObjHeader,
    /// How many elements there are.
    #[abi(offset = 24)]
    pub len: u64,
    /// 1 for `i64`, 2 for `u64`, 3 for `u8`, 4 for `bool`, 5 for `double` and 6 for references.
    #[abi(offset = 32)]
    pub kind: u64,
    /// 1 for `u8`, and 8 for every other kind.
    #[abi(offset = 40)]
    pub element_size: u64,
    /// The elements.
    #[abi(offset = 48)]
    pub data: FlexArray<u8>,
}

/// The type of every array that holds no references.
#[export]
#[allow(non_upper_case_globals)]
pub static rt_type_array_primitive_desc: RtExtendedType = RtExtendedType::of_arrays(
    RtType::leaf(c"ArrayPrimitive", None),
    0x4152_5031,
    size_of::<RtArrayObject>(),
);

/// The type of every array of references.
#[export]
#[allow(non_upper_case_globals)]
pub static rt_type_array_reference_desc: RtExtendedType = RtExtendedType::of_arrays(
    RtType::with_trace(c"ArrayReference", None, trace),
    0x4152_5231,
    size_of::<RtArrayObject>(),
);

unsafe extern "C" fn trace(object: *mut c_void, mark: MarkFn) {
    let array = Array(object.cast());
    let slots = array.data().cast::<*mut c_void>();
    // SAFETY: the collector passes an array of references, which has a slot at each of these indices.
    (0..array.len()).for_each(|index| unsafe { mark(slots.add(index)) });
}

/// What the elements are. The discriminant is the tag.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    I64 = 1,
    U64,
    U8,
    Bool,
    Double,
    Ref,
}

impl Kind {
    const fn element_size(self) -> usize {
        if matches!(self, Self::U8) { 1 } else { 8 }
    }
}

/// The suffix of a tag's functions, and its name in a cast message.
fn names(tag: u64) -> (&'static str, &'static str) {
    match tag {
        1 => ("i64", "i64[]"),
        2 => ("u64", "u64[]"),
        3 => ("u8", "u8[]"),
        4 => ("bool", "bool[]"),
        5 => ("double", "double[]"),
        6 => ("ref", "Obj[]"),
        _ => ("unknown", "<unknown-array-kind>"),
    }
}

/// An array that stays allocated for as long as the value is used.
#[derive(Clone, Copy)]
pub(super) struct Array(*mut RtArrayObject);

impl Array {
    /// # Safety
    ///
    /// The caller's objects are in roots, and it is done with the result at the next allocation.
    #[inline(always)]
    unsafe fn new(kind: Kind, len: u64) -> Self {
        let descriptor = match kind {
            Kind::Ref => &rt_type_array_reference_desc,
            _ => &rt_type_array_primitive_desc,
        };
        let element_size = kind.element_size() as u64;
        // SAFETY: both descriptors describe an `RtArrayObject`, and the caller's objects are in
        // roots, as this function requires. The object is fresh, so its fields may be written.
        unsafe {
            let array = new_builtin::<RtArrayObject>(
                ptr::from_ref(descriptor).cast(),
                len.checked_mul(element_size),
            );
            ((*array).len, (*array).kind, (*array).element_size) = (len, kind as u64, element_size);
            Self(array)
        }
    }

    /// `None` for an object that is no array. Panics if it is null.
    ///
    /// # Safety
    ///
    /// `object` is null or an object, which stays allocated for as long as the result is used.
    #[inline(always)]
    unsafe fn recognise(object: *const c_void) -> Option<Self> {
        // SAFETY: an object starts with a header.
        let Some(header) = (unsafe { object.cast::<RtObjHeader>().as_ref() }) else {
            rt_panic_array_api_null_object()
        };
        let is_array = ptr::addr_eq(header.r#type, &rt_type_array_primitive_desc)
            || ptr::addr_eq(header.r#type, &rt_type_array_reference_desc);
        is_array.then_some(Self(object.cast_mut().cast()))
    }

    /// An array of any kind. For anything else, panics in the name of `function`.
    ///
    /// # Safety
    ///
    /// As for [`Self::recognise`].
    #[inline(always)]
    pub(super) unsafe fn of_any_kind(function: &str, object: *const c_void) -> Self {
        // SAFETY: `object` is null or stays allocated, as this function requires.
        unsafe { Self::recognise(object) }
            .unwrap_or_else(|| misuse(function, "object is not array"))
    }

    /// An array of this kind. For any other object, panics with `complaint`.
    ///
    /// # Safety
    ///
    /// As for [`Self::recognise`].
    #[inline(always)]
    unsafe fn of_kind(kind: Kind, object: *const c_void, complaint: &str) -> Self {
        // SAFETY: `object` is null or stays allocated, as this function requires.
        match unsafe { Self::recognise(object) } {
            Some(array) if array.tag() == kind as u64 => array,
            _ => fail(complaint),
        }
    }

    #[inline(always)]
    fn tag(self) -> u64 {
        // SAFETY: the array is allocated, as the type's constructors require.
        unsafe { (*self.0).kind }
    }

    /// The number of elements. There are at least as many bytes at [`Self::data`].
    #[inline(always)]
    pub(super) fn len(self) -> usize {
        // SAFETY: the array is allocated, as the type's constructors require.
        unsafe { (*self.0).len as usize }
    }

    #[inline(always)]
    pub(super) fn data(self) -> *mut u8 {
        self.0.wrapping_add(1).cast()
    }

    /// The bytes before the first zero, or all `len` of them.
    ///
    /// # Safety
    ///
    /// The array stays allocated and unchanged for `'a`.
    pub(super) unsafe fn text<'a>(self) -> &'a [u8] {
        // SAFETY: an element has at least one byte, and none changes, as this function requires.
        let bytes = unsafe { std::slice::from_raw_parts(self.data(), self.len()) };
        &bytes[..bytes.iter().position(|&byte| byte == 0).unwrap_or(bytes.len())]
    }

    /// The address of one element of `kind`, or else `refuse` is called with the tag.
    #[inline(always)]
    fn element(self, kind: Kind, index: i64, refuse: extern "C" fn(u64) -> !) -> *mut u8 {
        // A negative index becomes larger than any length.
        if index as usize >= self.len() {
            refuse(kind as u64);
        }
        self.data().wrapping_add(index as usize * kind.element_size())
    }

    fn range(self, from: i64, to: i64) -> Option<Range<usize>> {
        let (from, to) = (usize::try_from(from).ok()?, usize::try_from(to).ok()?);
        (from <= to && to <= self.len()).then_some(from..to)
    }
}

/// # Safety
///
/// `object` is null or an object, and the caller's other objects are in roots.
unsafe fn slice(kind: Kind, object: *const c_void, from: i64, to: i64, complaint: &str) -> Array {
    // SAFETY: the source is a root during the only allocation. The range lies within it, and the
    // new array has as many elements of the same size.
    unsafe {
        let source = Array::of_kind(kind, object, complaint);
        let range = source.range(from, to).unwrap_or_else(|| fail(complaint));
        let copy =
            raw::with_roots(&mut [object.cast_mut()], || Array::new(kind, range.len() as u64));
        let size = kind.element_size();
        copy.data()
            .copy_from_nonoverlapping(source.data().add(range.start * size), range.len() * size);
        copy
    }
}

/// # Safety
///
/// `target` and `source` are each null or an object.
unsafe fn set_slice(
    kind: Kind,
    [target, source]: [*const c_void; 2],
    from: i64,
    to: i64,
    complaint: &str,
) {
    // SAFETY: nothing here allocates. The range lies within the target and is as long as the source,
    // and `copy_from` allows the two to be one array.
    unsafe {
        let target = Array::of_kind(kind, target, complaint);
        let source = Array::of_kind(kind, source, complaint);
        let range = target.range(from, to).filter(|range| range.len() == source.len());
        let (range, size) = (range.unwrap_or_else(|| fail(complaint)), kind.element_size());
        target.data().add(range.start * size).copy_from(source.data(), range.len() * size);
    }
}

macro_rules! arrays {
    ($(
        $kind:ident $suffix:literal: $value:ty as $stored:ty, $narrow:expr,
        $new:ident $get:ident $set:ident $slice:ident $set_slice:ident;
    )*) => {$(
        const _: () = assert!(size_of::<$stored>() == Kind::$kind.element_size());

        /// A new array of `len` zeroes.
        #[export]
        pub unsafe extern "C" fn $new(len: u64) -> *mut c_void {
            let _stack = realign();
            // SAFETY: the caller's objects are in roots, as every entry point that allocates requires.
            unsafe { Array::new(Kind::$kind, len) }.0.cast()
        }

        /// One element. Panics if the array has another kind, or no such element.
        #[export]
        pub unsafe extern "C" fn $get(array: *const c_void, index: i64) -> $value {
            let _stack = realign_unless_optimised();
            let complaint = concat!(stringify!($get), ": object is not ", $suffix, "[]");
            // SAFETY: `array` is null or an object, and its kind and the index are checked.
            unsafe {
                let array = Array::of_kind(Kind::$kind, array, complaint);
                let element = array.element(Kind::$kind, index, rt_panic_array_get_out_of_bounds);
                element.cast::<$stored>().read().into()
            }
        }

        /// Stores one element. Panics if the array has another kind, or no such element.
        #[export]
        pub unsafe extern "C" fn $set(array: *mut c_void, index: i64, value: $value) {
            let _stack = realign_unless_optimised();
            let complaint = concat!(stringify!($set), ": object is not ", $suffix, "[]");
            let narrow: fn($value) -> $stored = $narrow;
            // SAFETY: `array` is null or an object, and its kind and the index are checked.
            unsafe {
                let array = Array::of_kind(Kind::$kind, array, complaint);
                let element = array.element(Kind::$kind, index, rt_panic_array_set_out_of_bounds);
                element.cast::<$stored>().write(narrow(value));
            }
        }

        /// A new array with the elements from `from` up to, not including, `to`. This may collect;
        /// the argument survives that.
        #[export]
        pub unsafe extern "C" fn $slice(array: *const c_void, from: i64, to: i64) -> *mut c_void {
            let _stack = realign();
            let complaint = concat!(stringify!($slice), ": invalid slice range");
            // SAFETY: `array` is null or an object, and the caller's other objects are in roots, as
            // every entry point that allocates requires.
            unsafe { slice(Kind::$kind, array, from, to, complaint) }.0.cast()
        }

        /// Overwrites the elements from `from` up to `to` with all of `source`, which may be `array`.
        #[export]
        pub unsafe extern "C" fn $set_slice(
            array: *mut c_void,
            from: i64,
            to: i64,
            source: *const c_void,
        ) {
            let _stack = realign();
            let complaint = concat!(stringify!($set_slice), ": invalid slice assignment");
            // SAFETY: each is null or an object, as every entry point requires.
            unsafe { set_slice(Kind::$kind, [array, source], from, to, complaint) }
        }
    )*};
}

arrays! {
    I64 "i64": i64 as i64, |value| value,
        rt_array_new_i64 rt_array_get_i64 rt_array_set_i64 rt_array_slice_i64 rt_array_set_slice_i64;
    U64 "u64": u64 as u64, |value| value,
        rt_array_new_u64 rt_array_get_u64 rt_array_set_u64 rt_array_slice_u64 rt_array_set_slice_u64;
    U8 "u8": u64 as u8, |value| value as u8,
        rt_array_new_u8 rt_array_get_u8 rt_array_set_u8 rt_array_slice_u8 rt_array_set_slice_u8;
    Bool "bool": i64 as i64, |value| (value != 0).into(),
        rt_array_new_bool rt_array_get_bool rt_array_set_bool rt_array_slice_bool rt_array_set_slice_bool;
    Double "double": f64 as f64, |value| value,
        rt_array_new_double rt_array_get_double rt_array_set_double rt_array_slice_double rt_array_set_slice_double;
    Ref "ref": *mut c_void as *mut c_void, |value| value,
        rt_array_new_ref rt_array_get_ref rt_array_set_ref rt_array_slice_ref rt_array_set_slice_ref;
}

/// The number of elements in an array of any kind.
#[export]
pub unsafe extern "C" fn rt_array_len(array: *const c_void) -> u64 {
    let _stack = realign_unless_optimised();
    // SAFETY: `array` is null or an object, as every entry point requires.
    unsafe { Array::of_any_kind("rt_array_len", array) }.len() as u64
}

/// The address of the first element of an array of any kind.
#[export]
pub unsafe extern "C" fn rt_array_data_ptr(array: *const c_void) -> *const c_void {
    let _stack = realign_unless_optimised();
    // SAFETY: `array` is null or an object, as every entry point requires.
    unsafe { Array::of_any_kind("rt_array_data_ptr", array) }.data().cast()
}

/// Copies `len` bytes into a new `u8` array. `bytes` may be null if `len` is 0.
#[export]
pub unsafe extern "C" fn rt_array_from_bytes_u8(bytes: *const u8, len: u64) -> *mut c_void {
    let _stack = realign();
    if bytes.is_null() && len > 0 {
        fail("rt_array_from_bytes_u8: bytes is NULL with non-zero length");
    }
    // SAFETY: the caller's objects are in roots, and both the source and the new array have `len` bytes.
    unsafe {
        let array = Array::new(Kind::U8, len);
        array.data().copy_from_nonoverlapping(bytes, len as usize);
        array.0.cast()
    }
}

/// Returns `obj` if it is null or an array with this tag. Otherwise panics with `bad cast`.
#[export]
pub unsafe extern "C" fn rt_checked_cast_array_kind(obj: *mut c_void, tag: u64) -> *mut c_void {
    let _stack = realign();
    if obj.is_null() {
        return obj;
    }
    // SAFETY: `obj` is not null, so it is an object, and nothing here allocates one.
    unsafe {
        match Array::recognise(obj).map(Array::tag) {
            Some(found) if found == tag => obj,
            Some(found) => bad_cast(Some(names(found).1), Some(names(tag).1)),
            None => refuse_cast(obj, Some(names(tag).1)),
        }
    }
}

/// Panics with the bytes of a `u8` array, up to the first zero or to its end.
#[export]
pub unsafe extern "C" fn rt_panic_null_term_array(array: *const c_void) -> ! {
    let _stack = realign();
    if array.is_null() {
        fail("rt_panic_null_term_array: object is null");
    }
    // SAFETY: `array` is an object, and the program ends before anything can free or change it.
    fail_with_bytes(unsafe { Array::of_any_kind("rt_array_data_ptr", array).text() })
}

/// Panics with `Array API called with null object`.
#[export]
#[cold]
pub extern "C" fn rt_panic_array_api_null_object() -> ! {
    let _stack = realign_unless_optimised();
    fail("Array API called with null object")
}

#[cold]
#[inline(never)]
fn out_of_bounds(access: &str, tag: u64) -> ! {
    let _stack = realign();
    fail(format_args!("rt_array_{access}_{}: index out of bounds", names(tag).0))
}

/// Panics as a load from beyond an array with this tag does.
#[export]
#[cold]
pub extern "C" fn rt_panic_array_get_out_of_bounds(tag: u64) -> ! {
    let _stack = realign_unless_optimised();
    out_of_bounds("get", tag)
}

/// Panics as a store beyond an array with this tag does.
#[export]
#[cold]
pub extern "C" fn rt_panic_array_set_out_of_bounds(tag: u64) -> ! {
    let _stack = realign_unless_optimised();
    out_of_bounds("set", tag)
}
