//! Full collections in steps. A budget of zero makes each step as short as it can be.

use crate::young::Liar;
use crate::*;
use abi_core::gc::{CollectionKind, Ephemeron, FinalizationQueue, GcCell, Interner, WeakMap};
use std::sync::mpsc;
use std::time::Duration;

/// Collects only when it is told to. With checks, a step scans one object.
fn idle_heap() -> Heap {
    let mut heap = Heap::new();
    heap.set_checks(Checks::Verify);
    heap.set_pacing(usize::MAX, 2.0);
    heap
}

fn step(heap: &mut Heap) -> bool {
    heap.collect_for(Duration::ZERO)
}

/// Takes the first step of a collection.
fn start(heap: &mut Heap) {
    heap.set_pacing(0, 1.1);
    assert!(step(heap));
    heap.set_max_pause(Some(Duration::ZERO));
}

fn finish(heap: &mut Heap) {
    while step(heap) {}
}

/// Runs `check` after one step of a collection of what `build` made, then after two, and so on.
fn after_each_step<T>(build: impl Fn(Scope<'_>) -> T, check: impl Fn(Heap, T)) {
    for steps in 0.. {
        let mut heap = idle_heap();
        let built = heap.enter(&build);
        start(&mut heap);
        if !(0..steps).all(|_| step(&mut heap)) {
            return assert!(steps >= 8, "{steps}");
        }
        check(heap, built);
    }
}

#[test]
fn an_object_may_move_from_an_unscanned_holder_to_any_other() {
    type Number<'gc> = Option<Gc<'gc, u64>>;
    #[derive(Trace)]
    struct Places<'gc> {
        source: Gc<'gc, Gc<'gc, [Cell<Number<'gc>>; 4]>>,
        delay: Gc<'gc, Link<'gc>>,
        plain: Gc<'gc, Cell<Number<'gc>>>,
        recorded: Gc<'gc, GcCell<Number<'gc>>>,
        indirect: Gc<'gc, GcCell<Option<Gc<'gc, Number<'gc>>>>>,
    }
    let build = |cx: Scope<'_>| -> Root<Places<'static>> {
        cx.root(cx.alloc(Places {
            source: cx.alloc(cx.alloc([0, 1, 2, 3].map(|it| Cell::new(Some(cx.alloc(it)))))),
            delay: list(cx, 5),
            plain: cx.alloc(Cell::default()),
            recorded: cx.alloc(GcCell::default()),
            indirect: cx.alloc(GcCell::default()),
        }))
    };
    after_each_step(build, |mut heap, places| {
        let rooted = heap.enter(|cx| {
            let places = places.get(cx);
            let [a, b, c, d] = places.source.each_ref().map(Cell::take);
            places.plain.set(a);
            places.recorded.set(cx, places.recorded, b);
            places.indirect.set(cx, places.indirect, Some(cx.alloc(c)));
            cx.root(d.unwrap())
        });
        finish(&mut heap);
        heap.enter(|cx| {
            let Places { plain, recorded, indirect, .. } = *places.get(cx);
            let all = [plain.get(), recorded.get(), *indirect.get().unwrap(), Some(rooted.get(cx))];
            for (number, expected) in all.into_iter().flatten().zip(0..) {
                assert!(
                    cx.adopt(Gc::as_raw(number).as_ptr().cast()).is_ok() && *number == expected
                );
            }
        });
    });
}

#[test]
fn what_a_weak_pointer_or_an_address_brings_back_is_whole() {
    type Lists<'gc> = (Gc<'gc, Link<'gc>>, Weak<'gc, Link<'gc>>);
    let build = |cx: Scope<'_>| -> (Root<Lists<'static>>, usize) {
        let roots = cx.root(cx.alloc((list(cx, 8), cx.weak(list(cx, 3)))));
        (roots, Gc::as_raw(cx.alloc(Some(cx.alloc(7_u64)))).addr().get())
    };
    after_each_step(build, |mut heap, (roots, address)| {
        let (upgraded, adopted) = heap.enter(|cx| {
            let adopted = cx.adopt(std::ptr::without_provenance(address)).ok();
            (roots.get(cx).1.upgrade().map(|it| cx.root(it)), adopted.map(|it| cx.root(it)))
        });
        assert_eq!(upgraded.is_some(), adopted.is_some());
        finish(&mut heap);
        heap.collect();
        assert_eq!(heap.stats().objects, 10 + if adopted.is_some() { 5 } else { 0 });
    });
}

#[test]
fn each_destructor_runs_once_however_the_collection_ends() {
    let endings: [fn(&mut Heap); 5] = [
        finish,
        Heap::collect,
        Heap::collect_young,
        |_| {},
        |heap| {
            let litter = |cx: Scope<'_>| _ = cx.alloc_slice_with(100_000, |_| 0_u8);
            heap.enter(|cx| {
                cx.inner((), ()).run::<()>(move |cx, (), ()| litter(cx));
                assert_eq!(cx.stats().inner_collections, 1);
            });
            finish(heap);
        },
    ];
    for (index, ending) in endings.into_iter().enumerate() {
        let build = |cx: Scope<'_>| {
            let (dead, live) = (Drops::default(), Drops::default());
            let kept = cx.alloc_slice_with(4, |_| {
                (0..70).for_each(|_| _ = cx.alloc(dead.token()));
                cx.alloc(live.token())
            });
            (cx.root(Gc::erase(kept)), dead, live)
        };
        after_each_step(build, |mut heap, (_kept, dead, live)| {
            let _late = heap.enter(|cx| cx.root(cx.alloc(live.token())));
            ending(&mut heap);
            assert!(live.count() == 0 && (index == 3 || dead.count() == 280));
            drop(heap);
            assert_eq!((dead.count(), live.count()), (280, 5));
        });
    }
}

#[test]
fn steps_keep_up_with_allocation_and_are_reported() {
    let (mut heap, (sender, log)) = (unstressed(), mpsc::channel());
    heap.set_max_pause(Some(Duration::ZERO));
    heap.on_collection(move |collection| sender.send(collection).unwrap());
    let ring: Root<[Cell<Gc<Link>>]> =
        heap.enter(|cx| cx.root(cx.alloc_slice_with(1000, |_| Cell::new(list(cx, 20)))));
    for turn in 0..15_000 {
        heap.enter(|cx| {
            assert!(ids(ring.get(cx)[turn % 1000].replace(list(cx, 20))).eq((0..20).rev()));
        });
    }
    // Of 12.8 MB, 0.8 are alive. The threshold is 2.1 MB, and the heap grows during marking.
    let stats = heap.stats();
    assert!(stats.resident_bytes < 3 << 20 && stats.steps > 20 * stats.collections, "{stats:?}");
    let log = Vec::from_iter(log.try_iter());
    assert_eq!(log.iter().filter(|it| it.kind == CollectionKind::Step).count() as u64, stats.steps);
    assert!(log.iter().all(|it| it.freed_objects <= 64 * 64));
    assert_eq!(stats.objects as u64 + stats.freed_objects, 16_000 * 20 + 1);
}

#[test]
fn a_program_that_outruns_the_steps_waits_for_them() {
    let mut heap = unstressed();
    heap.set_max_pause(Some(Duration::ZERO));
    let _kept = heap.enter(|cx| cx.root(list(cx, 20_000)));
    for _ in 0..50 {
        heap.enter(|cx| _ = cx.alloc_str(&"x".repeat(1 << 20)));
        assert!(heap.stats().resident_bytes < 8 << 20, "{:?}", heap.stats());
    }
}

#[test]
fn stress_names_a_scanned_object_that_took_a_pointer_unseen() {
    let mut heap = idle_heap();
    let roots: Root<(Gc<Link>, Gc<Liar>)> =
        heap.enter(|cx| cx.root(cx.alloc((list(cx, 20), cx.alloc(Liar(Cell::new(None)))))));
    start(&mut heap);
    heap.set_checks(Checks::Stress);
    (0..5).for_each(|_| assert!(step(&mut heap)));
    heap.enter(|cx| roots.get(cx).1.0.set(Some(cx.alloc(1))));
    let message = panic_message(|| finish(&mut heap));
    assert!(message.contains("Liar") && message.contains("without a barrier"), "{message}");
    heap.collect();
    assert_eq!(heap.stats().objects, 23);
}

#[test]
fn weak_tables_may_be_read_and_filled_between_any_two_steps() {
    #[derive(Trace)]
    struct Tables<'gc> {
        delay: Gc<'gc, Link<'gc>>,
        names: Interner<'gc, str>,
        notes: WeakMap<'gc, str, Gc<'gc, u64>>,
        closing: FinalizationQueue<'gc, (Gc<'gc, u64>,)>,
    }
    let build = |cx: Scope<'_>| -> Root<Tables<'static>> {
        let (names, notes) = (Interner::new(cx), WeakMap::new(cx));
        let closing = FinalizationQueue::new(cx);
        notes.insert(cx, names.intern_str(cx, "found"), cx.alloc(1));
        notes.insert(cx, names.intern_str(cx, "lost"), cx.alloc(2));
        closing.register(cx, cx.alloc((cx.alloc(3),)));
        cx.root(cx.alloc(Tables { delay: list(cx, 8), names, notes, closing }))
    };
    let outcomes = Cell::new([false; 2]);
    after_each_step(build, |mut heap, tables| {
        let (key, tied, old_note) = heap.enter(|cx| {
            let Tables { names, notes, closing, .. } = *tables.get(cx);
            // The old object while marking lasts, and afterwards a new one.
            let key = names.intern_str(cx, "found");
            let old_note = notes.get(key).map(|note| **note);
            if old_note.is_none() {
                notes.insert(cx, key, cx.alloc(1));
            }
            closing.register(cx, cx.alloc((cx.alloc(4),)));
            (cx.root(key), cx.root(cx.alloc(Ephemeron::new(cx, key, cx.alloc(5_u64)))), old_note)
        });
        outcomes.update(|[found, new]| [found || old_note == Some(1), new || old_note.is_none()]);
        finish(&mut heap);
        // The checks of this collection report a pointer to what the steps have freed.
        heap.collect();
        heap.enter(|cx| {
            let (Tables { names, notes, closing, .. }, key) =
                (Gc::get_ref(tables.get(cx)), key.get(cx));
            assert_eq!((names.len(), notes.len()), (1, 1));
            assert!(Gc::ptr_eq(names.get("found").unwrap(), key));
            assert_eq!((**notes.get(key).unwrap(), **tied.get(cx).value().unwrap()), (1, 5));
            assert_eq!([(); 3].map(|()| closing.pop().map(|it| *it.0)), [Some(3), Some(4), None]);
        });
    });
    assert_eq!(outcomes.get(), [true; 2]);
}

/// Without checks, marking takes runs of one type at a time, and must still see each plain cell.
#[test]
fn a_plain_cell_among_objects_that_never_change_may_take_an_unreached_object() {
    type Number<'gc> = Cell<Option<Gc<'gc, u64>>>;
    #[derive(Trace)]
    struct Plain<'gc>(Gc<'gc, ()>, Number<'gc>);
    #[derive(Trace)]
    struct Frozen<'gc>(Gc<'gc, ()>, u64);

    fn unpack<'gc>(cx: Scope<'gc>, mut at: Gc<'gc, ()>) -> (Vec<Gc<'gc, Plain<'gc>>>, Gc<'gc, ()>) {
        let mut holders = Vec::new();
        loop {
            at = match (cx.downcast::<Plain>(at), cx.downcast::<Frozen>(at)) {
                (Ok(plain), _) => (holders.push(plain), plain.0).1,
                (_, Ok(frozen)) => frozen.0,
                _ => return (holders, at),
            };
        }
    }

    for steps in 0.. {
        let mut heap = idle_heap();
        heap.set_checks(Checks::Off);
        let chain: Root<()> = heap.enter(|cx| {
            let source = cx.alloc_slice_with(1000, |it| Cell::new(Some(cx.alloc(it as u64))));
            cx.root((0..5000).fold(Gc::erase(source), |next, index| match index % 50 {
                0..10 => Gc::erase(cx.alloc(Plain(next, Cell::default()))),
                _ => Gc::erase(cx.alloc(Frozen(next, 0))),
            }))
        });
        start(&mut heap);
        if !(0..steps).all(|_| step(&mut heap)) {
            return assert!(steps >= 5, "{steps}");
        }
        heap.enter(|cx| {
            let (holders, source) = unpack(cx, chain.get(cx));
            let source = cx.downcast::<[Number]>(source).unwrap();
            holders.iter().zip(&*source).for_each(|(holder, number)| holder.1.set(number.take()));
        });
        finish(&mut heap);
        assert_eq!(heap.stats().objects, 1 + 1000 + 5000, "after {steps} steps");
    }
}
