//! Random nested scopes, stores, weak pointers and weak tables, beside a model that says exactly what
//! each collection must free.

mod tables;

use crate::shapes::random;
use crate::*;
use abi_core::gc::{GcCell, GcRefCell, Rooted};
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::ops::ControlFlow::{Break, Continue};

type Id = usize;
type Freed = Rc<RefCell<BTreeSet<Id>>>;

struct Tag(Id, Freed);

impl Drop for Tag {
    fn drop(&mut self) {
        assert!(self.1.borrow_mut().insert(self.0));
    }
}

#[derive(Trace)]
struct Node<E> {
    #[trace(skip)]
    tag: Tag,
    edge: E,
}

type Edge<'gc> = Option<Any<'gc>>;

/// Each variant is a type that the collector treats in another way.
#[derive(Trace, Clone, Copy)]
enum Any<'gc> {
    Fixed(Gc<'gc, Node<Edge<'gc>>>),
    Plain(Gc<'gc, Node<Cell<Edge<'gc>>>>),
    Boxed(Gc<'gc, Node<Box<RefCell<Edge<'gc>>>>>),
    Recorded(Gc<'gc, Node<GcCell<Edge<'gc>>>>),
    Large(Gc<'gc, Node<(GcRefCell<Edge<'gc>>, [u8; 9000])>>),
    Weak(Gc<'gc, Node<Weak<'gc, Node<Edge<'gc>>>>>),
    Table(Gc<'gc, Node<tables::Table<'gc>>>),
}

impl<'gc> Any<'gc> {
    fn parts(self) -> (Id, Edge<'gc>) {
        match self {
            Self::Fixed(node) => (node.tag.0, node.edge),
            Self::Plain(node) => (node.tag.0, node.edge.get()),
            Self::Boxed(node) => (node.tag.0, *RefCell::borrow(&node.edge)),
            Self::Recorded(node) => (node.tag.0, node.edge.get()),
            Self::Large(node) => (node.tag.0, *node.edge.0.borrow()),
            Self::Weak(node) => (node.tag.0, node.edge.upgrade().map(Self::Fixed)),
            Self::Table(node) => (node.tag.0, None),
        }
    }

    fn id(self) -> Id {
        self.parts().0
    }

    /// Says whether the node can change.
    fn store(self, cx: Scope<'gc>, edge: Edge<'gc>) -> bool {
        match self {
            Self::Plain(node) => node.edge.set(edge),
            Self::Boxed(node) => _ = node.edge.replace(edge),
            Self::Recorded(node) => node.edge.set(cx, node, edge),
            Self::Large(node) => *node.edge.0.borrow_mut(cx, node) = edge,
            _ => return false,
        }
        true
    }
}

#[derive(Clone, Copy)]
enum Expected {
    Strong(Option<Id>),
    Weak(Id),
    Entry(tables::Entry),
}

#[derive(Default)]
struct Model {
    seed: usize,
    /// By id, which is the order of birth.
    nodes: Vec<Expected>,
    dead: BTreeSet<Id>,
    freed: Freed,
    /// The entries of weak tables that are not dead.
    entries: BTreeSet<Id>,
    roots: Vec<(Id, Rooted<Any<'static>>)>,
    collections: u64,
    /// Steps may keep garbage, so the model cannot say when a queue gets an object, and makes none.
    is_in_steps: bool,
    /// What the collection that has just ended may have kept without need.
    floating: Vec<Id>,
}

impl Model {
    fn below(&mut self, bound: usize) -> usize {
        self.seed += 1;
        random(self.seed) % bound
    }

    fn pick<'gc>(&mut self, locals: &[Any<'gc>]) -> Edge<'gc> {
        locals.get(self.below(locals.len() + 1)).copied()
    }

    fn some<'gc>(&mut self, locals: &[Any<'gc>]) -> Vec<Any<'gc>> {
        (0..self.below(6)).filter_map(|_| self.pick(locals)).collect()
    }

    fn make<'gc>(&mut self, cx: Scope<'gc>, edge: Edge<'gc>) -> Any<'gc> {
        let tag = Tag(self.nodes.len(), self.freed.clone());
        let mut expected = Expected::Strong(edge.map(Any::id));
        let node = match (self.below(12), edge) {
            (0..2, _) => Any::Plain(cx.alloc(Node { tag, edge: Cell::new(edge) })),
            (2, _) => Any::Boxed(cx.alloc(Node { tag, edge: Box::new(RefCell::new(edge)) })),
            (3..6, _) => Any::Recorded(cx.alloc(Node { tag, edge: GcCell::new(edge) })),
            (6, _) => Any::Large(cx.alloc(Node { tag, edge: (GcRefCell::new(edge), [0; 9000]) })),
            (7..10, Some(Any::Fixed(target))) => {
                expected = Expected::Weak(target.tag.0);
                Any::Weak(cx.alloc(Node { tag, edge: cx.weak(target) }))
            }
            _ => Any::Fixed(cx.alloc(Node { tag, edge })),
        };
        self.nodes.push(expected);
        node
    }

    /// If a collection has just run, it freed what is unreachable from `first` on, and no more.
    fn settle(&mut self, stats: Stats, first: Id, held: &[Any<'_>]) {
        if stats.collections > std::mem::replace(&mut self.collections, stats.collections) {
            let mut todo = Vec::from_iter((0..first).filter(|id| !self.dead.contains(id)));
            todo.extend(held.iter().map(|node| node.id()));
            todo.extend(self.roots.iter().map(|root| root.0));
            todo.append(&mut self.floating);
            let mut reached = vec![false; self.nodes.len()];
            self.reach(todo, &mut reached);
            self.queue_unreached(&reached);
            self.reach(self.implied(&reached), &mut reached);
            self.dead.extend((first..self.nodes.len()).filter(|&id| !reached[id]));
            // An entry has no tag to say that it is freed.
            self.freed.borrow_mut().extend(self.entries.extract_if(.., |&id| !reached[id]));
        }
        assert_eq!(*self.freed.borrow(), self.dead);
    }

    fn reach(&self, mut todo: Vec<Id>, reached: &mut [bool]) {
        while let Some(id) = todo.pop() {
            match (std::mem::replace(&mut reached[id], true), self.nodes[id]) {
                (false, Expected::Strong(edge)) => todo.extend(edge),
                (false, Expected::Entry(entry)) => {
                    todo.extend(entry.value.into_iter().chain([entry.key]))
                }
                _ => {}
            }
            if todo.is_empty() {
                todo = self.implied(reached);
            }
        }
    }

    fn check(&self, node: Any<'_>) {
        let (id, edge) = node.parts();
        let expected = match self.nodes[id] {
            Expected::Strong(edge) => edge,
            Expected::Weak(target) => Some(target).filter(|target| !self.dead.contains(target)),
            Expected::Entry(_) => unreachable!(),
        };
        if let Any::Table(table) = node {
            self.check_table(&table);
        }
        assert!(!self.dead.contains(&id));
        assert_eq!(edge.map(Any::id), expected);
    }

    fn act<'gc>(&mut self, cx: Scope<'gc>, locals: &mut Vec<Any<'gc>>, depth: u32) {
        for _ in 0..self.below(22) {
            let (node, other) = (self.pick(locals), self.pick(locals));
            match (self.below(22), node) {
                (0..3, Some(node)) if node.store(cx, other) => {
                    self.nodes[node.id()] = Expected::Strong(other.map(Any::id));
                }
                (3..6, Some(node)) => locals.extend(node.parts().1),
                (6, Some(node)) => {
                    self.roots.push((node.id(), cx.root_value(node)));
                    self.roots.drain(..self.roots.len().saturating_sub(3));
                }
                (7, _) => locals.extend(self.roots.first().map(|root| *root.1.get(cx))),
                (8..10, _) if depth > 0 => {
                    let state = self.some(locals);
                    locals.extend(self.nest(cx, state, depth - 1));
                }
                (16.., _) => self.use_table(cx, locals),
                _ => locals.push(self.make(cx, other)),
            }
            locals.iter().for_each(|&node| self.check(node));
        }
    }

    fn nest<'gc>(&mut self, cx: Scope<'gc>, state: Vec<Any<'gc>>, depth: u32) -> Vec<Any<'gc>> {
        let first = self.nodes.len();
        let result =
            cx.inner(state, &mut *self).repeat::<Vec<Any>>(move |cx, mut locals, model| {
                model.settle(cx.stats(), first, &locals);
                model.act(cx, &mut locals, depth);
                let kept = model.some(&locals);
                if model.below(2) == 0 { Break(kept) } else { Continue(kept) }
            });
        self.settle(cx.stats(), first, &result);
        result
    }
}

fn run(checks: Checks, seeds: usize) {
    let mut inner_collections = 0;
    for seed in 0..seeds {
        let mut model = Model { seed: seed << 20, ..Model::default() };
        let mut heap = Heap::new();
        heap.set_checks(checks);
        heap.set_pacing(1 << (seed % 15), 1.1);
        let mut old = 0;
        for _ in 0..5 {
            heap.enter(|cx| model.act(cx, &mut Vec::new(), 4));
            if heap.stats().collections > model.collections {
                old = model.nodes.len();
            }
            model.settle(heap.stats(), 0, &[]);
            if model.below(3) > 0 {
                heap.collect_young();
                model.settle(heap.stats(), old, &[]);
                old = model.nodes.len();
            }
        }
        inner_collections += heap.stats().inner_collections;
        assert_eq!(heap.stats().declined_collections, 0);
        model.roots.clear();
        heap.collect();
        model.settle(heap.stats(), 0, &[]);
        assert_eq!((model.dead.len(), heap.stats().objects), (model.nodes.len(), 0));
    }
    assert!(inner_collections > 5 * seeds as u64, "{inner_collections}");
}

fn seeds(usual: usize) -> usize {
    std::env::var("ABI_TEST_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

#[test]
fn each_collection_frees_exactly_what_the_model_says() {
    run(Checks::Off, seeds(45));
}

#[test]
fn the_same_with_a_collection_after_every_step() {
    run(Checks::Stress, seeds(8));
}

/// Whatever such a collection keeps, it keeps with all that this leads to. Inner ones stay exact.
#[test]
fn a_collection_in_steps_frees_nothing_that_a_root_or_a_survivor_needs() {
    let (mut steps, mut finished) = (0, 0);
    for seed in 0..seeds(6) {
        let mut model = Model { seed: seed << 20, is_in_steps: true, ..Model::default() };
        let mut heap = Heap::new();
        heap.set_checks(Checks::Stress);
        heap.set_max_pause(Some(std::time::Duration::ZERO));
        for _ in 0..40 {
            heap.enter(|cx| {
                let mut locals = Vec::from_iter(model.roots.iter().map(|root| *root.1.get(cx)));
                model.act(cx, &mut locals, 1);
            });
            if heap.stats().collections > model.collections {
                let is_kept =
                    |id: &Id| !model.freed.borrow().contains(id) && !model.entries.contains(id);
                model.floating = (0..model.nodes.len()).filter(is_kept).collect();
            }
            model.settle(heap.stats(), 0, &[]);
        }
        (steps, finished) =
            (steps + heap.stats().steps, finished + heap.stats().full_collections());
    }
    assert!(steps > finished && finished > seeds(6) as u64, "{steps} {finished}");
}
