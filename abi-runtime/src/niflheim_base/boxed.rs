//! The boxes: one primitive value as an object. Small integers travel in 64 bits, as in the ABI.

use super::cast::cast;
use super::heap::new_builtin;
use super::stack::realign;
use super::{RtObjHeader, RtType};
use abi_core::{AbiLayout, export};
use std::ffi::c_void;

macro_rules! boxes {
    ($(
        $(#[$doc:meta])*
        $layout:ident($value:ty): $descriptor:ident = $name:literal, $new:ident, $get:ident, $narrow:expr;
    )*) => {$(
        $(#[$doc])*
        #[derive(AbiLayout, Debug)]
        #[repr(C)]
        pub struct $layout {
            /// The header.
            pub header: RtObjHeader,
            /// The value.
            pub value: $value,
        }

        /// The type of a box.
        #[export]
        pub static $descriptor: RtType = RtType::leaf($name, Some(size_of::<$layout>()));

        /// A new box.
        #[export]
        pub unsafe extern "C" fn $new(value: $value) -> *mut c_void {
            let _stack = realign();
            let narrow: fn($value) -> $value = $narrow;
            // SAFETY: the type describes this layout, and the caller's objects are in roots.
            unsafe {
                let object = new_builtin::<$layout>(&$descriptor, Some(0));
                (*object).value = narrow(value);
                object.cast()
            }
        }

        /// The value in a box. Panics if the object is null or has another type.
        #[export]
        pub unsafe extern "C" fn $get(object: *mut c_void) -> $value {
            let _stack = realign();
            // SAFETY: the cast checks the type.
            unsafe { (*cast::<$layout>(stringify!($get), object, &$descriptor)).value }
        }
    )*};
}

boxes! {
    /// A boxed `i64`.
    RtBoxI64(i64): RT_TYPE_BOX_I64 = c"BoxI64", rt_box_new_i64, rt_box_get_i64, |value| value;
    /// A boxed `u64`.
    RtBoxU64(u64): RT_TYPE_BOX_U64 = c"BoxU64", rt_box_new_u64, rt_box_get_u64, |value| value;
    /// A boxed `u8`: the low 8 bits of what it was given.
    RtBoxU8(u64): RT_TYPE_BOX_U8 = c"BoxU8", rt_box_new_u8, rt_box_get_u8, |value| value & 0xff;
    /// A boxed `bool`: 0, or 1 for anything else that it was given.
    RtBoxBool(u64): RT_TYPE_BOX_BOOL = c"BoxBool", rt_box_new_bool, rt_box_get_bool, |value| value.min(1);
    /// A boxed `double`.
    RtBoxDouble(f64): RT_TYPE_BOX_DOUBLE = c"BoxDouble", rt_box_new_double, rt_box_get_double, |value| value;
}
