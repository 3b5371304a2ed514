//! Sailfin's committed header and lock, and its Rust API.

#![cfg(all(
    feature = "sailfin",
    target_os = "linux",
    any(target_arch = "x86_64", target_arch = "aarch64")
))]

use abi_core::exception::catch;
use abi_runtime::sailfin::{self, ABI, SfnArena, SfnClosure, SfnString};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::ffi::CStr;

static_assertions::assert_not_impl_any!(SfnArena: Sync);

#[test]
fn the_header_is_current() {
    ABI.assert_header(concat!(env!("CARGO_MANIFEST_DIR"), "/include/sailfin.h"));
}

#[test]
fn the_layout_string_is_the_published_one() {
    let published = "SfnString{f0:i8*@8;f1:i64@8};SfnArray{f0:i8**@8;f1:i64@8;f2:i64@8}";
    assert_eq!(sailfin::LAYOUT_STRING, published);
}

#[test]
fn a_closure_has_an_environment_only_if_it_captures() {
    let constant = SfnClosure::new(|| 7_i64).unwrap();
    let base = 100_u8;
    let sum = move |a: u8, b: i16, c: u32, d: i64, e: f64, f: SfnString| {
        i64::from(base + a) + i64::from(b) + i64::from(c) + d + e as i64 + f.len
    };
    let sum = SfnClosure::new(sum).unwrap();
    assert!(constant.env_ptr.is_null() && !sum.env_ptr.is_null());
    // SAFETY: these are the closures' types, and no test here rewinds the global arena.
    unsafe {
        assert_eq!(constant.call::<i64>(()), 7);
        assert_eq!(
            sum.call::<i64>((1_u8, 2_i16, 3_u32, 4_i64, 5.0_f64, SfnString::from("sixsix"))),
            121
        );
    }
}

#[test]
fn an_empty_str_is_not_taken_for_a_code_point() {
    let (unallocated, word) = (String::new(), SfnString::from("word"));
    for empty in ["", &unallocated, &"word"[4..]].map(SfnString::from) {
        // SAFETY: the strings have their lengths, and no test here rewinds the global arena.
        unsafe {
            assert!(sailfin::sfn_str_starts_with(word, empty));
            assert_eq!(sailfin::sfn_str_concat(empty, word, std::ptr::null_mut()).len, 4);
            assert_eq!(sailfin::sfn_str_len(sailfin::sfn_str_repeat(empty, 3)), 0);
        }
    }
}

#[test]
fn rust_catches_a_throw_of_the_runtime() {
    // SAFETY: the message is a C string, and the closure owns nothing.
    let outcome = catch(|| unsafe { sailfin::sfn_throw(c"thrown".as_ptr().cast_mut().cast()) });
    assert_eq!(outcome, Err::<(), _>("thrown".into()));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    /// There are more strings than the arena keeps spare room for.
    #[test]
    fn appends_in_any_order_match_rust_strings(
        steps in prop::collection::vec((0..12_usize, 0..12_usize, 0..200_usize), 0..150),
    ) {
        let mut arena = sailfin::sfn_arena_create(1024);
        let mut ours = [SfnString::default(); 12];
        let mut model = [const { String::new() }; 12];
        for (step, (target, source, len)) in steps.into_iter().enumerate() {
            let shares = len % 4 == 0 && model[source].len() < 2000;
            let added = if shares { model[source].clone() } else { step.to_string().repeat(len) };
            let suffix = if shares { ours[source] } else { added.as_str().into() };
            // SAFETY: the strings have their lengths, and the arena is live.
            unsafe { sailfin::sfn_str_append(&mut ours[target], suffix, &mut arena) };
            model[target] += &added;
        }
        for (ours, model) in ours.iter().zip(&model).filter(|(_, model)| !model.is_empty()) {
            // SAFETY: an append leaves a NUL, and the arena is live.
            let text = unsafe { CStr::from_ptr(ours.data.cast()) };
            prop_assert_eq!((text.to_bytes(), ours.len as usize), (model.as_bytes(), model.len()));
        }
        // SAFETY: the strings are not used again.
        unsafe { sailfin::sfn_arena_destroy(arena) };
    }
}
