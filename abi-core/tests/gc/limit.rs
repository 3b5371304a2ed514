//! Charges, the collections that count, and second tries.

use crate::failing::{LAST_SIZE, with_budget};
use crate::shapes::random;
use crate::*;
use abi_core::gc::{Charge, GcMap, GcRefCell, GcVec, raw};
use std::collections::BTreeMap;
use std::ops::ControlFlow::{Break, Continue};

const LIMIT: usize = 256 << 10;

#[derive(Trace)]
enum Value<'gc> {
    Number(Gc<'gc, u64>),
    List(GcVec<Value<'gc>>),
    Table(GcMap<Gc<'gc, str>, Value<'gc>>),
}

#[test]
fn objects_and_charges_share_the_limit_to_the_byte() {
    Heap::with_limit(1000).enter(|cx| {
        cx.alloc(0_u64);
        let mut charge = cx.charge(1000 - 32);
        assert_eq!(cx.try_alloc(0_u64), Err(AllocError::LimitReached));
        assert_eq!(charge.try_resize(cx, 1000 - 31), Err(AllocError::LimitReached));
        assert_eq!(charge.try_resize(cx, usize::MAX), Err(AllocError::TooLarge));
        assert_eq!((charge.bytes(), cx.stats().charged_bytes), (968, 968));
        charge.resize(cx, 1000 - 64);
        cx.alloc(0_u64);
        assert_eq!(panic_message(|| cx.charge(1)), AllocError::LimitReached.to_string());
        drop(charge);
        assert_eq!(cx.stats().charged_bytes, 0);
    });
}

#[test]
fn a_charge_moves_between_heaps_and_outlives_them() {
    let (mut first, mut second) = (Heap::new(), Heap::with_limit(100));
    let mut charge = first.enter(|cx| cx.charge(500));
    assert!(second.enter(|cx| charge.try_resize(cx, 101)).is_err());
    assert_eq!(first.stats().charged_bytes, 500);
    second.enter(|cx| charge.resize(cx, 100));
    assert_eq!((first.stats().charged_bytes, second.stats().charged_bytes), (0, 100));
    drop(second);
    charge.shrink_to(7);
    assert_eq!(charge.bytes(), 7);
}

#[test]
fn a_charge_outlives_a_shutdown() {
    // SAFETY: the heap has no objects.
    let shutdown = || unsafe { raw::shutdown() }.unwrap();
    on_new_thread(|| {
        let (heap, charge) = (Heap::shared(), Heap::shared().enter(|cx| cx.charge(500)));
        shutdown();
        assert_eq!(heap.stats().charged_bytes, 500);
        drop(heap);
        shutdown();
        assert_eq!(Heap::shared().stats().charged_bytes, 0);
        drop(charge);
        assert_eq!(Heap::shared().stats().charged_bytes, 0);
    });
}

#[test]
fn a_vector_fills_the_limit_and_no_more() {
    let mut heap = Heap::with_limit(LIMIT);
    heap.enter(|cx| {
        let list = cx.alloc(GcRefCell::new(GcVec::new()));
        let (mut list, mut sizes) = (list.borrow_mut(cx, list), vec![]);
        while list.try_push(cx, 7_u64).is_ok() {
            sizes.extend(Some(list.capacity()).filter(|size| sizes.last() != Some(size)));
        }
        // It doubles, then halves the room, and then that of the slots which the heap had claimed.
        assert!(sizes.len() < 3 * LIMIT.ilog2() as usize, "{sizes:?}");
        assert_eq!(cx.stats().charged_bytes, 8 * list.len());
        assert_eq!(cx.stats().charged_bytes + cx.stats().allocated_bytes, LIMIT);
        assert_eq!(list.try_insert(cx, 0, 1), Err(AllocError::LimitReached));
        assert_eq!(list.try_reserve(cx, usize::MAX / 4), Err(AllocError::TooLarge));

        list.truncate(10);
        assert!(list.try_extend(cx, std::iter::from_fn(|| Some(1))).is_err());
        list.shrink_to_fit();
        assert_eq!((&list[..], cx.stats().charged_bytes), (&[7; 10][..], 80));
    });
    heap.collect();
    assert_eq!(heap.stats().charged_bytes, 0);
}

#[test]
fn a_map_is_charged_what_the_allocator_was_asked_for() {
    fn check<V: Copy>(value: V) {
        Heap::with_limit(LIMIT).enter(|cx| {
            let mut map = GcMap::new();
            for key in 0..=u16::MAX {
                if map.try_insert(cx, key, value).is_err() {
                    return assert!(map.try_insert(cx, 0, value).unwrap().is_some());
                }
                let (asked, charged) = (LAST_SIZE.get(), cx.stats().charged_bytes);
                assert!((asked..asked + 64).contains(&charged), "{charged} for {asked}");
            }
            panic!("the limit was never met");
        });
    }
    check([0_u8; 8]);
    check(0_u128);
    check([0_u64; 100]);
}

#[test]
fn a_map_that_keeps_changing_stays_right_and_small() {
    Heap::with_limit(16 << 10).enter(|cx| {
        let (mut map, mut expected) = (GcMap::new(), BTreeMap::new());
        for step in 0..10_000 {
            let key = step + random(step) % 50;
            assert_eq!(map.insert(cx, key, step), expected.insert(key, step));
            let old = step.wrapping_sub(200);
            assert_eq!(map.remove(&old), expected.remove(&old));
        }
        assert_eq!(BTreeMap::from_iter(map.iter().map(|(&key, &step)| (key, step))), expected);
        let before = cx.stats().charged_bytes;
        map.retain(|&key, _| key % 10 == 0);
        map.shrink_to_fit(cx);
        assert!(cx.stats().charged_bytes < before / 4);
        map.clear();
        map.shrink_to_fit(cx);
        assert_eq!(cx.stats().charged_bytes, 0);
    });
}

#[test]
fn what_the_system_refuses_is_not_charged() {
    Heap::new().enter(|cx| {
        let (mut list, mut map) = (GcVec::new(), GcMap::new());
        let outcomes = with_budget(0, || (list.try_push(cx, 1), map.try_insert(cx, 1, 1)));
        assert_eq!(outcomes, (Err(AllocError::OutOfMemory), Err(AllocError::OutOfMemory)));
        assert_eq!(cx.stats().charged_bytes, 0);
    });
}

#[test]
fn an_older_collection_keeps_what_inner_scopes_put_in_it() {
    let mut heap = Heap::new();
    heap.set_checks(Checks::Stress);
    heap.enter(|cx| {
        let list = cx.alloc(GcRefCell::new(GcVec::<Value>::new()));
        for id in 0..20 {
            cx.inner(list, ()).run::<()>(move |cx, list, ()| {
                let (mut inner, mut table) = (GcVec::new(), GcMap::new());
                inner.push(cx, Value::Number(cx.alloc(id)));
                table.insert(cx, cx.alloc_str("key"), Value::List(inner));
                list.borrow_mut(cx, list).push(cx, Value::Table(table));
                cx.alloc(());
            });
        }
        assert_eq!((cx.stats().objects, cx.stats().freed_objects), (41, 20));
        for (id, value) in (0..).zip(&*list.borrow()) {
            let Value::Table(table) = value else { panic!() };
            let Value::List(inner) = &table["key"] else { panic!() };
            assert!(matches!(inner[..], [Value::Number(number)] if *number == id));
        }
    });
}

#[test]
fn dead_charges_make_collections_due() {
    fn garbage(cx: Scope<'_>) -> usize {
        cx.alloc(cx.charge(100_000));
        cx.stats().charged_bytes
    }
    let mut heap = unstressed();
    assert!((0..2000).all(|_| heap.enter(garbage) < 3 << 20));
    let inner = |cx: Scope<'_>| cx.inner((), ()).run::<usize>(|cx, (), ()| garbage(cx));
    let fresh = || {
        unstressed().enter(|cx| {
            cx.inner(0_u32, ()).repeat::<u32>(move |cx, step, ()| match inner(cx) {
                ..3_000_000 if step < 2000 => Continue(step + 1),
                _ => Break(step),
            })
        })
    };
    assert_eq!(fresh(), 2000);
}

#[test]
fn charges_that_live_or_are_refunded_cause_few_collections() {
    let mut heap = unstressed();
    (0..1000).for_each(|_| heap.enter(|cx| drop(cx.charge(100_000))));
    assert_eq!(heap.stats().collections, 0);
    let _kept: Vec<Charge> = (0..10_000).map(|_| heap.enter(|cx| cx.charge(100_000))).collect();
    assert!(heap.stats().collections < 100, "{:?}", heap.stats());
}

#[test]
fn a_scope_gets_one_more_try() {
    let mut heap = unstressed();
    heap.set_limit(Some(LIMIT));
    let mut tries = |bytes| {
        heap.collect();
        heap.enter(|cx| _ = cx.alloc(cx.charge(LIMIT / 3)));
        let mut count = 0;
        let outcome = heap.enter_with_retry(|cx| {
            count += 1;
            cx.try_charge(bytes).map(drop)
        });
        (outcome, count)
    };
    assert_eq!(tries(LIMIT / 2), (Ok(()), 1));
    assert_eq!(tries(LIMIT), (Ok(()), 2));
    assert_eq!(tries(LIMIT + 1), (Err(AllocError::LimitReached), 2));
    assert_eq!(tries(usize::MAX), (Err(AllocError::TooLarge), 1));
}

#[test]
fn a_step_gets_one_more_try_with_its_state_intact() {
    let run = |large: usize| {
        let (mut heap, mut tries) = (unstressed(), 0);
        heap.set_limit(Some(LIMIT));
        let outcome = heap.enter(|cx| {
            let inner = cx.inner(list(cx, 1), &mut tries);
            let last = inner.repeat_with_retry::<Gc<Link>>(move |cx, link, tries| {
                *tries += 1;
                cx.try_alloc(cx.try_charge([LIMIT / 8, large][link.id as usize % 2])?)?;
                let next = cx.try_alloc(Link { id: link.id + 1, next: Cell::new(Some(link)) })?;
                Ok(if next.id < 6 { Continue(next) } else { Break(next) })
            });
            last.map(|last| Vec::from_iter(ids(last)))
        });
        (outcome, tries)
    };
    assert_eq!(run(LIMIT - 1000), (Ok(vec![6, 5, 4, 3, 2, 1, 0]), 9));
    assert_eq!(run(LIMIT), (Err(AllocError::LimitReached), 3));
}
