//! The model's ephemerons, weak maps, intern tables and finalization queues.

use super::{Any, Edge, Expected, Id, Model, Node, Tag};
use crate::*;
use abi_core::gc::{Ephemeron, FinalizationQueue, Interner, WeakMap};
use std::hash::{Hash, Hasher};

type Key<'gc> = Node<Edge<'gc>>;

/// Few hashes, so that buckets are long.
impl Hash for Key<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.tag.0 % 3).hash(state);
    }
}

impl PartialEq for Key<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.tag.0 == other.tag.0
    }
}

impl Eq for Key<'_> {}

#[derive(Trace, Clone, Copy)]
pub(super) enum Table<'gc> {
    Ephemeron(Ephemeron<'gc, Key<'gc>, Edge<'gc>>),
    Map(WeakMap<'gc, Key<'gc>, Edge<'gc>>),
    Interner(Interner<'gc, Key<'gc>>),
    Queue(FinalizationQueue<'gc, Key<'gc>>),
}

/// It has an id as a node does, since it too counts as alive while it is older than the boundary.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    owner: Id,
    pub(super) key: Id,
    pub(super) value: Option<Id>,
    state: State,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum State {
    Held,
    Guarding,
    /// By the collection with this number.
    Queued(u64),
    Removed,
}

impl Model {
    fn tag(&mut self, expected: Expected) -> Tag {
        self.nodes.push(expected);
        Tag(self.nodes.len() - 1, self.freed.clone())
    }

    fn add_entry(&mut self, owner: Id, key: Gc<'_, Key<'_>>, value: Edge<'_>, state: State) {
        let entry = Entry { owner, key: key.tag.0, value: value.map(Any::id), state };
        self.entries.insert(self.nodes.len());
        self.nodes.push(Expected::Entry(entry));
    }

    fn entries(&self) -> impl Iterator<Item = (Id, Entry)> {
        self.entries.iter().filter_map(|&id| match self.nodes[id] {
            Expected::Entry(entry) if entry.state != State::Removed => Some((id, entry)),
            _ => None,
        })
    }

    fn set_state(&mut self, id: Id, state: State) {
        let Expected::Entry(entry) = &mut self.nodes[id] else { panic!() };
        entry.state = state;
    }

    /// The entries that are alive by the definition, and not reached yet.
    pub(super) fn implied(&self, reached: &[bool]) -> Vec<Id> {
        let holds = |entry: Entry| matches!(entry.state, State::Queued(_)) || reached[entry.key];
        let alive = self.entries().filter(|&(_, entry)| reached[entry.owner] && holds(entry));
        alive.map(|(id, _)| id).filter(|&id| !reached[id]).collect()
    }

    pub(super) fn queue_unreached(&mut self, reached: &[bool]) {
        let is_doomed = |entry: Entry| entry.state == State::Guarding && !reached[entry.key];
        for (id, _) in Vec::from_iter(self.entries().filter(|&(_, entry)| is_doomed(entry))) {
            self.set_state(id, State::Queued(self.collections));
        }
    }

    /// Uses one of the tables in `locals` or a new one, and adds what it yields to them.
    pub(super) fn use_table<'gc>(&mut self, cx: Scope<'gc>, locals: &mut Vec<Any<'gc>>) {
        let value = self.pick(locals);
        let key = match self.pick(locals) {
            Some(Any::Fixed(key)) => key,
            edge => cx.alloc(Node { tag: self.tag(Expected::Strong(edge.map(Any::id))), edge }),
        };
        let tables =
            Vec::from_iter(locals.iter().copied().filter(|it| matches!(it, Any::Table(_))));
        let Some(Any::Table(node)) = self.pick(&tables) else {
            let tag = self.tag(Expected::Strong(None));
            let edge = match self.below(if self.is_in_steps { 5 } else { 6 }) {
                0..2 => {
                    self.add_entry(tag.0, key, value, State::Held);
                    Table::Ephemeron(Ephemeron::new(cx, key, value))
                }
                2..4 => Table::Map(WeakMap::new(cx)),
                4 => Table::Interner(Interner::new(cx)),
                _ => Table::Queue(FinalizationQueue::new(cx)),
            };
            return locals.push(Any::Table(cx.alloc(Node { tag, edge })));
        };

        let owner = node.tag.0;
        let own = Vec::from_iter(self.entries().filter(|(_, entry)| entry.owner == owner));
        let old = own.iter().find(|(_, entry)| entry.key == key.tag.0);
        match (node.edge, self.below(4)) {
            (Table::Ephemeron(it), _) => locals.extend(it.value().copied().flatten()),
            (Table::Map(map), 0) => {
                let mut entries = Vec::from_iter(map.iter());
                entries.sort_by_key(|(key, _)| key.tag.0);
                locals.extend(entries.first().map(|(key, _)| Any::Fixed(*key)));
                locals.extend(entries.last().and_then(|(_, value)| **value));
            }
            (Table::Map(map), choice) => {
                let found = if choice == 1 { map.remove(key) } else { map.insert(cx, key, value) };
                assert_eq!(found.map(|it| it.map(Any::id)), old.map(|(_, entry)| entry.value));
                old.inspect(|(id, _)| self.set_state(*id, State::Removed));
                if choice != 1 {
                    self.add_entry(owner, key, value, State::Held);
                }
            }
            (Table::Interner(interner), _) => {
                assert_eq!(interner.get(&*key).is_some(), old.is_some());
                assert!(Gc::ptr_eq(interner.intern(cx, key), key));
                if old.is_none() {
                    self.add_entry(owner, key, None, State::Held);
                }
            }
            (Table::Queue(queue), 0..2) => {
                let ready = own.iter().filter(|(_, entry)| entry.state != State::Guarding);
                let (first, found) = (ready.min_by_key(|(_, entry)| entry.state), queue.pop());
                assert_eq!(found.map(|key| key.tag.0), first.map(|(_, entry)| entry.key));
                first.inspect(|(id, _)| self.set_state(*id, State::Removed));
                locals.extend(found.map(Any::Fixed));
            }
            (Table::Queue(queue), _) => {
                queue.register(cx, key);
                self.add_entry(owner, key, None, State::Guarding);
            }
        }
    }

    pub(super) fn check_table<'gc>(&self, node: &Node<Table<'gc>>) {
        let own = self.entries().map(|(_, entry)| entry).filter(|entry| entry.owner == node.tag.0);
        let own = own.filter(|entry| entry.state != State::Guarding);
        let mut expected = Vec::from_iter(own.map(|entry| (entry.key, entry.value)));
        let ids = |(key, value): (Gc<Key<'gc>>, &Edge<'gc>)| (key.tag.0, value.map(Any::id));
        let mut found = match node.edge {
            Table::Ephemeron(it) => Vec::from_iter(it.key().zip(it.value()).map(ids)),
            Table::Map(map) => Vec::from_iter(map.iter().map(ids)),
            Table::Interner(interner) => return assert_eq!(interner.len(), expected.len()),
            Table::Queue(queue) => return assert_eq!(queue.len(), expected.len()),
        };
        expected.sort_unstable();
        found.sort_unstable();
        assert_eq!(found, expected);
    }
}
