//! Unusual shapes under the real collector: what they point at survives, and nothing else does.

use abi_core::{Gc, Heap, Root, Trace};
use std::cell::{Cell, RefCell};

#[test]
fn a_packed_struct_keeps_its_objects() {
    #[derive(Trace)]
    #[repr(C, packed)]
    struct Fixed<'gc>(u8, Gc<'gc, u32>);

    #[derive(Trace)]
    #[repr(C, packed)]
    struct Loose<'gc>(u8, Result<Gc<'gc, Fixed<'gc>>, u8>);

    let mut heap = Heap::new();
    let root: Root<Loose<'static>> = heap.enter(|cx| {
        cx.alloc(0_u32);
        cx.root(cx.alloc(Loose(1, Ok(cx.alloc(Fixed(2, cx.alloc(7)))))))
    });
    heap.collect();
    assert_eq!(heap.stats().objects, 3);
    assert_eq!(heap.enter(|cx| *{ { root.get(cx).1 }.unwrap().1 }), 7);
}

#[test]
fn a_generic_type_is_rooted_without_naming_its_brand() {
    #[derive(Trace)]
    struct Stack<'gc, T: Clone> {
        items: RefCell<Vec<T>>,
        below: Cell<Option<Gc<'gc, Self>>>,
    }

    let mut heap = Heap::new();
    let root = heap.enter(|cx| {
        let stack = cx.alloc(Stack { items: vec![cx.alloc(1)].into(), below: Cell::new(None) });
        stack.below.set(Some(stack));
        cx.root(stack)
    });
    heap.enter(|cx| root.get(cx).items.borrow_mut().push(cx.alloc(2)));
    heap.collect();
    assert_eq!(heap.stats().objects, 3);
    assert_eq!(heap.enter(|cx| root.get(cx).items.borrow().iter().map(|n| **n).sum::<i32>()), 3);
}
