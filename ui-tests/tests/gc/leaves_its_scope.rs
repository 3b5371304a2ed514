use abi_core::{Gc, Heap};

fn returned(heap: &mut Heap) {
    heap.enter(|cx| cx.alloc(1_u8));
}

fn stored_outside(heap: &mut Heap) {
    let mut kept = None;
    heap.enter(|cx| kept = Some(cx.alloc(1_u8)));
}

fn as_a_reference(heap: &mut Heap) {
    heap.enter(|cx| Gc::get_ref(cx.alloc(1_u8)));
}

fn as_a_weak_pointer(heap: &mut Heap) {
    heap.enter(|cx| cx.weak(cx.alloc(1_u8)));
}

fn in_a_closure(heap: &mut Heap) {
    heap.enter(|cx| move || *cx.alloc(1_u8));
}

fn collected_meanwhile(heap: &mut Heap) {
    heap.enter(|_| heap.collect());
}

fn main() {}
