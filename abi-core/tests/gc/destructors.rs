//! Every destructor runs once, whatever it or its neighbours do.

use crate::*;
use std::cell::RefCell;

#[test]
fn a_destructor_runs_when_its_object_dies_or_its_heap_does() {
    let (mut heap, drops) = (Heap::new(), Drops::default());
    let kept = heap.enter(|cx| {
        cx.alloc(drops.token());
        cx.alloc((drops.token(), [0_u8; 9000]));
        cx.alloc_slice_with(3, |_| drops.token());
        cx.root(cx.alloc(drops.token()))
    });
    heap.collect();
    heap.collect();
    assert_eq!(drops.count(), 5);
    drop(heap);
    assert_eq!(drops.count(), 6);
    drop(kept);
    assert_eq!(drops.count(), 6);
}

#[test]
fn a_panicking_destructor_stops_no_other_and_leaves_the_heap_usable() {
    let (mut heap, drops) = (unstressed(), Drops::default());
    let litter = |heap: &mut Heap| {
        heap.enter(|cx| {
            for message in ["first", "second"] {
                cx.alloc(drops.token());
                cx.alloc((on_drop(move || panic!("{message}")), drops.token()));
            }
            cx.root(list(cx, 10))
        })
    };
    let kept = litter(&mut heap);
    assert_eq!(panic_message(|| heap.collect()), "first");
    assert_eq!((drops.count(), heap.stats().objects), (4, 10));
    heap.collect();
    assert_eq!(heap.enter(|cx| ids(kept.get(cx)).count()), 10);

    litter(&mut heap);
    assert_eq!(panic_message(|| drop(heap)), "first");
    assert_eq!(drops.count(), 8);
}

#[test]
fn a_heap_dropped_by_a_panic_does_not_abort_on_a_second() {
    let drops = Drops::default();
    let message = panic_message(|| {
        Heap::new().enter(|cx| {
            cx.alloc(on_drop(|| std::panic::panic_any(Bomb)));
            cx.alloc(drops.token());
            panic!("in the scope")
        })
    });
    assert_eq!((&*message, drops.count()), ("in the scope", 1));
}

/// A panic's payload that panics when it is dropped.
struct Bomb;

impl Drop for Bomb {
    fn drop(&mut self) {
        std::panic::resume_unwind(Box::new(()));
    }
}

#[test]
fn a_slice_that_a_panic_leaves_part_full_drops_what_it_has() {
    let (mut heap, drops) = (Heap::new(), Drops::default());
    let make = |index| if index < 3 { drops.token() } else { panic!("no more") };
    assert_eq!(panic_message(|| heap.enter(|cx| _ = cx.alloc_slice_with(9, make))), "no more");
    heap.collect();
    assert_eq!((drops.count(), heap.stats().objects), (3, 0));
}

#[test]
fn a_destructor_cannot_enter_the_heap_that_is_collecting() {
    on_new_thread(|| {
        let mut heap = Heap::shared();
        let kept = heap.enter(|cx| cx.root(cx.alloc(5_u8)));
        let peek = on_drop(move || _ = Heap::shared().enter(|cx| *kept.get(cx)));
        let holder = heap.enter(|cx| cx.root(cx.alloc(peek)));
        drop(holder);
        let message = panic_message(|| heap.collect());
        assert_eq!(message, "a destructor or trace function used the heap that is collecting");
        heap.collect();
        assert_eq!(heap.stats().objects, 0);
    });
}

#[test]
fn a_destructor_may_use_another_heap_and_ask_for_a_collection() {
    on_new_thread(|| {
        let (other, drops) = (Rc::new(RefCell::new(Heap::new())), Drops::default());
        let (inner, token) = (other.clone(), drops.token());
        let work = on_drop(move || {
            inner.borrow_mut().enter(|cx| _ = cx.alloc(token));
            inner.borrow_mut().collect();
            Heap::shared().collect();
            assert_eq!(Heap::shared().stats().objects, 1);
        });
        Heap::shared().enter(|cx| _ = cx.alloc(work));
        Heap::shared().collect();
        assert_eq!((drops.count(), Heap::shared().stats().objects), (1, 0));
    });
}
