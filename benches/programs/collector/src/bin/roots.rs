//! Makes and drops roots of objects, or of an interpreter's values that point at them.

#[path = "../root_ring.rs"]
mod root_ring;

use abi_core::{Gc, Heap, Trace};
use std::hint::black_box;

#[derive(Trace, Clone, Copy)]
enum Value<'gc> {
    Number(usize),
    Object(Gc<'gc, usize>),
}

fn main() {
    Heap::new().enter(|cx| {
        let objects = Vec::from_iter((0..100_usize).map(|id| cx.alloc(id)));
        let mut values = Vec::from_iter(objects.iter().copied().map(Value::Object));
        // So that the compiler cannot know the variant.
        values.push(black_box(Value::Number(0)));
        match std::env::args().nth(1).as_deref() {
            Some("object") => root_ring::run(|id| cx.root(objects[id]), |root| *root.get(cx)),
            Some("value") => root_ring::run(
                |id| cx.root_value(values[id]),
                |root| match *root.get(cx) {
                    Value::Number(number) => number,
                    Value::Object(object) => *object,
                },
            ),
            other => panic!("no kind of root is called {other:?}"),
        }
    });
}
