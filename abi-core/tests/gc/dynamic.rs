//! Trait objects and closures that hold pointers.

use crate::{Drops, Link, OnDrop, ids, list, panic_message};
use abi_core::gc::{AllocError, Checks, GcDyn, GcFn, TraitObject};
use abi_core::{Gc, Heap, Scope, Trace, pointer_offsets};
use std::cell::Cell;

trait Tally<'gc> {
    fn total(&self) -> u64;
    fn keep(&self, _: Gc<'gc, Link<'gc>>) {}
}

struct AnyTally;

impl TraitObject for AnyTally {
    type Dyn<'gc> = dyn Tally<'gc> + 'gc;
}

#[derive(Trace)]
#[repr(align(64))]
struct Keeper<'gc>(Cell<Gc<'gc, Link<'gc>>>, OnDrop);

impl<'gc> Tally<'gc> for Keeper<'gc> {
    fn total(&self) -> u64 {
        ids(self.0.get()).sum()
    }

    fn keep(&self, list: Gc<'gc, Link<'gc>>) {
        self.0.set(list);
    }
}

impl Tally<'_> for () {
    fn total(&self) -> u64 {
        0
    }
}

impl Tally<'_> for u64 {
    fn total(&self) -> u64 {
        *self
    }
}

fn keeper<'gc>(cx: Scope<'gc>, drops: &Drops) -> GcDyn<'gc, AnyTally> {
    GcDyn::<AnyTally>::new(cx.alloc(Keeper(Cell::new(list(cx, 4)), drops.token())), |it| it)
}

fn stressed() -> Heap {
    let mut heap = Heap::new();
    heap.set_checks(Checks::Stress);
    heap
}

#[test]
fn a_trait_object_keeps_what_its_type_holds_and_is_dropped_once() {
    let (mut heap, drops) = (stressed(), Drops::default());
    let root = heap.enter(|cx| {
        cx.root(cx.alloc(vec![keeper(cx, &drops), GcDyn::<AnyTally>::new(cx.alloc(()), |it| it)]))
    });
    heap.collect();
    let totals = heap.enter(|cx| Vec::from_iter(root.get(cx).iter().map(|it| it.total())));
    assert_eq!((totals, drops.count(), heap.stats().objects), (vec![6, 0], 0, 7));
    drop(root);
    heap.collect();
    assert_eq!((drops.count(), heap.stats().objects), (1, 0));
    assert_eq!(pointer_offsets::<GcDyn<AnyTally>>().map(<[_]>::len), Some(1));
}

#[test]
fn a_store_through_a_trait_object_outlasts_an_inner_scope() {
    stressed().enter(|cx| {
        let older = keeper(cx, &Drops::default());
        let made = cx.inner(older, ()).run::<GcDyn<AnyTally>>(|cx, older, ()| {
            older.keep(list(cx, 5));
            list(cx, 100);
            keeper(cx, &Drops::default())
        });
        assert_eq!((older.total(), made.total(), cx.stats().objects), (10, 6, 15));
    });
}

#[test]
fn a_downcast_gives_only_the_type_that_was_allocated() {
    Heap::new().enter(|cx| {
        let object = cx.alloc(7_u64);
        let hidden = GcDyn::<AnyTally>::new(object, |it| it);
        assert!(Gc::ptr_eq(GcDyn::downcast::<u64>(hidden, cx).unwrap(), object));
        assert!(Gc::ptr_eq(GcDyn::erase(hidden), Gc::erase(object)));
        let error = GcDyn::downcast::<i64>(hidden, cx).unwrap_err();
        assert_eq!(error.to_string(), "bad cast (u64 -> i64)");
        assert!(GcDyn::downcast::<Keeper>(hidden, cx).is_err());
        assert!(GcDyn::downcast::<Keeper>(keeper(cx, &Drops::default()), cx).is_ok());
    });
}

#[test]
fn a_trait_object_of_another_value_is_refused() {
    Heap::new().enter(|cx| {
        let (cell, pair) = (cx.alloc(Cell::new(cx.alloc(1_u64))), cx.alloc([1_u64, 2]));
        for message in [
            panic_message(|| GcDyn::<AnyTally>::new(cell, |it| Gc::<u64>::get_ref(it.get()))),
            panic_message(|| GcDyn::<AnyTally>::new(pair, |it| &it[0])),
        ] {
            assert_eq!(message, "a trait object must be the whole value of its object");
        }
    });
}

#[derive(Clone, Copy, Trace)]
enum Value<'gc> {
    List(Gc<'gc, Link<'gc>>),
    Native(GcFn<'gc, [Value<'gc>], Value<'gc>>),
}

/// A function that returns the argument of its last call, and at first `first`.
fn delay<'gc>(cx: Scope<'gc>, first: Value<'gc>, drops: &Drops) -> Value<'gc> {
    let token = drops.token();
    Value::Native(cx.alloc_fn(Cell::new(first), move |_, last, arguments: &[Value]| {
        let _ = &token;
        last.replace(arguments[0])
    }))
}

fn call<'gc>(cx: Scope<'gc>, callee: Value<'gc>, argument: Value<'gc>) -> Vec<u64> {
    let Value::Native(native) = callee else { panic!("no function") };
    let Value::List(list) = native.call(cx, &[argument]) else { panic!("no list") };
    ids(list).collect()
}

#[test]
fn a_closure_keeps_its_captures_and_a_cycle_through_them_is_freed() {
    let (mut heap, drops) = (stressed(), Drops::default());
    let root = heap.enter(|cx| cx.root(cx.alloc(delay(cx, Value::List(list(cx, 2)), &drops))));
    heap.collect();
    heap.enter(|cx| {
        let native = *root.get(cx);
        cx.inner(native, ()).run::<()>(|cx, native, ()| {
            assert_eq!(call(cx, native, Value::List(list(cx, 3))), [1, 0]);
            list(cx, 100);
        });
        assert_eq!(cx.stats().objects, 7);
        assert_eq!(call(cx, native, native), [2, 1, 0]);
    });
    assert_eq!(drops.count(), 0);
    drop(root);
    heap.collect();
    assert_eq!((drops.count(), heap.stats().objects), (1, 0));
}

#[test]
fn a_closure_that_does_not_fit_is_an_error() {
    Heap::with_limit(1 << 10).enter(|cx| {
        let made = cx.try_alloc_fn([0_u8; 2 << 10], |_, bytes, &at: &usize| bytes[at]);
        assert_eq!(made.unwrap_err(), AllocError::LimitReached);
    });
}
