//! Dead nodes that wait to be handed out again.

use std::collections::VecDeque;

const CAPACITY: usize = 256;
const TALLIES: usize = 16;

pub(super) struct Dead {
    pub(super) address: usize,
    pub(super) words: usize,
    pub(super) offset: usize,
}

pub(super) struct Pool {
    /// Oldest first.
    nodes: VecDeque<Dead>,
    /// How many there are of each size, modulo `TALLIES`, so that a miss seldom needs a search.
    tallies: [u16; TALLIES],
}

impl Pool {
    pub(super) const fn new() -> Self {
        Self { nodes: VecDeque::new(), tallies: [0; TALLIES] }
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// A full pool forgets its oldest node, or sizes that are no longer asked for would clog it.
    pub(super) fn put(&mut self, node: Dead) {
        if self.nodes.len() == CAPACITY {
            self.remove(0);
        }
        if self.nodes.try_reserve(1).is_ok() {
            self.tallies[node.words % TALLIES] += 1;
            self.nodes.push_back(node);
        }
    }

    /// The address of the newest node of exactly this size.
    pub(super) fn take(&mut self, words: usize) -> Option<usize> {
        if self.tallies[words % TALLIES] == 0 {
            return None;
        }
        self.remove(self.nodes.iter().rposition(|node| node.words == words)?)
    }

    /// Forgets the nodes at `offset` and after it.
    pub(super) fn cut(&mut self, offset: usize) {
        self.nodes.retain(|node| {
            self.tallies[node.words % TALLIES] -= u16::from(node.offset >= offset);
            node.offset < offset
        });
    }

    fn remove(&mut self, place: usize) -> Option<usize> {
        let node = self.nodes.remove(place)?;
        self.tallies[node.words % TALLIES] -= 1;
        Some(node.address)
    }
}
