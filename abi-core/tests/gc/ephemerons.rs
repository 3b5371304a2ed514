//! Ephemerons, weak maps, intern tables and finalization queues.

use crate::failing::with_budget;
use crate::shapes::random;
use crate::*;
use abi_core::gc::{Ephemeron, FinalizationQueue, Interner, WeakMap};
use std::ops::ControlFlow::{Break, Continue};

assert_eq_size!(usize, Option<Ephemeron<str, [u8; 99]>>, WeakMap<u8, u8>, FinalizationQueue<u8>);
assert_not_impl_any!(Ephemeron<u8, u8>: Send, Sync);
assert_not_impl_any!(WeakMap<u8, u8>: Send, Sync);
assert_not_impl_any!(Interner<str>: Send, Sync);
assert_not_impl_any!(FinalizationQueue<u8>: Send, Sync);

#[test]
fn a_map_drops_the_entries_whose_values_point_at_their_keys() {
    let (mut heap, drops) = (unstressed(), Drops::default());
    let (map, kept) = heap.enter(|cx| {
        let (map, keys) = (WeakMap::new(cx), Vec::from_iter((0..10_000).map(|id| cx.alloc(id))));
        keys.iter().for_each(|&key| _ = map.insert(cx, key, (key, drops.token())));
        (cx.root_value(map), cx.root_value([keys[7], keys[9000]]))
    });
    heap.collect();
    // The map, the array, and two keys with their entries.
    assert_eq!((drops.count(), heap.stats().objects), (9998, 6));
    assert!(heap.stats().charged_bytes <= 32 * size_of::<usize>());
    heap.enter(|cx| {
        let (map, keys) = (*map.get(cx), *kept.get(cx));
        assert_eq!((map.len(), keys.map(|key| *map.get(key).unwrap().0)), (2, [7, 9000]));
        assert!(map.get(cx.alloc(7)).is_none());
    });
    drop(map);
    heap.collect();
    assert_eq!((drops.count(), heap.stats().objects, heap.stats().charged_bytes), (10_000, 3, 0));
}

/// Each key is the value of the one before, and the entries are made in a random order.
fn check_chain(length: usize, budget: usize) {
    let mut heap = unstressed();
    heap.set_pacing(usize::MAX, 2.0);
    let (map, mut keys) = heap.enter(|cx| {
        let (map, keys) = (WeakMap::new(cx), Vec::from_iter((0..=length).map(|id| cx.alloc(id))));
        let mut order = Vec::from_iter(0..length);
        order.sort_by_key(|&at| random(at));
        // A wide value fills the marker's stack.
        let value = |at: usize| (keys[at + 1], cx.alloc_slice_with(at % 4 * 50, |_| cx.alloc(())));
        order.into_iter().for_each(|at| _ = map.insert(cx, keys[at], value(at)));
        (cx.root_value(map), vec![cx.root(keys[length / 2]), cx.root(keys[0])])
    });
    for left in [length, length / 2, 0] {
        with_budget(budget, || heap.collect());
        heap.enter(|cx| {
            assert_eq!(map.get(cx).len(), left);
            assert!(map.get(cx).iter().all(|(key, value)| *key + 1 == *value.0));
        });
        assert_eq!(heap.stats().objects, 1 + left * (3 + 75) + usize::from(left > 0));
        keys.pop();
    }
}

#[test]
fn a_chain_lives_from_its_first_reachable_key() {
    check_chain(2000, usize::MAX);
}

#[test]
fn a_chain_is_marked_with_little_or_no_memory() {
    (0..6).for_each(|budget| check_chain(40, budget));
}

#[test]
fn an_ephemeron_that_only_a_value_reaches_works_and_a_dead_one_keeps_nothing() {
    #[derive(Trace)]
    struct Nest<'gc>(Option<Ephemeron<'gc, (), Nest<'gc>>>);

    let mut heap = Heap::new();
    let (_key, nest) = heap.enter(|cx| {
        let key = cx.alloc(());
        let nest = (0..1000).fold(Nest(None), |nest, _| Nest(Some(Ephemeron::new(cx, key, nest))));
        (cx.root(key), cx.root_value(nest))
    });
    heap.collect();
    heap.enter(|cx| {
        let nests = std::iter::successors(Some(nest.get(cx)), |nest| nest.0?.value());
        assert_eq!(nests.count(), 1001);
    });
    drop(nest);
    heap.collect();
    assert_eq!(heap.stats().objects, 1);
}

#[test]
fn a_value_may_be_large_over_aligned_or_changing() {
    #[derive(Trace)]
    #[repr(align(256))]
    struct Wide<'gc, const N: usize>([u8; N], Cell<Gc<'gc, u32>>);

    fn check<const N: usize>() {
        let mut heap = Heap::new();
        heap.set_checks(Checks::Stress);
        let kept = heap.enter(|cx| {
            let key = cx.alloc_str("key");
            let tied = Ephemeron::new(cx, key, Wide([1; N], Cell::new(cx.alloc(1))));
            cx.inner(tied, ()).run::<()>(|cx, tied, ()| tied.value().unwrap().1.set(cx.alloc(2)));
            cx.root_value((key, tied))
        });
        heap.collect();
        heap.enter(|cx| assert_eq!(*kept.get(cx).1.value().unwrap().1.get(), 2));
    }
    check::<1>();
    check::<9000>();
}

#[test]
fn older_tables_prune_themselves_within_a_scope_and_a_limit() {
    let mut heap = unstressed();
    heap.set_limit(Some(64 << 10));
    heap.enter(|cx| {
        let (names, notes) = (Interner::new(cx), WeakMap::<str, Gc<str>>::new(cx));
        let first = names.intern_str(cx, "0");
        notes.insert(cx, first, cx.alloc_str("before"));
        let before = notes.get(first).unwrap();
        cx.inner((names, notes, 0_u32), ()).repeat::<()>(|cx, (names, notes, step), ()| {
            let name = names.intern_str(cx, &step.to_string());
            notes.insert(cx, name, name);
            if step < 10_000 { Continue((names, notes, step + 1)) } else { Break(()) }
        });
        assert!(names.len() < 1000 && names.len() == notes.len());
        assert!(Gc::ptr_eq(names.get("0").unwrap(), first));
        assert_eq!((&**before, &**notes.get(first).unwrap()), ("before", "0"));
    });
}

#[test]
fn a_full_map_is_unchanged() {
    Heap::with_limit(4000).enter(|cx| {
        let (map, keys) = (WeakMap::new(cx), [(); 60].map(|()| cx.alloc(())));
        let count = keys.iter().take_while(|&&key| map.try_insert(cx, key, 1).is_ok()).count();
        // What failed may have been the table's growth, with room left for an entry.
        while cx.try_alloc(()).is_ok() {}
        assert_eq!(map.try_insert(cx, keys[0], 2), Err(AllocError::LimitReached));
        assert!(count < 60 && map.len() == count && map.get(keys[0]) == Some(&1));
    });
}

#[test]
fn a_queue_receives_each_object_whole_and_once() {
    let (mut heap, drops) = (Heap::new(), Drops::default());
    let kept = heap.enter(|cx| {
        let (queue, notes) = (FinalizationQueue::new(cx), WeakMap::new(cx));
        let objects = [3, 1, 2].map(|length| cx.alloc((list(cx, length), drops.token())));
        objects.into_iter().for_each(|object| queue.register(cx, object));
        notes.insert(cx, objects[0], cx.alloc_str("note"));
        cx.root_value((queue, notes, cx.weak(objects[0]), Cell::new(Some(objects[2]))))
    });
    let drain = |heap: &mut Heap| {
        heap.collect();
        heap.collect();
        heap.enter(|cx| {
            let (queue, notes, weak, held) = kept.get(cx);
            assert_eq!(weak.upgrade().is_some(), notes.len() == 1);
            let lengths = std::iter::from_fn(|| queue.pop()).map(|object| ids(object.0).count());
            held.take();
            (Vec::from_iter(lengths), notes.len(), drops.count())
        })
    };
    assert_eq!(drain(&mut heap), (vec![3, 1], 1, 0));
    assert_eq!(drain(&mut heap), (vec![2], 0, 2));
    assert_eq!(drain(&mut heap), (vec![], 0, 3));
}

#[test]
fn a_queue_counts_only_while_something_else_reaches_it() {
    #[derive(Trace)]
    struct Holder<'gc>(FinalizationQueue<'gc, Holder<'gc>>);

    let mut heap = Heap::new();
    let outer = heap.enter(|cx| {
        let [outer, inner, unreachable] = [(); 3].map(|()| FinalizationQueue::new(cx));
        outer.register(cx, cx.alloc(Holder(inner)));
        inner.register(cx, cx.alloc(Holder(outer)));
        unreachable.register(cx, cx.alloc(Holder(unreachable)));
        cx.root_value(outer)
    });
    with_budget(0, || heap.collect());
    assert_eq!(heap.stats().objects, 2 * 3);
    heap.enter(|cx| assert_eq!(outer.get(cx).pop().unwrap().0.len(), 1));
}

#[test]
fn a_declined_collection_finalizes_nothing() {
    let mut heap = Heap::new();
    heap.set_checks(Checks::Stress);
    heap.enter(|cx| {
        let (queue, cell) = (FinalizationQueue::<u8>::new(cx), cx.alloc(Cell::new(None::<Gc<u8>>)));
        let borrowed = cx.alloc(std::cell::RefCell::new(cx.alloc(0_u8)));
        let guard = borrowed.borrow_mut();
        cx.inner((queue, cell), ()).run::<()>(move |cx, (queue, cell), ()| {
            queue.register(cx, cx.alloc(1));
            cell.set(Some(cx.alloc(2)));
            queue.register(cx, cell.get().unwrap());
        });
        assert_eq!((cx.stats().declined_collections, queue.len()), (1, 0));
        drop(guard);
    });
}

#[test]
fn tables_work_in_the_shared_heap() {
    on_new_thread(|| {
        let kept = Heap::shared().enter(|cx| {
            let (names, key) = (Interner::new(cx), cx.alloc_str("kept"));
            names.intern_str(cx, "lost");
            cx.root_value((names, names.intern(cx, key), Ephemeron::new(cx, key, list(cx, 3))))
        });
        Heap::shared().collect();
        Heap::shared().enter(|cx| {
            let (names, key, tied) = *kept.get(cx);
            assert!(names.len() == 1 && Gc::ptr_eq(names.intern(cx, cx.alloc_str("kept")), key));
            assert_eq!(ids(*tied.value().unwrap()).count(), 3);
        });
    });
}
