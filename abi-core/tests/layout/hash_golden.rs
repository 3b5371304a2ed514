//! Users store hashes, so these values must never change.
//!
//! Each text is written from `docs/manifest-format.md`, and each number is its FNV-1a digest as an
//! independent implementation computes it.

use abi_core::ffi::CChar;
use abi_core::layout::fnv1a;
use abi_core::{AbiLayout, abi, export, layout_hash};

#[derive(AbiLayout)]
#[repr(C)]
struct Reading {
    unit: Unit,
    value: Value<f32, 2>,
}

#[derive(AbiLayout)]
#[repr(transparent)]
struct Unit(std::num::NonZeroU8, std::marker::PhantomData<str>);

#[derive(AbiLayout)]
#[repr(i8)]
enum Value<T, const N: usize> {
    Missing = -1,
    Known { digits: [u8; N], exact: T },
}

#[derive(AbiLayout)]
#[repr(C)]
struct Place {
    route: Option<Box<Route>>,
    engine: *mut Engine,
    visit: extern "C" fn(&Place, *const CChar) -> bool,
}

#[derive(AbiLayout)]
#[repr(C, packed(2))]
union Route {
    back: *const Place,
    weight: u32,
}

#[derive(AbiLayout)]
#[abi(opaque)]
struct Engine(String);

#[export]
const GOLDEN_LIMIT: u8 = 9;

/// Not in the hash.
#[export]
extern "C" fn golden_weigh(_unit: Unit, _engine: *mut Engine) -> f64 {
    0.0
}

abi! { GOLDEN { name: "golden", version: 7, types: [Unit as unit_t], functions: [golden_weigh], constants: [GOLDEN_LIMIT] } }

#[track_caller]
fn check(hash: u64, text: &str, digest: u64) {
    assert_eq!((hash, fnv1a(text.as_bytes())), (digest, digest));
}

#[test]
fn fnv1a_gives_its_published_vectors() {
    assert_eq!(fnv1a(b""), 0xcbf2_9ce4_8422_2325);
    assert_eq!(fnv1a(b"a"), 0xaf63_dc4c_8601_ec8c);
    assert_eq!(fnv1a(b"foobar"), 0x8594_4171_f739_67e8);
}

#[test]
fn types_without_pointers() {
    check(layout_hash::<u32>(), "type u32 size 4 align 4\n", 0x8a4f_d9aa_4447_d129);
    let text = "\
type Reading size 12 align 4
struct Reading size 12 align 4
field unit at 0: Unit
field value at 4: Value<f32, 2>
transparent Unit size 1 align 1
field 0 at 0: nonzero(u8)
enum Value<f32, 2> size 8 align 4 tag i8 inline
variant Missing = -1
variant Known = 0
field digits at 1: [u8; 2]
field exact at 4: f32
";
    check(layout_hash::<Reading>(), text, 0x1f45_7e58_b517_444a);
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_cycle_with_a_callback() {
    let text = "\
type Place size 24 align 8
struct Place size 24 align 8
field route at 0: ?box(Route)
field engine at 8: *mut Engine
field visit at 16: fn(&Place, *const c_char) -> bool
union Route size 8 align 2 packed 2
field back at 0: *const Place
field weight at 0: u32
opaque Engine
";
    check(layout_hash::<Place>(), text, 0x70d8_3ef3_9cd9_2236);
}

#[test]
#[cfg(all(target_pointer_width = "64", target_endian = "little"))]
fn a_whole_abi() {
    let text = "\
abi golden
version 7
target pointer 64 endian little
const GOLDEN_LIMIT: u8 = 9
fn golden_weigh(Unit, *mut Engine) -> f64
type Unit as unit_t
transparent Unit size 1 align 1
field 0 at 0: nonzero(u8)
opaque Engine
";
    check(GOLDEN.hash(), text, 0x89fb_0127_337b_bfb7);
}
