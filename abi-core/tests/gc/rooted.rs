//! Roots of values that are no objects.

use crate::*;
use abi_core::gc::{GcCell, Rooted};
use std::cell::RefCell;

assert_not_impl_any!(Rooted<u8>: Send, Sync);
assert_not_impl_any!(Rooted<Vec<Gc<u8>>>: Clone);

#[derive(Trace, Clone, Copy)]
enum Value<'gc> {
    Number(u64),
    One(Gc<'gc, u64>),
    Two(Gc<'gc, u64>, Gc<'gc, u64>),
}

#[test]
fn a_value_needs_an_object_only_for_a_second_pointer() {
    let mut heap = Heap::new();
    let values = heap.enter(|cx| {
        let values =
            [Value::Number(1), Value::One(cx.alloc(2)), Value::Two(cx.alloc(1), cx.alloc(2))];
        values.map(|value| cx.root_value(value))
    });
    let copies = values.clone();
    drop(values);
    heap.collect();
    assert_eq!(heap.stats().objects, 3 + 1);
    let sums = heap.enter(|cx| {
        copies.map(|value| match *value.get(cx) {
            Value::Number(number) => number,
            Value::One(one) => *one,
            Value::Two(one, two) => *one + *two,
        })
    });
    heap.collect();
    assert_eq!((sums, heap.stats().objects), ([1, 2, 3], 0));
}

#[test]
fn what_is_stored_later_is_kept_too() {
    let mut heap = Heap::new();
    heap.set_checks(Checks::Stress);
    let (cell, stack) = heap.enter(|cx| {
        let stack = RefCell::new(Vec::<Gc<u64>>::new());
        (cx.root_value(Cell::new(None::<Gc<u64>>)), cx.root_value(stack))
    });
    heap.enter(|cx| {
        cx.inner((), (&cell, &stack)).run::<()>(|cx, (), (cell, stack)| {
            cell.get(cx).set(Some(cx.alloc(1)));
            stack.get(cx).borrow_mut().push(cx.alloc(2));
        });
    });
    heap.collect();
    heap.enter(|cx| assert_eq!((*cell.get(cx).get().unwrap(), *stack.get(cx).borrow()[0]), (1, 2)));
}

#[test]
fn a_recording_cell_cannot_pass_for_part_of_the_handles_owner() {
    Heap::new().enter(|cx| {
        let owner = cx.alloc(cx.root_value(GcCell::new(None::<Gc<u8>>)));
        let message = panic_message(|| owner.get(cx).set(cx, owner, Some(cx.alloc(1))));
        assert!(message.contains("must lie within the object"), "{message}");
    });
}

#[test]
fn a_value_opens_only_in_its_own_heap_and_is_dropped_once() {
    let (mut heap, drops) = (Heap::new(), Drops::default());
    let values = heap.enter(|cx| {
        (
            cx.root_value((list(cx, 1), drops.token())),
            cx.root_value(vec![(list(cx, 1), drops.token())]),
        )
    });
    let message = panic_message(|| Heap::new().enter(|cx| values.0.get(cx).0.id));
    assert_eq!(message, "the root belongs to another heap");
    drop(heap);
    assert_eq!(drops.count(), 1);
    Heap::new()
        .enter(|cx| assert!(values.0.try_get(cx).is_none() && values.1.try_get(cx).is_none()));
    drop(values);
    assert_eq!(drops.count(), 2);
}
