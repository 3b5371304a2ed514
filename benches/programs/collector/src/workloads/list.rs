//! A long list, copied in reverse again and again. Marking it is one chain of dependent loads.

use super::batches;
use crate::{Cell, edit};
use abi_core::{Gc, Heap, Root, Scope, Trace};

const LENGTH: u64 = 1_000_000;
const COPIES: usize = 20;

type List<'gc> = Option<Gc<'gc, Link<'gc>>>;

#[derive(Trace)]
struct Link<'gc> {
    value: u64,
    next: List<'gc>,
}

#[derive(Trace)]
struct Lists<'gc>([Cell<List<'gc>>; 2]);

fn push<'gc>(cx: Scope<'gc>, next: List<'gc>, value: u64) -> List<'gc> {
    Some(cx.alloc(Link { value, next }))
}

pub fn run() {
    let mut heap = Heap::new();
    let lists: Root<Lists<'static>> =
        heap.enter(|cx| cx.root(cx.alloc(Lists([Cell::new(None), Cell::new(None)]))));
    for batch in batches(LENGTH) {
        heap.enter(|cx| {
            let lists = lists.get(cx);
            let longer = batch.fold(lists.0[0].get(), |list, value| push(cx, list, value));
            edit(cx, &lists).0[0].set(longer);
        });
    }

    let mut checksum = 0_u64;
    for copy in 0..COPIES {
        let (from, to) = (copy % 2, 1 - copy % 2);
        for batch in batches(LENGTH) {
            heap.enter(|cx| {
                let lists = lists.get(cx);
                let (mut source, mut target) = (lists.0[from].get(), lists.0[to].get());
                for _ in batch {
                    let link = source.expect("the list keeps its length");
                    source = link.next.clone();
                    checksum = checksum.wrapping_mul(31).wrapping_add(link.value);
                    target = push(cx, target, link.value + 1);
                }
                edit(cx, &lists).0[from].set(source);
                edit(cx, &lists).0[to].set(target);
            });
        }
    }
    super::report(checksum);
}
