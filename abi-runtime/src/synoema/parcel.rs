//! A value copied out of its arena, so that it can cross to another thread or outlast a rewind.

use super::Value;
use super::fault::Fault;
use super::heap::Heap;
use super::names::Name;
use super::node::Kind;
use std::collections::HashMap;

pub(super) struct Parcel {
    /// The value itself, if it is no node.
    immediate: Value,
    /// The root comes first.
    nodes: Vec<Packed>,
    links: Vec<Link>,
}

struct Packed {
    kind: Kind,
    /// That of a constructor.
    name: Option<Name>,
    /// All words after the count.
    words: Vec<i64>,
}

struct Link {
    from: usize,
    word: usize,
    to: usize,
}

impl Parcel {
    /// A word that is no node.
    pub(super) fn immediate(value: Value) -> Self {
        Self { immediate: value, nodes: Vec::new(), links: Vec::new() }
    }

    /// A string, for a thread that needs no arena of its own.
    #[cfg(feature = "net")]
    pub(super) fn string(bytes: &[u8]) -> Self {
        let content = bytes.chunks(size_of::<i64>()).map(|chunk| {
            i64::from_ne_bytes(std::array::from_fn(|at| chunk.get(at).copied().unwrap_or(0)))
        });
        let words = [bytes.len() as i64].into_iter().chain(content).collect();
        let string = Packed { kind: Kind::Str, name: None, words };
        Self { nodes: vec![string], ..Self::immediate(Value::NIL) }
    }

    /// Copies all that `value` leads to. Sharing and cycles are kept.
    pub(super) fn pack(heap: &Heap, value: Value) -> Result<Self, Fault> {
        let mut parcel = Self::immediate(value);
        let Some(root) = heap.node(value) else { return Ok(parcel) };
        let mut found = vec![root];
        let mut numbers = HashMap::from([(root.address(), 0)]);
        while let Some(&node) = found.get(parcel.nodes.len()) {
            for word in node.links() {
                let Some(child) = heap.follow(node, word) else { continue };
                numbers
                    .try_reserve(1)
                    .and(found.try_reserve(1))
                    .and(parcel.links.try_reserve(1))?;
                let to = *numbers.entry(child.address()).or_insert_with(|| {
                    found.push(child);
                    found.len() - 1
                });
                parcel.links.push(Link { from: parcel.nodes.len(), word, to });
            }
            let mut words = Vec::new();
            words.try_reserve_exact(node.words.len() - 1).and(parcel.nodes.try_reserve(1))?;
            words.extend(node.words[1..].iter().map(|word| word.get()));
            let name = (node.kind == Kind::Con).then(|| heap.name(node));
            parcel.nodes.push(Packed { kind: node.kind, name, words });
        }
        Ok(parcel)
    }

    /// Builds the value in `heap`, with one reference for the caller.
    pub(super) fn unpack(&self, heap: &mut Heap) -> Result<Value, Fault> {
        let mut built = Vec::new();
        built.try_reserve_exact(self.nodes.len())?;
        for packed in &self.nodes {
            let node = heap.allocate(packed.kind, &packed.words, 0)?;
            node.set(0, built.is_empty().into());
            let value = node.reference();
            packed.name.map_or(Ok(()), |name| heap.set_name(value, name))?;
            built.push(value);
        }
        let node = |number: usize| heap.expect(self.nodes[number].kind, built[number]);
        for link in &self.links {
            node(link.from)?.set(link.word, built[link.to].0);
            node(link.to)?.words[0].update(|count| count + 1);
        }
        Ok(built.first().copied().unwrap_or(self.immediate))
    }
}
