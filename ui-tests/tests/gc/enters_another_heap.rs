use abi_core::Heap;
use std::cell::Cell;

fn allocated_there(outer: &mut Heap, inner: &mut Heap) {
    outer.enter(|a| {
        let number = a.alloc(1_u8);
        inner.enter(|b| _ = b.alloc(number));
    });
}

fn stored_there(outer: &mut Heap, inner: &mut Heap) {
    outer.enter(|a| {
        let cell = a.alloc(Cell::new(a.alloc(1_u8)));
        inner.enter(|b| cell.set(b.alloc(2_u8)));
    });
}

fn rooted_there(outer: &mut Heap, inner: &mut Heap) {
    outer.enter(|a| {
        let number = a.alloc(1_u8);
        inner.enter(|b| drop(b.root(number)));
    });
}

fn main() {}
