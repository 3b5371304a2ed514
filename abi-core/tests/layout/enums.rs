use crate::listed;
use abi_core::AbiLayout;
use abi_core::layout::describe;

fn discriminants<T: AbiLayout>() -> Vec<i128> {
    describe::<T>().variants().map(|variant| variant.discriminant()).collect()
}

fn tag<T: AbiLayout>() -> &'static str {
    describe::<T>().tag().unwrap().name()
}

fn variant_fields<T: AbiLayout>() -> Vec<Vec<String>> {
    describe::<T>().variants().map(|variant| listed(variant.fields())).collect()
}

#[test]
fn negative_wide_computed_and_implicit_discriminants() {
    #[derive(AbiLayout)]
    #[repr(C)]
    enum Plain {
        Below = -2,
        Next,
        Computed = 1 << 4,
        FromSelf = Self::BASE + 1,
    }
    impl Plain {
        const BASE: isize = 100;
    }
    #[derive(AbiLayout)]
    #[repr(u64)]
    enum Wide {
        Last = u64::MAX,
    }
    #[derive(AbiLayout)]
    #[repr(i128)]
    enum Widest {
        First = i128::MIN,
        Second,
    }

    assert_eq!((tag::<Plain>(), discriminants::<Plain>()), ("i32", vec![-2, -1, 16, 101]));
    assert_eq!((tag::<Wide>(), discriminants::<Wide>()), ("u64", vec![u64::MAX.into()]));
    assert_eq!(discriminants::<Widest>(), [i128::MIN, i128::MIN + 1]);
}

#[test]
#[cfg(target_pointer_width = "64")]
#[allow(clippy::enum_clike_unportable_variant)]
fn a_c_enum_past_int_has_an_unsigned_tag() {
    #[derive(AbiLayout)]
    #[repr(C)]
    enum High {
        Top = 0x8000_0000,
    }

    assert_eq!(tag::<High>(), "u32");
}

#[test]
fn an_integer_repr_puts_fields_right_after_the_tag() {
    #[derive(AbiLayout)]
    #[repr(u8)]
    #[abi(size = 8)]
    enum Shape {
        Empty = 3,
        Byte(#[abi(offset = 1)] u8),
        Both { small: u16, large: u32 } = 9,
    }

    assert_eq!(discriminants::<Shape>(), [3, 4, 9]);
    assert_eq!(
        variant_fields::<Shape>(),
        [&[][..], &["0 at 1: u8"], &["small at 2: u16", "large at 4: u32"]]
    );
}

#[test]
fn repr_c_puts_fields_in_a_union_after_the_tag() {
    #[derive(AbiLayout)]
    #[repr(C, u8)]
    enum Small {
        Byte(#[abi(offset = 4)] u8),
        Both { small: u16, large: u32 },
    }
    #[derive(AbiLayout)]
    #[repr(C, align(16))]
    enum Int {
        Byte(u8),
    }

    assert_eq!(
        variant_fields::<Small>(),
        [&["0 at 4: u8"][..], &["small at 4: u16", "large at 8: u32"]]
    );
    assert_eq!(
        (tag::<Int>(), variant_fields::<Int>()),
        ("i32", vec![vec!["0 at 4: u8".to_owned()]])
    );
}

#[test]
fn a_transparent_enum_is_its_field() {
    #[derive(AbiLayout)]
    #[repr(transparent)]
    enum Only {
        Value(u32),
    }

    assert_eq!(crate::fields::<Only>(), ["0 at 0: u32"]);
}
