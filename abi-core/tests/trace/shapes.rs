//! The derive, on each shape of struct and enum.

use crate::probe::{Ptr, found, ptr};
use abi_core::{Trace, pointer_offsets};
use std::cell::Cell;

const WORD: u32 = size_of::<usize>() as u32;

#[test]
fn a_table_goes_through_nesting_arrays_and_aliases() {
    type Link<'gc> = Cell<Option<Ptr<'gc>>>;

    #[derive(Trace)]
    #[repr(C)]
    struct Inner<'gc>(u8, Link<'gc>);

    #[derive(Trace)]
    #[repr(C)]
    struct Outer<'gc> {
        id: usize,
        inner: [Inner<'gc>; 2],
        r#type: Ptr<'gc>,
    }

    const SLOTS: Option<&[u32]> = pointer_offsets::<Outer<'static>>();
    assert_eq!(SLOTS.unwrap(), [2 * WORD, 4 * WORD, 5 * WORD]);
    let inner = [Inner(0, Cell::new(None)), Inner(0, Cell::new(Some(ptr(1))))];
    assert_eq!(found(&Outer { id: 9, inner, r#type: ptr(2) }), [1, 2]);
}

#[test]
fn a_misleading_name_hides_no_pointer() {
    type PhantomData<'gc> = Ptr<'gc>;
    #[expect(non_camel_case_types)]
    type u64<'gc> = Ptr<'gc>;

    #[derive(Trace)]
    struct Disguised<'gc>(PhantomData<'gc>, u64<'gc>);

    assert_eq!(pointer_offsets::<Disguised>().unwrap(), [0, WORD]);
    assert_eq!(found(&Disguised(ptr(1), ptr(2))), [1, 2]);
}

#[test]
fn shapes_without_pointers_have_an_empty_table() {
    #[derive(Trace)]
    struct Unit;

    #[derive(Trace)]
    enum Never {}

    #[derive(Trace, Clone, Copy)]
    #[repr(i8)]
    enum Sign {
        Minus = -1,
        Plus = 1 << 2,
    }

    #[derive(Trace)]
    enum Token {
        Word { text: String, signs: [Sign; 2] },
    }

    assert_eq!(pointer_offsets::<(Unit, Option<Never>, Sign, Token)>().unwrap(), []);
    assert_eq!(found(&Token::Word { text: "a".into(), signs: [Sign::Minus, Sign::Plus] }), []);
}

#[test]
fn an_enum_shows_the_variant_in_use() {
    #[derive(Trace)]
    enum Value<'gc> {
        Nil,
        Number(usize),
        Pair { head: Ptr<'gc>, tail: Ptr<'gc> },
        List(Vec<Value<'gc>>),
        Native(#[trace(skip)] (), Ptr<'gc>),
    }

    assert_eq!(pointer_offsets::<Value>(), None);
    let pair = Value::Pair { head: ptr(1), tail: ptr(2) };
    let inner = Value::List(vec![Value::Number(9), Value::Native((), ptr(3))]);
    assert_eq!(found(&Value::List(vec![Value::Nil, pair, inner])), [1, 2, 3]);
}

#[test]
fn a_packed_struct_has_unaligned_slots() {
    #[derive(Trace)]
    #[repr(C)]
    #[repr(packed)]
    struct Fixed<'gc>(u8, [Option<Ptr<'gc>>; 2], u16);

    #[derive(Trace)]
    #[repr(C, packed(2))]
    struct Loose<'gc>(u8, Result<Ptr<'gc>, u8>, Box<[Ptr<'gc>]>);

    assert_eq!(pointer_offsets::<Fixed>().unwrap(), [1, 1 + WORD]);
    assert_eq!(found(&Fixed(9, [Some(ptr(1)), Some(ptr(2))], 9)), [1, 2]);
    assert_eq!(pointer_offsets::<Loose>(), None);
    // The elements differ in alignment, and one of them is aligned by chance.
    let loose = [1, 3, 5, 7].map(|id| Loose(9, Ok(ptr(id)), Box::new([ptr(id + 1)])));
    assert_eq!(found(&loose), [1, 2, 3, 4, 5, 6, 7, 8]);
}

#[test]
fn a_struct_may_end_in_an_unsized_field() {
    #[derive(Trace)]
    #[repr(C)]
    struct Headed<'gc, T: ?Sized>(Ptr<'gc>, Cell<T>);

    #[derive(Trace)]
    #[repr(C)]
    struct Text<'gc>(Ptr<'gc>, str);

    #[derive(Trace)]
    #[repr(C, packed)]
    struct Bytes<'gc>(u8, Ptr<'gc>, [u16]);

    assert_eq!(pointer_offsets::<Text>().unwrap(), [0]);
    assert_eq!(pointer_offsets::<Bytes>().unwrap(), [1]);
    assert_eq!(pointer_offsets::<Headed<[u8]>>().unwrap(), [0]);
    assert_eq!(pointer_offsets::<Headed<[Ptr]>>(), None);
    let wide: &Headed<[Ptr]> = &Headed(ptr(1), Cell::new([ptr(2), ptr(3)]));
    assert_eq!(found(wide), [1, 2, 3]);
}

#[test]
fn function_pointers_of_any_signature_hold_nothing() {
    #[derive(Trace)]
    #[repr(C)]
    struct Callbacks<'gc> {
        pointer: Ptr<'gc>,
        borrowed: for<'a> extern "C" fn(&'a Self, &mut u8) -> &'a u8,
        optional: Option<unsafe extern "system" fn(Option<&Ptr<'gc>>)>,
        variadic: [Cell<Option<unsafe extern "C" fn(&u8, ...) -> !>>; 2],
    }

    assert_eq!(pointer_offsets::<Callbacks>().unwrap(), [0]);
}

#[test]
fn types_may_come_from_macros_and_cfg() {
    macro_rules! slot {
        ($brand:lifetime) => { Option<Ptr<$brand>> };
    }
    macro_rules! declare {
        (#[$repr:meta] $name:ident<$brand:lifetime>: $field:ty, $callback:ty, #[$skip:meta]) => {
            #[derive(Trace)]
            #[$repr]
            struct $name<$brand> {
                tag: u8,
                #[cfg(false)]
                absent: Missing,
                field: $field,
                other: slot!($brand),
                callback: Option<$callback>,
                #[cfg_attr(true, $skip)]
                skipped: std::ops::RangeFull,
            }
        };
    }
    declare!(#[repr(C, packed)] Made<'h>: Ptr<'h>, fn(&u8), #[trace(skip)]);

    assert_eq!(pointer_offsets::<Made>().unwrap(), [1, 1 + WORD]);
    let made = Made { tag: 0, field: ptr(1), other: Some(ptr(2)), callback: None, skipped: .. };
    assert_eq!(found(&made), [1, 2]);
}
