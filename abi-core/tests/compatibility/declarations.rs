//! The source of the manifests in `format-1`.
//!
//! It is frozen with them: it must go on compiling, and go on giving the same text.

#![allow(dead_code, reason = "only the layouts are used")]

use abi_core::ffi::{
    AbiOption, AbiResult, AbiSlice, AbiSliceMut, AbiStr, CChar, FlexArray, SwiftFn,
};
use abi_core::rc::{Arc, ArcSlice, Rc, RcStr};
use abi_core::{AbiLayout, Gc, Weak, abi, export};
use std::cell::{Cell, UnsafeCell};
use std::ffi::{c_int, c_void};
use std::marker::{PhantomData, PhantomPinned};
use std::mem::{ManuallyDrop, MaybeUninit};
use std::num::{NonZero, Wrapping};
use std::pin::Pin;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU32};

/// Every primitive.
///
///     Indentation and ünïcödé stay.
#[derive(AbiLayout)]
#[repr(C)]
pub(crate) struct Scalars {
    unsigned: Unsigned,
    signed: Signed,
    single: f32,
    double: f64,
    truth: bool,
    letter: char,
    /// A field has docs too.
    byte: CChar,
    r#type: c_int,
    #[abi(rename = "nothing")]
    unit: (),
    marker: PhantomData<str>,
    pinned: PhantomPinned,
}

#[derive(AbiLayout)]
#[repr(C)]
pub(crate) struct Unsigned(u8, u16, u32, u64, u128, usize);

#[derive(AbiLayout)]
#[repr(C)]
pub(crate) struct Signed(i8, i16, i32, i64, i128, isize);

#[derive(AbiLayout)]
#[repr(C)]
pub(crate) struct Pointers<'a> {
    constant: *const c_void,
    mutable: *mut Engine,
    shared: &'a Pointers<'a>,
    unique: &'a mut u8,
    through_a_cell: &'a Cell<u8>,
    non_null: NonNull<Word>,
    boxed: Option<Box<Metres>>,
    pinned: Pin<Box<u8>>,
    object: Option<Gc<'a, Pointers<'a>>>,
    objects: Gc<'a, [u16]>,
    text: Gc<'a, str>,
}

#[derive(AbiLayout)]
#[repr(C, align(32))]
pub(crate) struct Wrappers {
    non_zero: Option<NonZero<i16>>,
    count: AtomicU32,
    flag: AtomicBool,
    next: AtomicPtr<Wrappers>,
    unseen: UnsafeCell<MaybeUninit<ManuallyDrop<Wrapping<u8>>>>,
    grid: [[u8; 2]; 3],
    rest: FlexArray<u32>,
}

#[derive(AbiLayout)]
#[repr(C)]
pub(crate) struct Callbacks {
    plain: extern "C" fn(),
    borrowing: Option<extern "C" fn(&Word, u8) -> &u32>,
    unwinding: unsafe extern "C-unwind" fn(u8) -> !,
    system: extern "system" fn() -> extern "C" fn(u8) -> bool,
    variadic: unsafe extern "C" fn(*const CChar, ...) -> c_int,
    swift: SwiftFn<(f64, *mut Engine), bool>,
}

/// The types that the library itself declares are part of its users' hashes.
#[derive(AbiLayout)]
#[repr(C)]
pub(crate) struct Provided<'a> {
    text: AbiStr<'a>,
    slice: AbiSlice<'a, u8>,
    slice_mut: AbiSliceMut<'a, u8>,
    option: AbiOption<u16>,
    result: AbiResult<u32, u8>,
    weak: Weak<'a, u8>,
    rc: Rc<u8>,
    arc: Arc<u8>,
    rc_str: RcStr,
    arc_slice: ArcSlice<u64>,
}

#[derive(AbiLayout)]
#[repr(C)]
pub(crate) union Word {
    bits: u32,
    real: f32,
}

#[derive(AbiLayout)]
#[repr(C, packed(2))]
pub(crate) struct Packed {
    kind: u8,
    length: u64,
}

#[derive(AbiLayout)]
#[repr(C, packed)]
pub(crate) union PackedWord {
    bits: u32,
}

#[derive(AbiLayout)]
#[repr(transparent)]
pub(crate) struct Metres(PhantomData<u8>, f64);

#[derive(AbiLayout)]
#[repr(transparent)]
pub(crate) struct Marker(PhantomData<u8>);

#[derive(AbiLayout)]
#[abi(opaque)]
pub(crate) struct Engine(String);

#[derive(AbiLayout)]
#[repr(C)]
#[abi(rename = "Colour")]
pub(crate) enum Color {
    Red = -1,
    /// A variant has docs too.
    Green,
    #[abi(rename = "Azure")]
    Blue = 1 << 20,
}

#[derive(AbiLayout)]
#[repr(u64)]
pub(crate) enum Extreme {
    Most = u64::MAX,
}

#[derive(AbiLayout)]
#[repr(C, u8)]
pub(crate) enum Separate {
    Empty,
    Short(u8),
    Long { value: u64 },
}

#[derive(AbiLayout)]
#[repr(u8)]
pub(crate) enum Inline {
    Empty = 3,
    Short(u8),
    Long { value: u64 },
}

#[derive(AbiLayout)]
#[repr(C)]
pub(crate) struct Generic<'a, T, #[abi(phantom)] P, const N: usize, const BIAS: i8> {
    items: [T; N],
    next: Option<&'a Self>,
    marker: PhantomData<P>,
}

pub(crate) type Instance = Generic<'static, Generic<'static, Color, String, 1, 0>, (), 2, -3>;

mod other {
    #[derive(abi_core::AbiLayout)]
    #[repr(C)]
    pub(super) struct Word(u16);
}

/// A constant has docs too.
#[export]
const SAMPLE_MOST: u128 = u128::MAX;

#[export]
const SAMPLE_LEAST: i64 = i64::MIN;

/// A static has docs too.
#[export]
static SAMPLE_COLOUR: Color = Color::Red;

#[export]
static mut SAMPLE_COUNTS: [u32; 2] = [0; 2];

/// A function has docs too.
#[export]
extern "C" fn sample_read(_pointers: &Pointers<'_>, _: Separate) -> Inline {
    Inline::Empty
}

#[export(name = "sample_renamed")]
extern "C" fn renamed() {}

#[export]
extern "C-unwind" fn sample_fail(_code: u8) -> ! {
    unreachable!()
}

#[export(returns_twice)]
extern "C" fn sample_enter() -> c_int {
    0
}

#[export(swiftcall)]
extern "C" fn sample_swift(_value: f64) {}

abi! {
    /// Every statement, and every form of type, that all 64-bit targets have.
    pub(crate) SAMPLE {
        name: "format-1.sample",
        version: 4294967295,
        types: [
            Scalars, Wrappers, Callbacks, Packed, PackedWord, Marker, Extreme,
            Word, other::Word as half_word, Instance as instance_t,
            Generic<'static, u8, (), 1, 0>, Generic<'static, u16, (), 1, 0>,
        ],
        functions: [sample_read, renamed, sample_fail, sample_enter, sample_swift],
        statics: [SAMPLE_COLOUR, SAMPLE_COUNTS],
        constants: [SAMPLE_MOST, SAMPLE_LEAST],
    }
}

abi! { pub(crate) PROVIDED { name: "provided-1.0", version: 1, types: [Provided<'static>], guard: true } }

#[cfg(all(target_arch = "x86_64", unix))]
pub(crate) mod x86_64 {
    use std::ffi::c_char;

    #[abi_core::export]
    extern "sysv64" fn sample_x86_64(_name: *const c_char, _then: extern "win64" fn(u8)) {}

    abi_core::abi! { pub(crate) X86_64 { name: "x86-64", version: 0, functions: [sample_x86_64] } }
}
