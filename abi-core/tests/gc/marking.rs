//! What is reachable survives, however it is held.

use crate::*;
use abi_core::trace::{Pointers, Tracer};
use std::cell::RefCell;
use std::collections::HashMap;

#[test]
fn a_cycle_lives_with_its_root_and_dies_without() {
    let mut heap = Heap::new();
    let first = heap.enter(|cx| {
        let (a, b) = (list(cx, 1), list(cx, 1));
        a.next.set(Some(b));
        b.next.set(Some(a));
        cx.root(a)
    });
    heap.collect();
    assert_eq!(heap.stats().objects, 2);
    drop(first);
    heap.collect();
    assert_eq!((heap.stats().objects, heap.stats().freed_objects), (0, 2));
}

#[test]
fn a_long_list_is_marked_on_a_small_stack() {
    #[derive(Trace)]
    enum Chain<'gc> {
        End,
        More(Gc<'gc, Chain<'gc>>),
    }
    let work = || {
        let mut heap = Heap::new();
        let _kept = heap.enter(|cx| {
            let chain =
                (1..200_000).fold(cx.alloc(Chain::End), |next, _| cx.alloc(Chain::More(next)));
            (cx.root(chain), cx.root(list(cx, 200_000)))
        });
        heap.collect();
        heap.stats().objects
    };
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap();
    assert_eq!(thread.join().unwrap(), 400_000);
}

#[test]
fn pointers_are_found_in_tables_of_any_length_and_in_containers() {
    let mut heap = Heap::new();
    heap.set_checks(Checks::Stress);
    let kept = heap.enter(|cx| {
        let number = |index: usize| cx.alloc(index);
        let short: [_; 24] = std::array::from_fn(number);
        let long: [_; 25] = std::array::from_fn(number);
        let map: HashMap<_, _> = (0..10).map(|index| (index, number(index))).collect();
        let slice = cx.alloc_slice_with(5000, number);
        cx.root(cx.alloc((cx.alloc(short), cx.alloc(long), map, slice)))
    });
    assert_eq!(heap.stats().objects, 24 + 25 + 10 + 5000 + 4);
    heap.enter(|cx| {
        let (short, long, map, slice) = &*kept.get(cx);
        for numbers in [&short[..], &long[..], slice] {
            assert!(numbers.iter().enumerate().all(|(index, number)| **number == index));
        }
        assert!(map.iter().all(|(key, number)| *key == **number));
    });
}

#[test]
fn a_ref_cell_whose_guard_was_forgotten_is_still_traced() {
    let (mut heap, drops) = (Heap::new(), Drops::default());
    let _kept = heap.enter(|cx| {
        let cell = cx.alloc(RefCell::new(vec![cx.alloc(drops.token())]));
        std::mem::forget(cell.borrow_mut());
        cx.root(cell)
    });
    heap.collect();
    assert_eq!((drops.count(), heap.stats().objects), (0, 2));
}

#[test]
fn a_panicking_trace_function_frees_nothing() {
    thread_local!(static ARMED: Cell<bool> = const { Cell::new(false) });
    struct Trap;
    // SAFETY: it holds nothing.
    unsafe impl Trace<'_> for Trap {
        const POINTERS: Pointers = Pointers::DYNAMIC;
        fn trace<V: Tracer>(&self, _: &mut V) {
            assert!(!ARMED.take(), "trapped");
        }
    }

    let (mut heap, drops) = (unstressed(), Drops::default());
    let (_trap, kept) = heap.enter(|cx| {
        let behind = cx.alloc((list(cx, 500), cx.alloc_str(&"x".repeat(9000))));
        cx.alloc(drops.token());
        (cx.root(Gc::erase(cx.alloc((Trap, behind)))), cx.root(cx.alloc(cx.weak(behind))))
    });
    let before = heap.stats().objects;
    ARMED.set(true);
    assert_eq!(panic_message(|| heap.collect()), "trapped");
    assert_eq!((drops.count(), heap.stats().objects), (0, before));

    for _ in 0..2 {
        heap.enter(|cx| {
            list(cx, 2000);
            let behind = kept.get(cx).upgrade().unwrap();
            assert!(ids(behind.0).eq((0..500).rev()));
            assert_eq!(behind.1.len(), 9000);
        });
        heap.collect();
    }
    assert_eq!((drops.count(), heap.stats().objects), (1, before - 1));
}

#[test]
fn old_contents_and_padding_are_not_read_as_pointers() {
    #[derive(Trace)]
    enum Either<'gc> {
        Pointer(Gc<'gc, u64>),
        Byte(u8),
        Number(usize),
    }
    let mut heap = unstressed();
    let target = heap.enter(|cx| {
        let target = cx.alloc(1_u64);
        (0..100).for_each(|_| _ = cx.alloc(Either::Pointer(target)));
        cx.root(target)
    });
    heap.collect();
    let _kept = heap.enter(|cx| {
        let address = Gc::as_raw(target.get(cx)).addr().get();
        let reusing = [Either::Byte(0), Either::Number(address)];
        reusing.map(|value| cx.root(cx.alloc(value)))
    });
    drop(target);
    heap.collect();
    assert_eq!(heap.stats().objects, 2);
}

#[test]
fn a_weak_pointer_is_cleared_with_its_target_and_stays_so() {
    let mut heap = Heap::new();
    let (strong, weaks) = heap.enter(|cx| {
        let texts = ["kept", "small", &"x".repeat(9000)].map(|text| cx.alloc_str(text));
        (cx.root(texts[0]), cx.root(cx.alloc(texts.map(|text| cx.weak(text)))))
    });
    for _ in 0..2 {
        heap.collect();
        heap.enter(|cx| {
            cx.alloc_str("reuse");
            let found = weaks.get(cx).map(|weak| weak.upgrade());
            assert!(Gc::ptr_eq(found[0].unwrap(), strong.get(cx)));
            assert_eq!(found[1..], [None, None]);
        });
    }
    drop(weaks);
    heap.collect();
    assert_eq!(heap.stats().objects, 1);
}
