//! The impls for the standard library's types.

use crate::probe::{Ptr, found, ptr};
use abi_core::ffi::{AbiOption, AbiResult, AbiSlice, AbiStr, CChar, FlexArray};
use abi_core::{Trace, pointer_offsets};
use std::cell::{Cell, OnceCell, RefCell, UnsafeCell};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::marker::PhantomData;
use std::mem::{self, ManuallyDrop, MaybeUninit, offset_of};
use std::ops::{Bound, Range};
use std::ptr::NonNull;

type P = Ptr<'static>;
const WORD: u32 = size_of::<usize>() as u32;

macro_rules! assert_table {
    ($expected:expr => $($type:ty),+ $(,)?) => {$(
        let expected: Option<&[u32]> = $expected;
        assert_eq!(const { pointer_offsets::<$type>() }, expected, stringify!($type));
    )+};
}

#[test]
fn types_without_pointers_have_an_empty_table() {
    assert_table!(Some(&[]) =>
        u8, i128, f64, (), str, String, [u16], [P; 0], [Vec<P>; 0], (u8, String), Option<u32>,
        Result<u8, String>, Vec<Vec<u8>>, Box<str>, HashMap<String, u8>, RefCell<Vec<u8>>,
        &'static str, *const P, NonNull<P>, PhantomData<P>, MaybeUninit<u64>, std::rc::Rc<str>,
        std::num::NonZero<u8>, abi_core::rc::Counted<u8, abi_core::rc::Count>,
        std::sync::atomic::AtomicPtr<P>, fn(P) -> P,
        Option<unsafe extern "C" fn(u8, *mut P)>,
    );
}

#[test]
fn wrappers_of_one_word_are_one_slot() {
    #[derive(Trace)]
    struct Handle<'gc>(Ptr<'gc>);

    assert_table!(Some(&[0]) =>
        P, Option<P>, Cell<P>, Cell<Option<P>>, UnsafeCell<Option<P>>, ManuallyDrop<Option<P>>,
        Option<ManuallyDrop<P>>, Option<[P; 1]>, Option<(P,)>, Option<Handle<'static>>, Reverse<P>,
    );
}

#[test]
fn an_option_whose_none_is_not_a_null_slot_has_no_table() {
    assert_table!(None =>
        Option<Cell<P>>, Option<UnsafeCell<P>>, Option<Option<P>>, Option<(P, bool)>,
        Option<(P, usize)>, Option<[P; 2]>, Option<Box<P>>,
    );
    assert_eq!(found(&Some(Cell::new(ptr(1)))), [1]);
    assert_eq!(found(&None::<Cell<P>>), []);
    assert_eq!(found(&Some(None::<P>)), []);
}

#[test]
fn slots_without_a_fixed_place_have_no_table() {
    assert_table!(None =>
        [P], Vec<P>, Box<P>, RefCell<P>, OnceCell<P>, Result<P, ()>, Result<(), P>, (P, Vec<P>),
        [Vec<P>; 2], HashMap<u8, P>, BTreeMap<P, u8>,
    );
}

#[test]
fn tables_ascend_whatever_order_the_compiler_gives_the_fields() {
    type Mixed = (u8, Option<P>, u16, P, bool, Cell<P>);
    let mut offsets = [offset_of!(Mixed, 1), offset_of!(Mixed, 3), offset_of!(Mixed, 5)];
    offsets.sort_unstable();
    let offsets = offsets.map(|offset| offset as u32);
    assert_table!(Some(&offsets) => Mixed);
    assert_table!(Some(&[0, WORD]) => Range<P>);
    assert_table!(Some(&[0, WORD, 2 * WORD, 3 * WORD]) => [[Option<P>; 2]; 2]);
}

#[test]
fn a_table_holds_up_to_1024_slots() {
    let words: Vec<u32> = (0..1024).map(|index| index * WORD).collect();
    assert_table!(Some(&words[..8]) => [P; 8]);
    assert_table!(Some(&words[..9]) => [P; 9]);
    assert_table!(Some(&words[..64]) => [P; 64]);
    assert_table!(Some(&words[..65]) => [P; 65]);
    assert_table!(Some(&words) => [[P; 32]; 32]);
    assert_table!(None => [P; 1025]);
    assert_eq!(found(&[ptr(7); 1025]), [7; 1025]);
}

/// A loop over these elements would stop the build, at the limit on const evaluation.
#[test]
fn const_evaluation_does_not_grow_with_an_array() {
    assert_table!(Some(&[]) => [u8; 1 << 30], [[(); usize::MAX]; usize::MAX]);
    assert_table!(None => [Option<P>; 1 << 27]);
    assert_eq!(pointer_offsets::<([u8; 1 << 30], P)>().map(<[u32]>::len), Some(1));
}

#[test]
#[cfg(target_pointer_width = "64")]
fn an_offset_beyond_32_bits_gives_no_table() {
    #[derive(Trace)]
    #[repr(C)]
    struct Far<'gc>([u8; 1 << 32], Ptr<'gc>);

    assert_table!(None => Far<'static>);
}

#[test]
fn every_container_shows_all_of_its_content() {
    let all = [ptr(1), ptr(2), ptr(3)];
    let mut wrapped = VecDeque::with_capacity(3);
    wrapped.extend(&all[1..]);
    wrapped.push_front(all[0]);
    assert!(!wrapped.as_slices().1.is_empty());

    let results = [
        found(&all),
        found(&all.to_vec()),
        found(&Box::<[P]>::from(all)),
        found(&wrapped),
        found(&LinkedList::from(all)),
        found(&BinaryHeap::from(all)),
        found(&BTreeSet::from(all)),
        found(&HashSet::from(all)),
        found(&BTreeMap::from([(ptr(1), vec![ptr(2), ptr(3)])])),
        found(&HashMap::from([(ptr(1), Some(ptr(2))), (ptr(3), None)])),
        found(&(Ok::<P, P>(ptr(1)), Err::<P, P>(ptr(2)), Reverse(ptr(3)))),
        found(&(ptr(1)..ptr(2), Bound::Excluded(ptr(3)))),
        found(&(ptr(1)..=ptr(2), ManuallyDrop::new(ptr(3)))),
        found(&(OnceCell::from(ptr(1)), OnceCell::<P>::new(), UnsafeCell::new([ptr(2), ptr(3)]))),
        found(&Cell::new(all.to_vec())),
    ];
    for (index, result) in results.iter().enumerate() {
        assert_eq!(*result, [1, 2, 3], "case {index}");
    }
}

#[test]
fn the_stand_ins_for_c_are_traced_as_what_they_stand_for() {
    assert_table!(Some(&[]) =>
        CChar, AbiStr<'static>, AbiSlice<'static, u8>, FlexArray<u8>, AbiOption<u8>,
        AbiResult<u8, String>,
    );
    assert_table!(None => AbiOption<P>, AbiResult<u8, P>);
    let results = [AbiResult::Ok(ptr(2)), AbiResult::Err(ptr(3))];
    assert_eq!(found(&([AbiOption::Some(ptr(1)), AbiOption::None], results)), [1, 2, 3]);
}

#[test]
fn a_ref_cell_is_traced_whatever_its_borrow_flag_says() {
    let cell = RefCell::new(vec![ptr(1)]);
    let guard = cell.borrow();
    assert_eq!(found(&cell), [1]);
    drop(guard);
    mem::forget(cell.borrow_mut());
    assert_eq!(found(&cell), [1]);
}
