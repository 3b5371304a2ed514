// If a root changed the `'static` in a parameter that is not traced, the cell would accept a
// reference into an object, and keep it past a collection.

use abi_core::{Heap, Trace};
use std::cell::Cell;

trait Family {
    type Member;
}

#[derive(Trace)]
struct Marker<'gc>(std::marker::PhantomData<&'gc ()>);

impl<'a> Family for Marker<'a> {
    type Member = Cell<&'a u8>;
}

#[derive(Trace)]
struct Holder<F: Family>(#[trace(skip)] F::Member);

fn main() {
    let mut heap = Heap::new();
    let root = heap.enter(|cx| cx.root(cx.alloc(Holder::<Marker<'static>>(Cell::new(&0)))));
    heap.enter(|cx| {
        let (holder, object) = (root.get(cx), cx.alloc(1));
        holder.0.set(&object);
    });
}
