//! Roots, and the heaps that they belong to.

use crate::*;

#[test]
fn a_root_opens_only_in_its_own_heap() {
    let (mut heap, mut other) = (Heap::new(), Heap::new());
    let root = heap.enter(|cx| cx.root(list(cx, 1)));
    let message = panic_message(|| other.enter(|cx| root.get(cx).id));
    assert_eq!(message, "the root belongs to another heap");
    assert!(other.enter(|cx| root.try_get(cx).is_none()));
}

#[test]
fn a_root_outlives_its_heap_and_opens_in_no_later_one() {
    let root = Heap::new().enter(|cx| cx.root(list(cx, 1)));
    let copy = root.clone();
    for _ in 0..10 {
        Heap::new().enter(|cx| {
            let _first = cx.root(list(cx, 1));
            assert!(root.try_get(cx).is_none() && copy.try_get(cx).is_none());
        });
    }
}

#[test]
fn each_clone_keeps_the_object() {
    let mut heap = Heap::new();
    let copy = heap.enter(|cx| cx.root(list(cx, 3))).clone();
    heap.collect();
    assert_eq!(heap.stats().objects, 3);
    drop(copy);
    heap.collect();
    assert_eq!(heap.stats().objects, 0);
}

#[test]
fn a_root_in_an_object_holds_until_that_object_is_freed() {
    let (mut heap, drops) = (unstressed(), Drops::default());
    heap.enter(|cx| _ = cx.alloc(cx.root(cx.alloc(drops.token()))));
    heap.collect();
    assert_eq!(drops.count(), 0);
    heap.collect();
    assert_eq!(drops.count(), 1);

    heap.enter(|cx| {
        let cycle = cx.alloc((Cell::new(None), drops.token()));
        cycle.0.set(Some(cx.root(Gc::erase(cycle))));
    });
    drop(heap);
    assert_eq!(drops.count(), 2);
}

#[test]
fn roots_stay_right_when_their_table_is_compacted() {
    let mut heap = Heap::new();
    let numbered = |heap: &mut Heap, range: std::ops::Range<u32>| {
        heap.enter(|cx| range.map(|id| (id, cx.root(cx.alloc(id)))).collect::<Vec<_>>())
    };
    let mut roots = numbered(&mut heap, 0..5000);
    roots.retain(|(id, _)| id % 100 == 7 && *id < 2000);
    heap.collect();
    roots.extend(numbered(&mut heap, 5000..8000));
    heap.collect();
    assert_eq!(heap.stats().objects, 3020);
    heap.enter(|cx| assert!(roots.iter().all(|(id, root)| *root.get(cx) == *id)));
}

#[test]
fn a_panic_closes_its_scope() {
    let mut heap = Heap::new();
    assert_eq!(panic_message(|| heap.enter(|cx| panic!("{}", list(cx, 9).id))), "8");
    heap.collect();
    assert_eq!(heap.stats().objects, 0);
}
