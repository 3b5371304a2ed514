//! Young collections: when they run by themselves, and what is reported of them.

use crate::*;
use abi_core::gc::{CollectionKind, GcCell};
use abi_core::trace::{Mutation, Pointers, Rebrand, Tracer};
use std::sync::mpsc;

type Blob<'gc> = Gc<'gc, [u8; 4000]>;

/// Some 8 MB that never change.
fn ballast(heap: &mut Heap) -> Root<[Blob<'static>]> {
    heap.enter(|cx| cx.root(cx.alloc_slice_with(2000, |_| cx.alloc([0_u8; 4000]))))
}

fn litter(heap: &mut Heap, megabytes: usize) {
    for _ in 0..megabytes * 10 {
        heap.enter(|cx| (0..25).for_each(|_| _ = cx.alloc([0_u8; 4000])));
    }
}

#[test]
fn short_lived_objects_beside_old_ones_take_little_room_and_few_full_collections() {
    let mut heap = unstressed();
    let _kept = ballast(&mut heap);
    litter(&mut heap, 120);
    let stats = heap.stats();
    assert!(stats.resident_bytes < 10 << 20, "{stats:?}");
    assert!(stats.young_collections > 90 && stats.full_collections() <= 4, "{stats:?}");
}

#[test]
fn old_garbage_goes_although_nothing_is_promoted() {
    let (mut heap, drops) = (unstressed(), Drops::default());
    let token = heap.enter(|cx| cx.root(cx.alloc(drops.token())));
    let _kept = ballast(&mut heap);
    drop(token);
    litter(&mut heap, 5);
    assert_eq!(drops.count(), 0);
    litter(&mut heap, 15);
    assert_eq!(drops.count(), 1);
}

#[test]
fn a_plain_cell_is_watched_in_the_slot_of_an_object_that_needed_no_watching() {
    let mut heap = unstressed();
    let (_neighbour, first) = heap.enter(|cx| (cx.root(cx.alloc(0_u64)), cx.root(cx.alloc(1_u64))));
    let slot = heap.enter(|cx| Gc::as_raw(first.get(cx)));
    (0..2).for_each(|_| heap.collect_young());
    drop(first);
    heap.collect();

    let second: Root<Cell<Option<Gc<u64>>>> =
        heap.enter(|cx| cx.root(cx.alloc(Cell::new(None::<Gc<u64>>))));
    assert_eq!(heap.enter(|cx| Gc::as_raw(second.get(cx))), slot);
    heap.collect_young();
    heap.enter(|cx| second.get(cx).set(Some(cx.alloc(2))));
    heap.collect_young();
    assert_eq!(heap.stats().objects, 3);
}

#[test]
fn where_most_objects_grow_old_the_heap_collects_in_full() {
    let mut heap = unstressed();
    let ring: Root<[Cell<Blob>]> =
        heap.enter(|cx| cx.root(cx.alloc_slice_with(2000, |_| Cell::new(cx.alloc([0_u8; 4000])))));
    for step in 0..30_000 {
        heap.enter(|cx| ring.get(cx)[step % 2000].set(cx.alloc([0_u8; 4000])));
    }
    let stats = heap.stats();
    assert!(stats.young_collections <= 2 && stats.resident_bytes < 17 << 20, "{stats:?}");
}

#[test]
fn a_heap_that_keeps_half_of_what_it_makes_does_not_keep_trying_young_collections() {
    let mut heap = unstressed();
    let mut kept: Vec<Root<[u8; 4000]>> = Vec::new();
    heap.set_pacing(0, 1.5);
    for _ in 0..12_000 {
        kept.push(heap.enter(|cx| (cx.alloc([0_u8; 4000]), cx.root(cx.alloc([0_u8; 4000]))).1));
    }
    let stats = heap.stats();
    assert!(stats.young_collections <= 2 && stats.full_collections() > 8, "{stats:?}");
}

#[test]
fn many_plain_cells_rule_young_collections_out_and_recording_cells_do_not() {
    let run = |is_plain| {
        let mut heap = unstressed();
        let _kept: Root<()> = heap.enter(|cx| {
            let link = |next, _| match is_plain {
                true => Some(Gc::erase(cx.alloc(Cell::new(next)))),
                false => Some(Gc::erase(cx.alloc(GcCell::new(next)))),
            };
            cx.root((0..50_000).fold(None, link).unwrap())
        });
        litter(&mut heap, 10);
        heap.stats().young_collections
    };
    assert_eq!(run(true), 0);
    assert!(run(false) >= 6);
}

#[test]
fn a_failed_allocation_is_followed_by_a_full_collection() {
    let mut heap = unstressed();
    heap.set_limit(Some(20 << 20));
    drop(ballast(&mut heap));
    heap.enter(|cx| {
        (0..300).for_each(|_| _ = cx.alloc([0_u8; 4000]));
        assert!(cx.try_alloc_slice_with(15 << 20, |_| 0_u8).is_err());
    });
    assert_eq!(heap.stats().objects, 0);
}

#[test]
fn the_hook_hears_of_each_collection_and_may_panic() {
    let (mut heap, (sender, log)) = (unstressed(), mpsc::channel());
    heap.on_collection(move |collection| sender.send(collection).unwrap());
    let _kept = heap.enter(|cx| (list(cx, 3), cx.root(list(cx, 2))).1);
    heap.collect_young();
    heap.enter(|cx| cx.inner((), ()).run::<()>(|cx, (), ()| _ = list(cx, 30_000)));
    heap.collect();
    let log = Vec::from_iter(log.try_iter());
    assert!(log.iter().map(|it| (it.kind, it.freed_objects, it.live_bytes)).eq([
        (CollectionKind::Young, 3, 80),
        (CollectionKind::Inner, 30_000, 80),
        (CollectionKind::Full, 0, 80),
    ]));
    assert_eq!(heap.stats().total_pause, log.iter().map(|it| it.pause).sum());

    heap.on_collection(|_| panic!("heard"));
    (0..2).for_each(|_| assert_eq!(panic_message(|| heap.collect()), "heard"));
    assert_eq!((heap.stats().full_collections(), heap.stats().objects), (3, 2));
}

/// Has a plain cell, and says that it has none.
pub(crate) struct Liar<'gc>(pub(crate) Cell<Option<Gc<'gc, u64>>>);

// SAFETY: it is not, but the check stops each collection that would rely on it.
unsafe impl<'gc> Trace<'gc> for Liar<'gc> {
    const POINTERS: Pointers = Pointers::DYNAMIC;
    const MUTATION: Mutation = Mutation::NEVER;

    fn trace<V: Tracer>(&self, tracer: &mut V) {
        self.0.trace(tracer);
    }
}

// SAFETY: only the brand changes.
unsafe impl<'new> Rebrand<'new> for Liar<'_> {
    type Output = Liar<'new>;
}

#[test]
fn stress_names_an_old_object_that_took_a_pointer_unseen() {
    let mut heap = Heap::new();
    heap.set_checks(Checks::Stress);
    let liar: Root<Liar> = heap.enter(|cx| cx.root(cx.alloc(Liar(Cell::new(None)))));
    let message = panic_message(|| heap.enter(|cx| liar.get(cx).0.set(Some(cx.alloc(1)))));
    assert!(message.contains("Liar") && message.contains("without a barrier"), "{message}");
    heap.collect();
    assert_eq!(heap.enter(|cx| *liar.get(cx).0.get().unwrap()), 1);
}
