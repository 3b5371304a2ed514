//! Objects that each own a buffer from the system's allocator, which a destructor frees.

use super::{Random, batches};
use crate::{Array, Cell, edit};
use abi_core::{Gc, Heap, Root, Trace};

const ENTRIES: usize = 10_000;
const RESOURCES: u64 = 800_000;
const WORDS: usize = 8;

thread_local! {
    static RELEASED: std::cell::Cell<u64> = const { std::cell::Cell::new(0) };
}

struct Buffer(Box<[u64; WORDS]>);

impl Drop for Buffer {
    fn drop(&mut self) {
        RELEASED.set(RELEASED.get() + 1);
    }
}

#[derive(Trace)]
struct Resource {
    #[trace(skip)]
    buffer: Buffer,
}

#[derive(Trace)]
struct Table<'gc>(Array<'gc, Cell<Option<Gc<'gc, Resource>>>>);

pub fn run() {
    let mut heap = Heap::new();
    let table: Root<Table<'static>> = heap
        .enter(|cx| cx.root(cx.alloc(Table(cx.alloc_slice_with(ENTRIES, |_| Cell::new(None))))));
    let (mut random, mut checksum) = (Random::new(), 0);
    for batch in batches(RESOURCES) {
        heap.enter(|cx| {
            let table = &table.get(cx).0;
            for id in batch {
                let resource = cx.alloc(Resource { buffer: Buffer(Box::new([id; WORDS])) });
                let entry = &edit(cx, table)[random.below(ENTRIES)];
                checksum += entry.get().map_or(0, |old| old.buffer.0[WORDS - 1]);
                entry.set(Some(resource));
            }
        });
    }
    // When destructors run is the collector's choice, but it may not put them all off.
    assert!(RELEASED.get() >= RESOURCES / 2, "only {} destructors ran", RELEASED.get());
    super::report(checksum);
}
