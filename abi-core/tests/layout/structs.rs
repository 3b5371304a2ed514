use crate::{field_types, fields};
use abi_core::ffi::FlexArray;
use abi_core::layout::{Kind, describe};
use abi_core::{AbiLayout, layout_hash};
use std::marker::PhantomData;
use std::ptr::NonNull;

fn size_and_align<T: AbiLayout>() -> (usize, usize) {
    (describe::<T>().size(), describe::<T>().align())
}

#[test]
fn named_tuple_and_unit_structs() {
    #[derive(AbiLayout)]
    #[repr(C)]
    #[abi(size = 8, align = 4)]
    struct Named {
        small: u8,
        #[abi(offset = 4)]
        r#type: u32,
    }
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Tuple(u8, #[abi(offset = 2, rename = "second")] u16, u8);
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Unit;

    assert_eq!(fields::<Named>(), ["small at 0: u8", "type at 4: u32"]);
    assert_eq!(fields::<Tuple>(), ["0 at 0: u8", "second at 2: u16", "2 at 4: u8"]);
    assert_eq!(size_and_align::<Tuple>(), (6, 2));
    assert_eq!(size_and_align::<Unit>(), (0, 1));
}

#[test]
fn packed_and_aligned() {
    #[derive(AbiLayout)]
    #[repr(C, packed)]
    struct Tight(u8, #[abi(offset = 1)] u32);
    #[derive(AbiLayout)]
    #[repr(C)]
    #[repr(packed(2))]
    struct Even(u8, u32);
    #[derive(AbiLayout)]
    #[repr(align(64))]
    #[repr(C)]
    struct Line(u8);

    assert_eq!(size_and_align::<Tight>(), (5, 1));
    assert_eq!(fields::<Even>(), ["0 at 0: u8", "1 at 2: u32"]);
    assert_eq!(size_and_align::<Line>(), (64, 64));
}

#[test]
fn unions() {
    #[derive(AbiLayout)]
    #[repr(C)]
    union Word {
        #[abi(offset = 0)]
        whole: u32,
        bytes: [u8; 5],
    }

    assert_eq!(fields::<Word>(), ["whole at 0: u32", "bytes at 0: [u8; 5]"]);
    assert_eq!(size_and_align::<Word>(), (8, 4));
    assert_eq!(describe::<Word>().kind(), Kind::Union);
}

#[test]
fn a_transparent_struct_keeps_the_kind_and_the_niche_of_its_field() {
    type Marker = PhantomData<String>;
    #[derive(AbiLayout)]
    #[repr(transparent)]
    struct Handle(Marker, NonNull<u8>, ());
    #[derive(AbiLayout)]
    #[repr(transparent)]
    struct Visitor(extern "C" fn(&u32) -> &u32);
    #[derive(AbiLayout)]
    #[repr(transparent)]
    struct Metres(f64);
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Holder(Option<Handle>, Option<Visitor>);

    assert_eq!(field_types::<Holder>(), ["?Handle", "?Visitor"]);
    assert_eq!(describe::<Option<Handle>>().kind(), Kind::Pointer);
    assert_eq!(describe::<Metres>().kind(), Kind::Float);
}

#[test]
fn self_cfg_and_macros_in_fields() {
    macro_rules! pointer {
        ($lifetime:lifetime, $to:ty) => { Option<&$lifetime $to> };
    }
    macro_rules! declare {
        ($name:ident, $field:ident: $ty:ty, $size:expr) => {
            #[derive(AbiLayout)]
            #[repr(C)]
            #[abi(size = $size)]
            struct $name {
                $field: $ty,
            }
        };
    }
    declare!(Made, value: [u16; 3], 2 * 3);
    #[derive(AbiLayout)]
    #[cfg_attr(test, repr(C))]
    struct Node<'a> {
        #[cfg(not(test))]
        absent: String,
        #[cfg_attr(test, abi(rename = "following"))]
        next: *const Self,
        made: pointer!('a, Made),
        sized_by_a_constant: [u8; Node::LEN],
    }
    impl Node<'_> {
        const LEN: usize = 3;
    }

    assert_eq!(field_types::<Node<'_>>(), ["*const Node", "?&Made", "[u8; 3]"]);
    assert_eq!(describe::<Node<'_>>().fields()[0].name(), "following");
}

#[test]
fn a_flexible_array_takes_no_room_and_keeps_its_alignment() {
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Array {
        len: u8,
        items: FlexArray<u32>,
    }

    assert_eq!(fields::<Array>(), ["len at 0: u8", "items at 4: [u32]"]);
    assert_eq!(size_and_align::<Array>(), (4, 4));
}

#[test]
fn opaque_types_need_no_layout() {
    #[derive(AbiLayout)]
    #[abi(opaque, rename = "engine_t")]
    struct Engine<T> {
        names: Vec<T>,
    }
    #[derive(AbiLayout)]
    #[abi(opaque)]
    enum Void {}
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Handles(Box<Engine<String>>, *mut Void);

    assert_eq!(field_types::<Handles>(), ["box(engine_t)", "*mut Void"]);
    assert_eq!(layout_hash::<Engine<String>>(), layout_hash::<Engine<u8>>());
}

#[test]
fn zeroable_types() {
    #[derive(AbiLayout)]
    #[repr(u8)]
    enum FromOne {
        One = 1,
    }
    #[derive(AbiLayout)]
    #[repr(u8)]
    enum BorrowsAtZero {
        Empty = 1,
        Full(&'static u8) = 0,
    }
    #[derive(AbiLayout)]
    #[repr(u8)]
    enum EmptyAtZero {
        Full(&'static u8) = 1,
        Empty = 0,
    }
    #[derive(AbiLayout)]
    #[repr(C)]
    union Either {
        borrowed: &'static u8,
        number: usize,
    }
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Pair<A, B>(A, B);
    #[derive(AbiLayout)]
    #[abi(opaque)]
    struct Hidden(u8);
    macro_rules! zeroable {
        ($($ty:ty),*) => { [$(const { describe::<$ty>().is_zeroable() }),*] };
    }

    assert_eq!(
        zeroable!(bool, char, *mut u8, Option<&u8>, [&u8; 0], EmptyAtZero, Pair<f32, [u8; 2]>),
        [true; 7]
    );
    assert_eq!(
        zeroable!(&u8, Box<u8>, NonNull<u8>, std::num::NonZeroU8, extern "C" fn(), FromOne, BorrowsAtZero, Either, Pair<u8, [&u8; 1]>, Hidden),
        [false; 10]
    );
}
