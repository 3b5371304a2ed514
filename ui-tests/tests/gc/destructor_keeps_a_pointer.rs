// A destructor that stores a pointer away would bring its object back after the sweep.

use abi_core::{Gc, Heap, Trace};
use std::cell::Cell;

thread_local!(static KEPT: Cell<Option<Gc<'static, u8>>> = const { Cell::new(None) });

struct OnDrop<F: FnMut()>(F);

impl<F: FnMut()> Drop for OnDrop<F> {
    fn drop(&mut self) {
        (self.0)();
    }
}

#[derive(Trace)]
struct Skipped<T>(#[trace(skip)] T);

fn in_a_neighbour(heap: &mut Heap) {
    heap.enter(|cx| {
        let (survivor, dying) = (cx.alloc(Cell::new(None)), cx.alloc(1_u8));
        cx.alloc(Skipped(OnDrop(move || survivor.set(Some(dying)))));
    });
}

fn in_a_thread_local(heap: &mut Heap) {
    heap.enter(|cx| KEPT.set(Some(cx.alloc(1_u8))));
}

fn main() {}
