//! `memoffset` as a second source for the place and the extent of every field.

use abi_core::AbiLayout;
use abi_core::ffi::FlexArray;
use abi_core::layout::{FieldLayout, describe};
use memoffset::{offset_of, offset_of_union, span_of};
use std::marker::PhantomData;
use std::ops::Range;

fn spans(fields: &[FieldLayout]) -> Vec<Range<usize>> {
    fields.iter().map(|field| field.offset()..field.offset() + field.size()).collect()
}

/// The span of each field, once the two macros have agreed on where it starts.
macro_rules! measured {
    ($ty:path: $($field:tt),*) => {
        [$({
            assert_eq!(offset_of!($ty, $field), span_of!($ty, $field).start);
            span_of!($ty, $field)
        }),*]
    };
}

macro_rules! assert_fields {
    ($ty:path: $($field:tt),*) => {
        assert_eq!(spans(describe::<$ty>().fields()), measured!($ty: $($field),*))
    };
}

#[derive(AbiLayout, Clone, Copy)]
#[repr(C)]
struct Pair<A, B>(A, B);

#[test]
fn structs() {
    #[derive(AbiLayout)]
    #[repr(C)]
    struct Mixed<'a> {
        flag: bool,
        wide: u128,
        r#type: [u16; 3],
        nothing: PhantomData<String>,
        nested: Pair<u8, f64>,
        aligner: [u64; 0],
        borrowed: Option<&'a u8>,
        callback: extern "C" fn(u8),
        last: u8,
        tail: FlexArray<u32>,
    }
    #[derive(AbiLayout)]
    #[repr(transparent)]
    struct Metres(f64);

    assert_fields!(
        Mixed<'_>: flag, wide, r#type, nothing, nested, aligner, borrowed, callback, last, tail
    );
    assert_fields!(Metres: 0);
    assert_fields!(Pair<u8, u64>: 0, 1);
    assert_fields!(Pair<[u8; 3], Pair<u16, u8>>: 0, 1);
}

#[test]
fn packed_and_aligned_structs() {
    #[derive(AbiLayout)]
    #[repr(C, packed)]
    struct Tight(u8, u64, [u16; 2]);
    #[derive(AbiLayout)]
    #[repr(C, packed(2))]
    struct Even(u8, u32, u8, Tight);
    #[derive(AbiLayout)]
    #[repr(C, align(64))]
    struct Line(u8, u16);

    assert_fields!(Tight: 0, 1, 2);
    assert_fields!(Even: 0, 1, 2, 3);
    assert_fields!(Line: 0, 1);
    assert_fields!(Pair<u8, Line>: 0, 1);
}

#[test]
fn unions() {
    #[derive(AbiLayout)]
    #[repr(C)]
    union Word {
        whole: u32,
        bytes: [u8; 5],
    }

    // `span_of!` takes no union.
    let (whole, bytes) = (offset_of_union!(Word, whole), offset_of_union!(Word, bytes));
    assert_eq!(spans(describe::<Word>().fields()), [whole..whole + 4, bytes..bytes + 5]);
}

/// No macro reaches into a variant, so these measure what the Rust Reference says that it equals.
#[test]
fn enums() {
    #[derive(AbiLayout)]
    #[repr(u8)]
    enum Inline {
        Both(u16, u64),
    }
    #[repr(C)]
    struct InlineBoth(u8, u16, u64);
    #[derive(AbiLayout)]
    #[repr(C, u8)]
    enum Tagged {
        Narrow(u8, u16),
        Wide(u64),
    }
    #[repr(C)]
    union Payload {
        narrow: Pair<u8, u16>,
        wide: u64,
    }
    fn first_variant<T: AbiLayout>() -> Vec<Range<usize>> {
        spans(describe::<T>().variants().next().unwrap().fields())
    }

    assert_eq!(first_variant::<Inline>(), measured!(InlineBoth: 1, 2));
    let start = offset_of!(Pair<u8, Payload>, 1);
    let narrow = measured!(Pair<u8, u16>: 0, 1).map(|span| start + span.start..start + span.end);
    assert_eq!(first_variant::<Tagged>(), narrow);
}
