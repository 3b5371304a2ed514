//! The named types met during one walk, in the order of their first mention.

use super::descriptor::{Definition, TypeLayout, mix_all};
use super::instances::require_alike;

const CAPACITY: usize = 1 << 14;
const BUCKETS: usize = CAPACITY * 2;

/// A queue and a hash set in one. It is large, and lives only in const evaluation.
pub(crate) struct Graph<'a> {
    types: [Option<&'a TypeLayout>; CAPACITY],
    name_keys: [u64; CAPACITY],
    /// Open addressing by name. Each bucket holds an index plus one, or 0.
    buckets: [u16; BUCKETS],
    mentioned: usize,
    defined: usize,
}

impl<'a> Graph<'a> {
    #[expect(clippy::large_stack_arrays, reason = "never on a real stack")]
    pub(crate) const fn new() -> Self {
        Self {
            types: [None; CAPACITY],
            name_keys: [0; CAPACITY],
            buckets: [0; BUCKETS],
            mentioned: 0,
            defined: 0,
        }
    }

    /// Queues the type if it is new. Returns 1 for the first type of its name, 2 for the second, and so on.
    pub(crate) const fn mention(&mut self, ty: &'a TypeLayout, definition: &Definition) -> usize {
        let key = mix_all(definition.name_key, definition.arguments);
        let mut bucket = (key % BUCKETS as u64) as usize;
        let mut ordinal = 1;
        while self.buckets[bucket] != 0 {
            let index = self.buckets[bucket] as usize - 1;
            if self.name_keys[index] == key {
                if let Some(known) = self.types[index]
                    && known.id == ty.id
                {
                    if definition.has_phantom
                        && let Some(first) = known.definition()
                    {
                        require_alike(first, definition);
                    }
                    return ordinal;
                }
                ordinal += 1;
            }
            bucket = (bucket + 1) % BUCKETS;
        }
        assert!(
            self.mentioned < CAPACITY,
            "more than 16384 types are reachable from here: make some opaque"
        );
        self.types[self.mentioned] = Some(ty);
        self.name_keys[self.mentioned] = key;
        self.mentioned += 1;
        self.buckets[bucket] = self.mentioned as u16;
        ordinal
    }

    /// The earliest type that was mentioned and not yet handed out.
    pub(crate) const fn next_undefined(&mut self) -> Option<&'a TypeLayout> {
        if self.defined == self.mentioned {
            return None;
        }
        self.defined += 1;
        self.types[self.defined - 1]
    }
}
