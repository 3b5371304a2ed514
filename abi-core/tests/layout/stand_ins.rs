use crate::listed;
use abi_core::ffi::{AbiOption, AbiResult, AbiSlice, AbiSliceMut, AbiStr};
use abi_core::layout::describe;
use static_assertions::{assert_eq_size, assert_impl_all, assert_not_impl_any};
use std::cell::Cell;

assert_eq_size!(AbiSlice<'_, u8>, AbiSliceMut<'_, u8>, AbiStr<'_>, [usize; 2]);
assert_impl_all!(AbiSlice<'_, u8>: Send, Sync, Copy);
assert_impl_all!(AbiStr<'_>: Send, Sync, Copy);
assert_impl_all!(AbiSliceMut<'_, Cell<u8>>: Send);
assert_not_impl_any!(AbiSlice<'_, Cell<u8>>: Send, Sync);
assert_not_impl_any!(AbiSliceMut<'_, Cell<u8>>: Sync, Clone);

#[test]
fn each_converts_both_ways() {
    let mut numbers = [1, 2, 3];
    let mut borrowed = AbiSliceMut::from(&mut numbers[..]);
    borrowed[0] = 7;
    <&mut [i32]>::from(borrowed)[1] = 8;
    assert_eq!(<&[i32]>::from(AbiSlice::from(&numbers[..])), [7, 8, 3]);
    assert_eq!(<&str>::from(AbiStr::from("née")), "née");
    for option in [None, Some(4)] {
        assert_eq!(Option::<i32>::from(AbiOption::from(option)), option);
    }
    for result in [Ok(4), Err('x')] {
        assert_eq!(Result::from(AbiResult::from(result)), result);
    }
}

#[test]
fn a_null_pointer_with_length_zero_is_empty() {
    // SAFETY: this is the value that C's `{NULL, 0}` has, which the types accept.
    let (slice, mut unique, text): (AbiSlice<'_, u32>, AbiSliceMut<'_, u32>, AbiStr<'_>) =
        unsafe { std::mem::zeroed() };
    assert_eq!((slice.as_slice(), &mut *unique, text.as_str()), (&[][..], &mut [][..], ""));
}

#[test]
fn bytes_become_text_only_if_they_are_utf8() {
    assert_eq!(AbiStr::try_from(AbiSlice::new(b"ok")).unwrap().as_str(), "ok");
    assert_eq!(AbiStr::try_from(AbiSlice::new(b"o\xff")).unwrap_err().valid_up_to(), 1);
}

#[test]
fn the_tags_are_fixed() {
    let variants =
        describe::<AbiOption<u32>>().variants().chain(describe::<AbiResult<u16, u8>>().variants());
    let variants: Vec<String> = variants
        .map(|variant| {
            format!("{} {} {:?}", variant.name(), variant.discriminant(), listed(variant.fields()))
        })
        .collect();
    assert_eq!(
        variants,
        [
            "None 0 []",
            r#"Some 1 ["0 at 4: u32"]"#,
            r#"Ok 0 ["0 at 2: u16"]"#,
            r#"Err 1 ["0 at 2: u8"]"#
        ]
    );
}
