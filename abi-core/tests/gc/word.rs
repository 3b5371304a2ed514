//! The dynamic value of one word.

use crate::{Link, ids, list};
use abi_core::gc::{Checks, GcCell, ObjectType, Unpacked, Word};
use abi_core::{AbiLayout, Gc, Heap, Trace, layout_hash};
use proptest::prelude::*;
use static_assertions::{assert_eq_size, assert_not_impl_any};
use std::cell::Cell;

assert_eq_size!(u64, Word, Word<Link>);
assert_not_impl_any!(Word: Send, Sync);

#[test]
fn the_bits_are_as_documented() {
    let words: [(Word, u64); 8] = [
        (Word::default(), 0),
        (0.into(), 0x0001_0000_0000_0000),
        ((-2).into(), 0x0001_0000_ffff_fffe),
        (false.into(), 0x0002_0000_0000_0000),
        (true.into(), 0x0002_0000_0000_0001),
        (0.0.into(), 0x0003_0000_0000_0000),
        (f64::NEG_INFINITY.into(), 0xfff3_0000_0000_0000),
        (f64::from_bits(u64::MAX).into(), 0x7ffb_0000_0000_0000),
    ];
    for (word, bits) in words {
        assert_eq!(word.to_bits(), bits, "{word:?}");
    }
    let unpacked = format!("{:?}", words.map(|(word, _)| word));
    let expected =
        "[Null, Int(0), Int(-2), Bool(false), Bool(true), Float(0.0), Float(-inf), Float(NaN)]";
    assert_eq!(unpacked, expected);
}

#[test]
fn no_float_is_taken_for_anything_else() {
    for (top, low) in (0..=0xffff_u64).flat_map(|top| [(top, 0), (top, (1 << 48) - 1)]) {
        let number = f64::from_bits(top << 48 | low);
        let Unpacked::Float(back) = <Word>::from(number).unpack() else { panic!("{top:x}") };
        assert!(back.to_bits() == number.to_bits() || back.is_nan() && number.is_nan(), "{top:x}");
    }
}

proptest! {
    #[test]
    fn an_integer_comes_back(number: i32) {
        prop_assert!(matches!(<Word>::from(number).unpack(), Unpacked::Int(back) if back == number));
    }
}

#[test]
fn only_a_pointer_keeps_an_object() {
    let mut heap = Heap::new();
    heap.set_checks(Checks::Stress);
    let root = heap.enter(|cx| {
        let address = Gc::as_raw(list(cx, 10)).addr().get() as u64;
        let lookalikes = [f64::from_bits(address).into(), (address as i32).into(), Word::NULL];
        let words = cx.alloc(lookalikes.map(GcCell::<Word<Link>>::new));
        cx.inner(words, ()).run::<()>(|cx, words, ()| words[2].set(cx, words, list(cx, 3).into()));
        cx.root(words)
    });
    heap.collect();
    assert_eq!(heap.stats().objects, 4);
    heap.enter(|cx| {
        let Unpacked::Object(list) = root.get(cx)[2].get().unpack() else { panic!("no object") };
        assert_eq!(Vec::from_iter(ids(list)), [2, 1, 0]);
    });
}

#[test]
fn it_is_a_field_for_c_and_its_target_is_in_the_hash() {
    #[derive(AbiLayout, Trace)]
    #[repr(C)]
    struct Pair<'gc> {
        first: Cell<Word<'gc, Pair<'gc>>>,
        #[abi(offset = 8)]
        rest: Word<'gc>,
    }
    assert!(ObjectType::of::<Pair>().allows_zeroed());
    assert_ne!(layout_hash::<Word<u32>>(), layout_hash::<Word<i32>>());
}
