// Nothing that the collector does not trace can carry a pointer, or a borrow, past a collection.

use abi_core::arena::Arena;
use abi_core::rc::Rc;
use abi_core::{Gc, Heap};
use std::cell::RefCell;

fn a_count(heap: &mut Heap) {
    heap.enter(|cx| drop(Rc::new(cx.alloc(1_u8))));
}

fn an_arena(heap: &mut Heap, arena: &Arena) {
    heap.enter(|cx| arena.alloc(cx.alloc(1_u8)));
}

fn a_panic(heap: &mut Heap) {
    heap.enter(|cx| std::panic::panic_any(Gc::get_ref(cx.alloc(1_u8))));
}

fn the_guard_of_a_ref_cell(heap: &mut Heap) {
    heap.enter(|cx| Gc::get_ref(cx.alloc(RefCell::new(1_u8))).borrow_mut());
}

fn main() {}
