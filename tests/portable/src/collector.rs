use abi_core::gc::{AllocError, Checks};
use abi_core::{Gc, Heap, Root, Scope, Trace, Weak};
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::Cell;
use core::iter;

#[derive(Trace)]
struct Node<'gc> {
    id: usize,
    edges: [Cell<Option<Gc<'gc, Node<'gc>>>>; 2],
}

fn node<'gc>(id: usize, next: Option<Gc<'gc, Node<'gc>>>) -> Node<'gc> {
    Node { id, edges: [Cell::new(next), Cell::new(None)] }
}

/// A list with the ids `length - 1` down to 0.
fn list(cx: Scope<'_>, length: usize) -> Gc<'_, Node<'_>> {
    (0..length).fold(None, |next, id| Some(cx.alloc(node(id, next)))).unwrap()
}

fn ids<'gc>(first: Gc<'gc, Node<'gc>>) -> impl Iterator<Item = usize> {
    iter::successors(Some(first), |node| node.edges[0].get()).map(|node| node.id)
}

pub(crate) fn cycles_go_and_roots_stay() {
    let (mut heap, owned) = (Heap::new(), Rc::new(()));
    let kept: Root<(Weak<Node>, Gc<Node>)> = heap.enter(|cx| {
        let cycle = list(cx, 10);
        cycle.edges[1].set(Some(cycle));
        cx.alloc(owned.clone());
        cx.root(cx.alloc((cx.weak(cycle), list(cx, 100))))
    });
    heap.collect();
    assert_eq!(Rc::strong_count(&owned), 1);
    heap.enter(|cx| {
        let (weak, list) = *kept.get(cx);
        assert!(weak.upgrade().is_none() && ids(list).eq((0..100).rev()));
    });
}

/// Over 4 MB in all, with a list of 1,000 nodes alive throughout.
pub(crate) fn garbage_far_beyond_the_memory_is_collected_unasked() {
    let mut heap = Heap::new();
    let kept = heap.enter(|cx| cx.root(list(cx, 1000)));
    for _ in 0..1000 {
        heap.enter(|cx| assert_eq!(ids(list(cx, 100)).sum::<usize>(), 4950));
    }
    assert!(heap.stats().collections > 0);
    heap.collect();
    assert_eq!((heap.stats().objects, heap.stats().freed_objects), (1000, 100_000));
    heap.enter(|cx| assert!(ids(kept.get(cx)).eq((0..1000).rev())));
}

pub(crate) fn objects_of_every_size_keep_their_bytes() {
    let mut heap = Heap::new();
    let mut recent: [Option<Root<[u8]>>; 5] = Default::default();
    for (turn, len) in (0..9000).step_by(23).enumerate() {
        heap.enter(|cx| {
            let new = cx.root(cx.alloc_slice_with(len, |_| len as u8));
            if let Some(old) = recent[turn % 5].replace(new) {
                let (old, len) = (old.get(cx), len - 5 * 23);
                assert!(old.len() == len && old.iter().all(|&byte| byte == len as u8));
            }
        });
        heap.collect();
        assert_eq!(heap.stats().objects, 5.min(turn + 1));
    }
}

/// The model is a table of edges between ids, and a search of it.
pub(crate) fn a_shuffled_graph_keeps_what_is_reachable() {
    let mut heap = Heap::new();
    heap.set_checks(Checks::Verify);
    let first = heap.enter(|cx| cx.root(cx.alloc(node(0, None))));
    let mut model = alloc::vec![[None; 2]];
    let mut state = 1_u32;
    let mut coin = || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 31) as usize
    };
    for _ in 0..50 {
        heap.enter(|cx| {
            for _ in 0..20 {
                let [from, to] = [(); 2].map(|()| {
                    (0..12).fold(first.get(cx), |at, _| at.edges[coin()].get().unwrap_or(at))
                });
                let side = coin();
                from.edges[side].set(Some(cx.alloc(node(model.len(), Some(to)))));
                model[from.id][side] = Some(model.len());
                model.push([Some(to.id), None]);
            }
        });
        heap.collect();
        let (mut reached, mut pending) = (Vec::new(), alloc::vec![0]);
        while let Some(id) = pending.pop() {
            if !reached.contains(&id) {
                reached.push(id);
                pending.extend(model[id].iter().flatten());
            }
        }
        assert_eq!(heap.stats().objects, reached.len());
    }
}

pub(crate) fn an_inner_scope_frees_its_garbage() {
    fn fibonacci<'gc>(cx: Scope<'gc>, n: Gc<'gc, u32>) -> Gc<'gc, u32> {
        if *n < 2 {
            return n;
        }
        cx.inner(n, ()).run::<Gc<u32>>(|cx, n, ()| {
            let first = fibonacci(cx, cx.alloc(*n - 1));
            cx.alloc(*first + *fibonacci(cx, cx.alloc(*n - 2)))
        })
    }
    let mut heap = Heap::with_limit(96 << 10);
    assert_eq!(heap.enter(|cx| *fibonacci(cx, cx.alloc(20))), 6765);
    assert!(heap.stats().inner_collections > 0);
}

pub(crate) fn a_limit_refuses_and_the_heap_recovers() {
    assert_eq!(fill(Heap::with_limit(64 << 10)).1, AllocError::LimitReached);
}

/// Takes all the memory that there is, twice. Returns how many objects of three words fitted.
pub fn fill_the_system() -> usize {
    let (count, error) = fill(Heap::new());
    assert_eq!(error, AllocError::OutOfMemory);
    count
}

fn fill(mut heap: Heap) -> (usize, AllocError) {
    let [first, second] = [(); 2].map(|()| {
        let outcome = heap.enter(|cx| {
            let mut last = list(cx, 1);
            loop {
                match cx.try_alloc(node(last.id + 1, Some(last))) {
                    Ok(next) => last = next,
                    Err(error) => break (ids(last).count(), error),
                }
            }
        });
        heap.collect();
        assert_eq!(heap.stats().objects, 0);
        outcome
    });
    assert!(second.0 > first.0 / 2 && first.0 > 500 && second.1 == first.1, "{first:?} {second:?}");
    first
}
