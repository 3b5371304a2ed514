use abi_core::{Gc, Heap, Trace};

#[derive(Trace)]
struct Borrower<T>(T);

fn a_reference_into_an_object(heap: &mut Heap) {
    heap.enter(|cx| _ = cx.alloc(Gc::get_ref(cx.alloc_str("unseen"))));
}

fn a_leaked_reference(heap: &mut Heap) {
    heap.enter(|cx| _ = cx.alloc(&*Box::leak(Box::new(cx.alloc(1_u8)))));
}

fn a_borrow_of_the_stack(heap: &mut Heap, text: &str) {
    heap.enter(|cx| _ = cx.alloc(Borrower(text)));
}

fn a_shared_rc(heap: &mut Heap) {
    heap.enter(|cx| _ = cx.alloc(std::rc::Rc::new(cx.alloc(1_u8))));
}

fn main() {}
