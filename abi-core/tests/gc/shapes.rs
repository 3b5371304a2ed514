//! Large graphs in each order that the marker treats differently, against a plain search.

use crate::*;

type Slot<'gc> = Cell<Option<Gc<'gc, ()>>>;

#[derive(Trace)]
struct Node<'gc, const N: usize, Extra> {
    edges: [Slot<'gc>; N],
    extra: Extra,
}

const NODES: usize = 20_000;

/// The target of each edge of each node, by its place in the order of allocation.
type Edges<const N: usize> = Vec<[Option<usize>; N]>;

pub(crate) fn random(seed: usize) -> usize {
    let mixed = (seed as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ (mixed >> 31)).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 40) as usize
}

/// A balanced tree, or a list, in which each node comes just before its first child.
fn parents_first<const N: usize>() -> Edges<N> {
    let (mut edges, mut subtrees) = (vec![[None; N]; NODES], vec![(0, NODES)]);
    while let Some((root, end)) = subtrees.pop() {
        let share = (end - root - 1).div_ceil(N).max(1);
        for (edge, child) in (root + 1..end).step_by(share).enumerate() {
            edges[root][edge] = Some(child);
            subtrees.push((child, end.min(child + share)));
        }
    }
    edges
}

fn mirrored<const N: usize>(edges: Edges<N>) -> Edges<N> {
    edges.into_iter().rev().map(|node| node.map(|to| Some(NODES - 1 - to?))).collect()
}

/// Cuts one edge in `rarity`, and points as many at a node within `range` of their own.
fn disturbed<const N: usize>(mut edges: Edges<N>, rarity: usize, range: usize) -> Edges<N> {
    for (index, edge) in edges.as_flattened_mut().iter_mut().enumerate().skip(50 * N) {
        match random(index) % (2 * rarity) {
            0 if N > 1 => *edge = None,
            1 => {
                *edge = Some((index / N + NODES + random(!index >> 1) % range - range / 2) % NODES)
            }
            _ => {}
        }
    }
    edges
}

/// One node in `rarity` has another type of the same size, and as many have a larger one.
fn check<const N: usize>(edges: &Edges<N>, rarity: usize) {
    let kind = |node| random(node + NODES * N) % rarity;
    let size = |node| {
        24 + (N * size_of::<usize>()).next_multiple_of(8) + if kind(node) == 2 { 40 } else { 8 }
    };
    let roots = [0, NODES / 2, NODES - 1];
    let (mut reached, mut todo) = (vec![false; NODES], roots.to_vec());
    while let Some(node) = todo.pop() {
        if !std::mem::replace(&mut reached[node], true) {
            todo.extend(edges[node].iter().flatten());
        }
    }

    let mut heap = unstressed();
    let (_roots, addresses) = heap.enter(|cx| {
        fn node<'gc, const N: usize, Extra: Trace<'gc> + 'gc>(
            cx: Scope<'gc>,
            extra: Extra,
        ) -> (Gc<'gc, ()>, &'gc [Slot<'gc>; N]) {
            let node = cx.alloc(Node { edges: [const { Cell::new(None) }; N], extra });
            (Gc::erase(node), &Gc::get_ref(node).edges)
        }
        let nodes = Vec::from_iter((0..NODES).map(|index| match kind(index) {
            1 => node::<N, _>(cx, 0_i64),
            2 => node(cx, [0_u64; 5]),
            _ => node(cx, 0_u64),
        }));
        for ((_, slots), targets) in nodes.iter().zip(edges) {
            slots.iter().zip(targets).for_each(|(slot, to)| slot.set(to.map(|to| nodes[to].0)));
        }
        let addresses = Vec::from_iter(nodes.iter().map(|(node, _)| Gc::as_raw(*node)));
        (roots.map(|root| cx.root(nodes[root].0)), addresses)
    });
    heap.collect();
    let live_bytes: usize = (0..NODES).filter(|&node| reached[node]).map(size).sum();
    assert_eq!(heap.stats().live_bytes, live_bytes);
    heap.enter(|cx| {
        let survived = addresses.iter().map(|address| cx.adopt(address.as_ptr().cast()).is_ok());
        assert!(survived.eq(reached));
    });
}

fn every_order<const N: usize>() {
    for tree in [parents_first::<N>(), mirrored(parents_first())] {
        check(&tree, usize::MAX);
        check(&tree, 50);
        check(&disturbed(tree.clone(), 300, 40), usize::MAX);
        check(&disturbed(tree.clone(), 5, 40), 1000);
        check(&disturbed(tree, 2, NODES), 4);
    }
}

#[test]
fn exactly_the_reachable_nodes_survive() {
    every_order::<1>();
    every_order::<2>();
    every_order::<3>();
    every_order::<4>();
    every_order::<5>();
}
