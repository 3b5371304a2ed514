//! Counted values, slices and strings, case by case.

use abi_core::rc::raw::Header;
use abi_core::rc::{
    AllocError, Arc, ArcSlice, ArcStr, AtomicCount, Count, Counter, Rc, RcSlice, RcStr,
};
use static_assertions::{assert_eq_size, assert_impl_all, assert_not_impl_any};
use std::cell::Cell;
use std::collections::HashSet;
use std::panic::catch_unwind;
use std::sync::{Barrier, MutexGuard};
use std::thread;

assert_eq_size!(usize, Count, AtomicCount, Option<Rc<u8>>, Option<ArcSlice<u8>>, Option<RcStr>);
assert_eq_size!(Header, [usize; 2]);
assert_impl_all!(Header: Send, Sync);
assert_impl_all!(AllocError: Send, Sync, Copy, std::error::Error);
assert_impl_all!(AtomicCount: Send, Sync);
assert_impl_all!(Count: Send);
assert_not_impl_any!(Count: Sync);
assert_impl_all!(Arc<u8>: Send, Sync);
assert_impl_all!(ArcSlice<u8>: Send, Sync);
assert_impl_all!(ArcStr: Send, Sync);
assert_not_impl_any!(Rc<u8>: Send, Sync);
assert_not_impl_any!(RcSlice<u8>: Send, Sync);
assert_not_impl_any!(RcStr: Send, Sync);
assert_not_impl_any!(Arc<Cell<u8>>: Send, Sync);
assert_not_impl_any!(Arc<MutexGuard<'static, u8>>: Send, Sync);
assert_not_impl_any!(ArcSlice<Cell<u8>>: Send, Sync);
assert_not_impl_any!(ArcSlice<MutexGuard<'static, u8>>: Send, Sync);

#[test]
fn the_count_is_the_first_word_and_the_value_follows() {
    let value = Rc::new(77_usize);
    let block = Rc::into_raw(value.clone());
    // SAFETY: the block is two words, and one reference is ours to take back.
    unsafe {
        assert_eq!(block.cast::<[usize; 2]>().read(), [2, 77]);
        assert!(Rc::ptr_eq(&Rc::from_raw(block), &value));
    }
    assert!(Rc::is_unique(&value));
}

#[test]
fn every_size_and_alignment_is_honoured() {
    macro_rules! check {
        ($($align:literal)*) => {$({
            #[derive(Clone, Copy, Debug, PartialEq)]
            #[repr(align($align))]
            struct Aligned<const N: usize>([u8; N]);
            fn check<const N: usize>() {
                let make = |n| {
                    let value = Aligned([n; N]);
                    let slice = RcSlice::from_fn(n.into(), |_| value);
                    (Rc::new(value), Arc::new(value), slice)
                };
                for (n, (local, atomic, slice)) in (0..).zip(Vec::from_iter((0..9).map(make))) {
                    let places = [&raw const *local, &raw const *atomic, slice.as_ptr()];
                    assert!(places.iter().all(|place| place.is_aligned()));
                    assert!(slice.iter().chain([&*local, &*atomic]).all(|v| v.0 == [n; N]));
                }
            }
            for run in [check::<0>, check::<1>, check::<24>, check::<248>, check::<249>] {
                run();
            }
        })*};
    }
    check!(1 8 16 32 4096);
}

#[test]
fn only_a_unique_value_is_changed_in_place() {
    let mut value = Rc::new(1_u32);
    let block = Rc::as_raw(&value);
    *Rc::make_mut(&mut value) += 1;
    let mut value = Rc::map(value, |n| n as i32 * -2);
    assert_eq!((*value, Rc::as_raw(&value)), (-4, block));

    let other = value.clone();
    assert_eq!(Rc::get_mut(&mut value), None);
    let value = Rc::try_unwrap(value).unwrap_err();
    let changed = Rc::map(value, |n| n + 1);
    assert_eq!((*changed, Rc::try_unwrap(other)), (-3, Ok(-4)));
    assert_eq!(*Rc::map(changed, |n| [n; 100]), [-3; 100]);
}

#[test]
fn strings_behave_as_their_text() {
    let mut name = RcStr::from("größe");
    let names = HashSet::from([name.clone(), RcStr::default()]);
    assert!(RcStr::get_mut(&mut name).is_none());
    RcStr::make_mut(&mut name).make_ascii_uppercase();
    assert_eq!(format!("{name:>6} {name:?}"), " GRößE \"GRößE\"");
    assert!(names.contains("größe") && names.contains("") && RcStr::is_unique(&name));
}

#[test]
fn slices_convert_from_arrays_and_strings() {
    let words = RcSlice::from(["a", "b"].map(String::from));
    assert!((&words).into_iter().eq(["a", "b"]));
    let text: RcStr = "é".parse().unwrap();
    assert!(text == "é" && text == *"é" && text != "e");
    let bytes = RcSlice::<u8>::from(text.clone());
    assert_eq!((&*bytes, RcStr::count(&text)), (&[0xc3, 0xa9][..], 2));
    assert_eq!(format!("{text:p} {bytes:p}"), format!("{0:p} {0:p}", text.as_ptr()));
}

#[test]
fn a_panic_while_building_drops_what_was_built() {
    let token = Rc::new(());
    let item = |index| if index < 5 { token.clone() } else { panic!("no more") };
    assert!(catch_unwind(|| RcSlice::from_fn(9, item)).is_err());
    assert!(catch_unwind(|| Rc::map(Rc::new(token.clone()), |_| item(5))).is_err());
    assert!(Rc::is_unique(&token));
}

#[test]
fn lengths_that_overflow_are_errors() {
    for len in [usize::MAX, usize::MAX / 8, isize::MAX as usize / 8] {
        assert_eq!(RcSlice::try_from_fn(len, |_| 0_u64), Err(AllocError::TooLarge));
    }
    assert_eq!(abi_core::rc::raw::Header::try_alloc(usize::MAX, None), Err(AllocError::TooLarge));
}

#[test]
fn a_count_reaches_the_largest_value_and_comes_back() {
    fn check(count: impl Counter) {
        count.retain_n(isize::MAX as usize - 2);
        count.retain();
        count.retain_n(0);
        assert_eq!(count.get(), isize::MAX as usize);
        assert!(!count.release_n(isize::MAX as usize - 1) && count.is_unique());
        assert!(count.release() && !count.release_n(0));
    }
    check(Count::new(1));
    check(AtomicCount::new(1));
}

#[test]
fn exactly_one_of_several_racing_threads_gets_the_value() {
    let values: Vec<_> = (0..2000).map(|n| Arc::new(Box::new(n))).collect();
    let start = &Barrier::new(4);
    let race = |values: Vec<_>| {
        start.wait();
        values.into_iter().filter_map(Arc::<Box<i32>>::into_inner).map(|n| *n).collect::<Vec<_>>()
    };
    let mut won: Vec<_> = thread::scope(|scope| {
        let copies = [values.clone(), values.clone(), values.clone(), values];
        let threads = copies.map(|values| scope.spawn(move || race(values)));
        threads.into_iter().flat_map(|thread| thread.join().unwrap()).collect()
    });
    won.sort_unstable();
    assert!(won.into_iter().eq(0..2000));
}
