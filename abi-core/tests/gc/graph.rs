//! Random edits of a graph, against a plain model of reachability.

use crate::*;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

type Edge<'gc> = Cell<Option<Gc<'gc, Node<'gc>>>>;

/// Has a pointer table. It leads to a slice of any size, which a function traces, and to a destructor.
#[derive(Trace)]
struct Node<'gc> {
    id: usize,
    edges: Gc<'gc, [Edge<'gc>]>,
    weak: Cell<Option<Weak<'gc, Node<'gc>>>>,
    obituary: Gc<'gc, OnDrop>,
}

#[derive(Clone, Debug)]
enum Edit {
    New { edges: usize },
    Link { from: usize, edge: usize, to: Option<usize> },
    Watch { from: usize, to: usize },
    Unroot(usize),
    Collect,
}

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    let pick = || 0..1000_usize;
    let edit = prop_oneof![
        4 => prop_oneof![8 => 1..6_usize, 1 => 1..3000_usize].prop_map(|edges| Edit::New { edges }),
        8 => (pick(), pick(), prop::option::weighted(0.8, pick()))
            .prop_map(|(from, edge, to)| Edit::Link { from, edge, to }),
        2 => (pick(), pick()).prop_map(|(from, to)| Edit::Watch { from, to }),
        3 => pick().prop_map(Edit::Unroot),
        1 => Just(Edit::Collect),
    ];
    prop::collection::vec(edit, 1..150)
}

#[derive(Default)]
struct Model {
    edges: Vec<BTreeMap<usize, usize>>,
    weak: BTreeMap<usize, usize>,
}

impl Model {
    fn reachable(&self, roots: impl Iterator<Item = usize>) -> BTreeSet<usize> {
        let (mut seen, mut todo) = (BTreeSet::new(), Vec::from_iter(roots));
        while let Some(id) = todo.pop() {
            if seen.insert(id) {
                todo.extend(self.edges[id].values());
            }
        }
        seen
    }
}

type Roots = Vec<(usize, Root<Node<'static>>)>;

/// The nodes that the heap itself leads to, by id.
fn walk<'gc>(cx: Scope<'gc>, roots: &Roots) -> BTreeMap<usize, Gc<'gc, Node<'gc>>> {
    let mut seen = BTreeMap::new();
    let mut todo: Vec<_> = roots.iter().map(|(_, root)| root.get(cx)).collect();
    while let Some(node) = todo.pop() {
        if seen.insert(node.id, node).is_none() {
            todo.extend(node.edges.iter().filter_map(Cell::get));
        }
    }
    seen
}

fn run(edits: Vec<Edit>, checks: Checks) {
    let (mut heap, mut model, mut roots) = (Heap::new(), Model::default(), Roots::new());
    heap.set_checks(checks);
    heap.set_pacing(2000, 1.1);
    let dead = Rc::new(RefCell::new(Vec::new()));
    for edit in edits.into_iter().chain([Edit::Collect]) {
        heap.enter(|cx| {
            let nodes = Vec::from_iter(walk(cx, &roots).into_values());
            let pick = |index: usize| nodes[index % nodes.len()];
            match edit {
                Edit::New { edges } => {
                    let (id, dead) = (model.edges.len(), dead.clone());
                    let obituary = cx.alloc(on_drop(move || dead.borrow_mut().push(id)));
                    let edges = cx.alloc_slice_with(edges, |_| Cell::new(None));
                    let node = cx.alloc(Node { id, edges, weak: Cell::new(None), obituary });
                    roots.push((id, cx.root(node)));
                    model.edges.push(BTreeMap::new());
                }
                _ if nodes.is_empty() => {}
                Edit::Link { from, edge, to } => {
                    let (from, to) = (pick(from), to.map(pick));
                    let edge = edge % from.edges.len();
                    from.edges[edge].set(to);
                    match to {
                        Some(to) => model.edges[from.id].insert(edge, to.id),
                        None => model.edges[from.id].remove(&edge),
                    };
                }
                Edit::Watch { from, to } => {
                    pick(from).weak.set(Some(cx.weak(pick(to))));
                    model.weak.insert(pick(from).id, pick(to).id);
                }
                Edit::Unroot(index) => drop(roots.swap_remove(index % roots.len())),
                Edit::Collect => {}
            }
        });
        if !matches!(edit, Edit::Collect) {
            continue;
        }
        heap.collect();
        let live = model.reachable(roots.iter().map(|(id, _)| *id));
        dead.borrow_mut().sort();
        assert_eq!(
            *dead.borrow(),
            Vec::from_iter((0..model.edges.len()).filter(|id| !live.contains(id)))
        );
        let watchers = model.weak.keys().filter(|id| live.contains(id)).count();
        assert_eq!(heap.stats().objects, 3 * live.len() + watchers);
        heap.enter(|cx| {
            let nodes = walk(cx, &roots);
            assert!(nodes.keys().eq(&live));
            for (id, node) in nodes {
                let edges = node.edges.iter().enumerate();
                let edges = edges.filter_map(|(index, edge)| Some((index, edge.get()?.id)));
                assert_eq!(BTreeMap::from_iter(edges), model.edges[id]);
                let watched = node.weak.get().and_then(Weak::upgrade).map(|node| node.id);
                assert_eq!(watched, model.weak.get(&id).copied().filter(|id| live.contains(id)));
            }
        });
    }
    drop(heap);
    assert_eq!(dead.borrow().len(), model.edges.len());
}

proptest! {
    #![proptest_config(Config {
        cases: 48,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn the_heap_agrees_with_the_model(edits in edits(), stress in any::<bool>()) {
        run(edits, if stress { Checks::Stress } else { Checks::Off });
    }
}
