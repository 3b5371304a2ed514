//! Inner scopes: what they free, and when they must not.

use crate::young::Liar;
use crate::*;
use abi_core::gc::{GcCell, GcRefCell, raw};
use abi_core::trace::{Pointers, Rebrand, Tracer};
use std::cell::{OnceCell, RefCell, UnsafeCell};
use std::ops::ControlFlow::{Break, Continue};

type Number<'gc> = Gc<'gc, u64>;

/// Collects after every step, and poisons what it frees.
fn stressed() -> Heap {
    let mut heap = Heap::new();
    heap.set_checks(Checks::Stress);
    heap
}

/// Makes one dead object in an inner scope, and says whether it was freed.
fn frees(cx: Scope<'_>) -> bool {
    let before = cx.stats();
    cx.inner((), ()).run::<()>(|cx, (), ()| _ = cx.alloc(0_u64));
    let after = cx.stats();
    let freed = after.freed_objects - before.freed_objects;
    assert_eq!(freed + after.declined_collections - before.declined_collections, 1);
    freed == 1
}

fn dead_cycles(cx: Scope<'_>, count: u64) {
    for id in 0..count {
        let link = cx.alloc(Link { id, next: Cell::new(None) });
        link.next.set(Some(link));
    }
}

#[test]
fn a_loop_frees_its_garbage_and_leaves_what_outer_frames_hold() {
    let mut heap = unstressed();
    heap.set_limit(Some(256 << 10));
    heap.enter(|cx| {
        let (unrooted, mut steps) = (list(cx, 100), 0..2000);
        let last = cx.inner(list(cx, 1), &mut steps).repeat::<Gc<Link>>(|cx, last, steps| {
            dead_cycles(cx, 100);
            match steps.next() {
                Some(id) => Continue(cx.alloc(Link { id, next: Cell::new(Some(last)) })),
                None => Break(last),
            }
        });
        assert!(ids(unrooted).eq((0..100).rev()));
        assert!(ids(last).eq((0..2000).rev().chain([0])));
    });
    heap.collect();
    assert_eq!((heap.stats().objects, heap.stats().allocated_bytes), (0, 0));
}

#[test]
fn recursion_alone_stays_within_a_few_allowances() {
    fn branch(cx: Scope<'_>, depth: u32) {
        cx.inner((), ()).run::<()>(move |cx, (), ()| {
            dead_cycles(cx, 10);
            (0..2 * depth.min(1)).for_each(|_| branch(cx, depth - 1));
        });
    }
    let mut heap = unstressed();
    heap.set_pacing(64 << 10, 2.0);
    heap.enter(|cx| {
        branch(cx, 14);
        // The links took 13 MB in all.
        let stats = cx.stats();
        assert!(stats.resident_bytes < 256 << 10 && stats.collections < 1000, "{stats:?}");
    });
}

#[test]
fn the_levels_of_a_deep_recursion_do_not_each_keep_their_garbage() {
    #[derive(Trace)]
    struct Ring<'gc>(GcCell<Option<Gc<'gc, Ring<'gc>>>>);

    fn descend(cx: Scope<'_>, depth: u32) {
        cx.inner((), ()).run::<()>(|cx, (), ()| {
            for _ in 0..1000 {
                let ring = cx.alloc(Ring(GcCell::new(None)));
                ring.0.set(cx, ring, Some(ring));
            }
        });
        // The rings take 13 MB in all.
        assert!(cx.stats().resident_bytes < 4 << 20, "{:?}", cx.stats());
        if depth > 0 {
            cx.inner((), ()).run::<()>(move |cx, (), ()| descend(cx, depth - 1));
        }
    }
    unstressed().enter(|cx| descend(cx, 400));
}

#[test]
fn a_recursion_that_keeps_everything_collects_seldom() {
    fn build(cx: Scope<'_>, depth: u32) -> Gc<'_, ()> {
        cx.inner((), ()).run::<Gc<()>>(move |cx, (), ()| {
            let rest = (depth > 0).then(|| build(cx, depth - 1));
            Gc::erase(cx.alloc((rest, list(cx, 200))))
        })
    }
    let mut heap = unstressed();
    heap.set_pacing(16 << 10, 2.0);
    heap.enter(|cx| {
        build(cx, 400);
        assert!((1..=12).contains(&cx.stats().collections), "{:?}", cx.stats());
    });
}

#[test]
fn large_objects_and_their_destructors_go_too() {
    let drops = Drops::default();
    unstressed().enter(|cx| {
        let text = "x".repeat(100_000);
        cx.inner(0_u32, (&drops, &*text)).repeat::<()>(|cx, done, (drops, text)| {
            cx.alloc((cx.alloc_str(text), drops.token()));
            assert!(cx.stats().resident_bytes < 2 << 20);
            if done < 200 { Continue(done + 1) } else { Break(()) }
        });
        assert!(drops.count() > 180);
    });
    assert_eq!(drops.count(), 201);
}

#[test]
fn a_store_into_any_kind_of_cell_keeps_a_younger_object() {
    #[derive(Trace)]
    enum Tree<'gc> {
        Leaf(Box<Cell<Number<'gc>>>),
        Branch(Vec<Tree<'gc>>),
    }
    fn leaf<'a, 'gc>(tree: &'a Tree<'gc>) -> &'a Cell<Number<'gc>> {
        match tree {
            Tree::Leaf(cell) => cell,
            Tree::Branch(trees) => leaf(&trees[0]),
        }
    }
    stressed().enter(|cx| {
        let zero = cx.alloc(0_u64);
        let cells = (
            cx.alloc(OnceCell::<Number>::new()),
            cx.alloc(RefCell::new(zero)),
            cx.alloc(Tree::Branch(vec![Tree::Leaf(Box::new(Cell::new(zero)))])),
            cx.alloc(GcRefCell::new(zero)),
            cx.alloc_slice_with(5000, |_| GcCell::new(zero)),
        );
        cx.inner(cells, ()).run::<()>(|cx, cells, ()| {
            cells.0.get_or_init(|| cx.alloc(1_u64));
            cells.1.replace(cx.alloc(2));
            leaf(&cells.2).set(cx.alloc(3));
            *cells.3.borrow_mut(cx, cells.3) = cx.alloc(4);
            cells.4[4999].set(cx, cells.4, cx.alloc(5));
            // The records must outlast a deeper collection, which has no use for them.
            assert!(frees(cx));
        });
        let (first, third) = (*cells.0.get().unwrap(), leaf(&cells.2).get());
        let found = [first, *cells.1.borrow(), third, *cells.3.borrow(), cells.4[4999].get()];
        assert_eq!(found.map(|number| *number), [1, 2, 3, 4, 5]);
        assert_eq!(cx.stats().inner_collections, 2);
    });
}

#[test]
fn a_borrowed_cell_of_an_older_object_stops_a_collection() {
    stressed().enter(|cx| {
        let numbers = cx.alloc(RefCell::new(Vec::from([3, 1, 2].map(|it| cx.alloc(it)))));
        numbers.borrow_mut().sort_by(|a: &Number, b| {
            assert!(!frees(cx));
            a.cmp(b)
        });
        let reading = numbers.borrow();
        assert!(frees(cx));
        drop(reading);

        // This looks the same, and hides a younger pointer.
        let weak = cx.inner(numbers, ()).run::<Weak<u64>>(|cx, numbers, ()| {
            let mut guard = numbers.borrow_mut();
            guard.push(cx.alloc(4));
            let weak = cx.weak(guard[3]);
            std::mem::forget(guard);
            weak
        });
        assert_eq!(weak.upgrade().as_deref(), Some(&4));
    });
}

#[test]
fn a_recording_cell_that_was_borrowed_before_the_entry_stops_nothing() {
    stressed().enter(|cx| {
        let numbers = cx.alloc(GcRefCell::new(Vec::new()));
        let mut guard = numbers.borrow_mut(cx, numbers);
        guard.push(cx.inner((), ()).run::<Number>(|cx, (), ()| cx.alloc(1)));
        assert!(frees(cx));
        assert_eq!(*guard[0], 1);
    });
}

/// Sound under the first contract of `Trace`, which knew no inner scopes.
#[derive(Clone, Default)]
struct Aliased<'gc>(Rc<Cell<Option<Number<'gc>>>>);

// SAFETY: the one pointer is visited in place, and the destructor does not follow it.
unsafe impl<'gc> Trace<'gc> for Aliased<'gc> {
    const POINTERS: Pointers = Pointers::DYNAMIC;

    fn trace<V: Tracer>(&self, tracer: &mut V) {
        Cell::trace(&self.0, tracer);
    }
}

// SAFETY: only the brand changes.
unsafe impl<'new> Rebrand<'new> for Aliased<'_> {
    type Output = Aliased<'new>;
}

#[test]
fn a_trace_written_by_hand_may_share_its_content_with_an_outer_frame() {
    stressed().enter(|cx| {
        let mine = Aliased::default();
        cx.inner(vec![mine.clone()], ()).run::<()>(|cx, theirs, ()| {
            theirs[0].0.set(Some(cx.alloc(1)));
        });
        assert_eq!(*mine.0.get().unwrap(), 1);
        assert!(frees(cx));

        // By the time of the collection, no object holds a value of the type.
        let courier = cx.alloc(RefCell::new(vec![mine.clone()]));
        cx.inner(courier, ()).run::<()>(|cx, courier, ()| {
            courier.take()[0].0.set(Some(cx.alloc(2)));
        });
        assert_eq!(*mine.0.get().unwrap(), 2);
    });
}

#[test]
fn a_type_that_promises_nothing_matters_only_while_it_is_older() {
    stressed().enter(|cx| {
        cx.inner((), ()).run::<()>(|cx, (), ()| {
            cx.alloc(UnsafeCell::new(cx.alloc(0_u8)));
            assert!(!frees(cx));
        });
        assert_eq!(cx.stats().objects, 0);
        cx.alloc(UnsafeCell::new(0_u8));
        assert!(frees(cx));
    });
}

#[test]
fn stress_names_a_type_whose_mutation_is_wrong() {
    #[derive(Trace)]
    struct Holder<'gc>(Liar<'gc>);

    stressed().enter(|cx| {
        let holder = cx.alloc(Holder(Liar(Cell::new(None))));
        let message = panic_message(|| {
            cx.inner(holder, ()).run::<()>(|cx, holder, ()| holder.0.0.set(Some(cx.alloc(1))));
        });
        assert!(message.contains("Holder") && message.contains("without a barrier"), "{message}");
        assert_eq!(*holder.0.0.get().unwrap(), 1);
    });
}

#[test]
fn a_recording_cell_checks_its_owner() {
    Heap::new().enter(|cx| {
        let [first, second] = [(); 2].map(|()| cx.alloc((GcCell::new(0), vec![GcCell::new(0)])));
        for cell in [&second.0, &first.1[0], &GcCell::new(0)] {
            assert!(panic_message(|| cell.set(cx, first, 1)).contains("must lie within"));
        }
    });
}

#[test]
fn a_slice_may_be_filled_from_inner_scopes() {
    stressed().enter(|cx| {
        let numbers = cx.inner((), ()).run::<Gc<[Number]>>(|cx, (), ()| {
            cx.alloc_slice_with(5, |at| {
                cx.inner(at as u64, ()).run::<Number>(|cx, at, ()| cx.alloc(at))
            })
        });
        assert!(frees(cx) && numbers.iter().map(|number| **number).eq(0..5));
    });
}

#[test]
fn a_root_keeps_a_younger_object_and_an_address_does_not() {
    stressed().enter(|cx| {
        let (root, address) = cx.inner((), ()).run::<(Root<u64>, usize)>(|cx, (), ()| {
            (cx.root(cx.alloc(1_u64)), Gc::as_raw(cx.alloc(2_u64)).addr().get())
        });
        assert_eq!(*root.get(cx), 1);
        assert_eq!(cx.adopt(std::ptr::without_provenance(address)), Err(CastError::NotAnObject));
    });
}

#[test]
fn a_panic_in_a_step_or_a_destructor_leaves_the_heap_whole() {
    stressed().enter(|cx| {
        let outer = list(cx, 3);
        let in_step = || cx.inner((), ()).run::<()>(|cx, (), ()| panic!("{}", cx.alloc(1)));
        assert_eq!(panic_message(in_step), "1");
        let bomb = || on_drop(|| panic!("dropped"));
        let in_drop = || cx.inner((), ()).run::<()>(move |cx, (), ()| _ = cx.alloc(bomb()));
        assert_eq!(panic_message(in_drop), "dropped");
        assert!(frees(cx) && ids(outer).eq([2, 1, 0]));
    });
}

#[test]
fn the_shared_heap_heeds_other_handles_pins_and_stores_from_c() {
    static LEAF: ObjectType = ObjectType::leaf(c"Leaf", Some(32));
    on_new_thread(|| {
        Heap::shared().set_checks(Checks::Stress);
        Heap::shared().enter(|cx| {
            assert!(!Heap::shared().enter(frees));
            let without_cell = cx.alloc(None::<Gc<()>>);
            let slot =
                Gc::as_raw(without_cell).as_ptr().wrapping_add(1).cast::<*mut ObjectHeader>();
            // SAFETY: this is what C may do with an object's slot, and with the pin bit.
            let objects = cx.inner((), ()).run::<[*mut ObjectHeader; 3]>(move |_, (), ()| unsafe {
                let objects = [(); 3].map(|()| raw::alloc(&LEAF, 8).unwrap().as_ptr());
                slot.write(objects[0]);
                (*objects[1]).gc_flags = ObjectHeader::PINNED;
                objects
            });
            assert_eq!(objects.map(|object| cx.adopt(object.cast()).is_ok()), [true, true, false]);
        });
    });
}
