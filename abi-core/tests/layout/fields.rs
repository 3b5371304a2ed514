use crate::{field_types, spelling};
use abi_core::AbiLayout;
use abi_core::ffi::CChar;
use abi_core::layout::describe;
use std::cell::{Cell, UnsafeCell};
use std::ffi::{c_int, c_void};
use std::marker::PhantomData;
use std::mem::{ManuallyDrop, MaybeUninit};
use std::num::NonZero;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU64};

#[test]
fn each_supported_type_is_written_as_the_format_says() {
    macro_rules! check {
        ($($ty:ty => $text:literal,)*) => {$(
            assert_eq!(spelling::<$ty>(), $text);
            assert_eq!(describe::<$ty>().size(), size_of::<$ty>(), $text);
            assert_eq!(describe::<$ty>().align(), align_of::<$ty>(), $text);
        )*};
    }
    check! {
        u128 => "u128",
        isize => "isize",
        f32 => "f32",
        bool => "bool",
        char => "char",
        c_int => "i32",
        CChar => "c_char",
        *mut c_void => "*mut c_void",
        [[u16; 3]; 2] => "[[u16; 3]; 2]",
        *const [u8; 4] => "*const [u8; 4]",
        &mut u8 => "&mut u8",
        &Cell<u8> => "&mut u8",
        &[AtomicBool; 2] => "&mut [atomic(bool); 2]",
        Option<&u8> => "?&u8",
        Option<NonNull<u8>> => "?nonnull(u8)",
        Option<Box<u8>> => "?box(u8)",
        Option<NonZero<i16>> => "?nonzero(i16)",
        Option<ManuallyDrop<&u8>> => "?&u8",
        Option<abi_core::Weak<'_, u8>> => "?GcWeak<gc(u8)>",
        abi_core::Weak<'_, [u8]> => "GcWeak<gc([u8])>",
        abi_core::Weak<'_, str> => "GcWeak<gc(str)>",
        AtomicU64 => "atomic(u64)",
        AtomicPtr<u8> => "atomic(*mut u8)",
        UnsafeCell<MaybeUninit<u32>> => "u32",
        PhantomData<str> => "()",
        Option<extern "C" fn(u8, f64) -> bool> => "?fn(u8, f64) -> bool",
        unsafe extern "C-unwind" fn() -> ! => "fn \"C-unwind\"() -> !",
        unsafe extern "C" fn(*const u8, ...) -> i32 => "fn(*const u8, ...) -> i32",
    }
}

#[test]
fn function_pointers_may_borrow() {
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Borrower<'a>(&'a u8);
    #[derive(AbiLayout)]
    #[repr(C)]
    #[allow(mismatched_lifetime_syntaxes)]
    struct Callbacks<T> {
        elided: extern "C" fn(&T, &mut u8),
        named: for<'a, 'b> unsafe extern "C" fn(&'a T, &'b u8) -> &'a T,
        hidden: Option<extern "C" fn(Borrower) -> Borrower<'_>>,
        nested: [extern "C" fn(extern "C" fn(&u8)) -> extern "system" fn(&Self) -> !; 2],
        marker: PhantomData<fn(&str) -> String>,
    }

    assert_eq!(
        field_types::<Callbacks<u32>>(),
        [
            "fn(&u32, &mut u8)",
            "fn(&u32, &u8) -> &u32",
            "?fn(Borrower) -> Borrower",
            "[fn(fn(&u8)) -> fn \"system\"(&Callbacks<u32>) -> !; 2]",
            "()",
        ]
    );
}

#[test]
#[cfg(target_arch = "x86_64")]
fn other_conventions_are_recorded() {
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Callbacks(extern "win64" fn(&u8), extern "sysv64" fn());

    assert_eq!(field_types::<Callbacks>(), ["fn \"win64\"(&u8)", "fn \"sysv64\"()"]);
}
