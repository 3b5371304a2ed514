//! The collections of hashbrown, indexmap and smallvec.

use crate::probe::{Ptr, found, ptr};
use abi_core::gc::Checks;
use abi_core::{Gc, Heap, Trace, pointer_offsets};
use hashbrown::{HashMap, HashSet, HashTable};
use indexmap::{IndexMap, IndexSet};
use smallvec::{SmallVec, smallvec};
use std::cell::Cell;
use std::hash::RandomState;

#[test]
fn keys_and_values_are_found_and_removed_ones_are_not() {
    let pairs = [(1, 2), (3, 4), (5, 6)].map(|(key, value)| (ptr(key), ptr(value)));
    let mut hashed = HashMap::<_, _, RandomState>::from_iter(pairs);
    let mut indexed = IndexMap::<_, _, RandomState>::from_iter(pairs);
    hashed.remove(&ptr(3));
    indexed.swap_remove(&ptr(1));
    assert_eq!(found(&hashed), [1, 2, 5, 6]);
    assert_eq!(found(&indexed), [3, 4, 5, 6]);
    assert_eq!(found(&HashSet::<_, RandomState>::from_iter([ptr(1), ptr(2)])), [1, 2]);
    assert_eq!(found(&IndexSet::<_, RandomState>::from_iter([ptr(1), ptr(2)])), [1, 2]);
    let mut table = HashTable::new();
    table.insert_unique(0, ptr(7), |_| 0);
    assert_eq!(found(&table), [7]);
}

#[test]
fn a_small_vector_is_traced_inline_and_spilled() {
    let mut vector = SmallVec::<[Ptr; 2]>::new();
    for length in 1..=4 {
        vector.push(ptr(length));
        assert_eq!(found(&vector), Vec::from_iter(1..=length));
    }
    vector.truncate(1);
    vector.shrink_to_fit();
    assert_eq!(found(&vector), [1]);
    assert_eq!(pointer_offsets::<SmallVec<[u8; 4]>>(), Some(&[][..]));
}

#[test]
fn deep_nesting_through_them_keeps_the_stack_shallow() {
    #[derive(Trace)]
    enum Tree<'gc> {
        Leaf(Ptr<'gc>),
        List(SmallVec<[Box<Self>; 1]>),
        Map(IndexMap<u8, Self, RandomState>),
    }
    let mut tree = (0..20_000).fold(Tree::Leaf(ptr(1)), |tree, _| {
        let map = Tree::Map(IndexMap::from_iter([(0, tree)]));
        Tree::List(smallvec![Box::new(map)])
    });
    assert_eq!(found(&tree), [1]);
    // Rust's own destructor would recurse.
    loop {
        tree = match tree {
            Tree::Leaf(_) => break,
            Tree::List(mut list) => *list.pop().unwrap(),
            Tree::Map(mut map) => map.pop().unwrap().1,
        };
    }
}

#[test]
fn a_cell_within_each_keeps_what_an_inner_scope_stores() {
    type Slot<'gc> = Cell<Option<Gc<'gc, u32>>>;
    let mut heap = Heap::new();
    heap.set_checks(Checks::Stress);
    let root = heap.enter(|cx| {
        let hashed = HashMap::<_, _, RandomState>::from_iter([(0_u8, Slot::default())]);
        let indexed = IndexMap::<_, _, RandomState>::from_iter([(0_u8, Slot::default())]);
        let small = SmallVec::from_buf([Slot::default()]);
        let older = (cx.alloc(hashed), cx.alloc(indexed), cx.alloc(small));
        cx.inner(older, ()).run::<()>(|cx, (hashed, indexed, small), ()| {
            for slot in [&hashed[&0], &indexed[0], &small[0]] {
                cx.alloc(0_u32);
                slot.set(Some(cx.alloc(7)));
            }
        });
        assert_eq!(cx.stats().objects, 6);
        cx.root(cx.alloc(older))
    });
    heap.collect();
    heap.enter(|cx| {
        let (hashed, indexed, small) = *root.get(cx);
        assert_eq!([&hashed[&0], &indexed[0], &small[0]].map(|it| *it.get().unwrap()), [7; 3]);
    });
}
