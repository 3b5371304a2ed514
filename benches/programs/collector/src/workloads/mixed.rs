//! Records with data of many sizes. Most die at once; the rest replace a random entry of a large
//! table, and so live for a random time.

use super::{Random, batches};
use crate::{Array, Cell, edit};
use abi_core::{Gc, Heap, Root, Trace};
use std::hint::black_box;

const ENTRIES: usize = 200_000;
const RECORDS: u64 = 2_000_000;

#[derive(Trace)]
struct Record<'gc> {
    key: u64,
    data: Array<'gc, u64>,
}

#[derive(Trace)]
struct Table<'gc>(Array<'gc, Cell<Option<Gc<'gc, Record<'gc>>>>>);

fn random_length(random: &mut Random) -> usize {
    let longest = match random.below(1000) {
        0..800 => 8,
        800..995 => 64,
        _ => 1024,
    };
    1 + random.below(longest)
}

pub fn run() {
    let mut heap = Heap::new();
    let table: Root<Table<'static>> = heap
        .enter(|cx| cx.root(cx.alloc(Table(cx.alloc_slice_with(ENTRIES, |_| Cell::new(None))))));
    let (mut random, mut checksum) = (Random::new(), 0);
    for batch in batches(RECORDS) {
        heap.enter(|cx| {
            let table = &table.get(cx).0;
            for key in batch {
                let data = cx.alloc_slice_with(random_length(&mut random), |at| key + at as u64);
                let record = black_box(cx.alloc(Record { key, data }));
                if random.below(4) == 0 {
                    let entry = &edit(cx, table)[random.below(ENTRIES)];
                    checksum += entry.get().map_or(0, |old| old.key + old.data[old.data.len() - 1]);
                    entry.set(Some(record));
                }
            }
        });
    }
    super::report(checksum);
}
