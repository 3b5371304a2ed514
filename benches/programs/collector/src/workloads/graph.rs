//! A dense graph whose vertices are replaced and whose edges are moved. A replaced vertex points
//! only at itself, so all garbage is cyclic and the live heap is steady.

use super::{Random, batches};
use crate::{Array, Cell, edit};
use abi_core::{Gc, Heap, Root, Trace};

const VERTICES: usize = 20_000;
const DEGREE: usize = 8;
const EDITS: u64 = 2_000_000;

type Edge<'gc> = Cell<Option<Gc<'gc, Vertex<'gc>>>>;

#[derive(Trace)]
struct Vertex<'gc> {
    id: u64,
    edges: [Edge<'gc>; DEGREE],
}

#[derive(Trace)]
struct Table<'gc>(Array<'gc, Edge<'gc>>);

pub fn run() {
    let mut heap = Heap::new();
    let table: Root<Table<'static>> = heap
        .enter(|cx| cx.root(cx.alloc(Table(cx.alloc_slice_with(VERTICES, |_| Cell::new(None))))));
    let (mut random, mut checksum) = (Random::new(), 0);
    for batch in batches(EDITS) {
        heap.enter(|cx| {
            let table = &table.get(cx).0;
            for id in batch {
                let edges = std::array::from_fn(|_| Cell::new(table[random.below(VERTICES)].get()));
                let fresh = cx.alloc(Vertex { id, edges });

                if let Some(neighbour) = fresh.edges[0].get() {
                    let edge = &edit(cx, &neighbour).edges[random.below(DEGREE)];
                    checksum += edge.get().map_or(0, |target| target.id);
                    edge.set(Some(fresh.clone()));
                }

                let entry = &edit(cx, table)[random.below(VERTICES)];
                let old = entry.get();
                entry.set(Some(fresh));
                if let Some(old) = old {
                    edit(cx, &old).edges.iter().for_each(|edge| edge.set(Some(old.clone())));
                }
            }
        });
    }
    super::report(checksum);
}
