//! The work of `steps`, with gc-arena's default pacing, which is incremental.

#[path = "../../../collector/src/pauses.rs"]
mod pauses;

use gc_arena::{Arena, Collect, Gc, Mutation, Rootable};
use pauses::{CHAIN, CHAINS};
use std::time::Instant;

type Chain<'gc> = Option<Gc<'gc, Link<'gc>>>;
type Slot<'gc> = gc_arena::GcLock<'gc, Chain<'gc>>;

#[derive(Collect)]
#[collect(no_drop)]
struct Link<'gc> {
    value: u64,
    next: Chain<'gc>,
}

fn chain<'gc>(mutation: &Mutation<'gc>) -> Chain<'gc> {
    (0..CHAIN).fold(None, |next, value| Some(Gc::new(mutation, Link { value, next })))
}

fn main() {
    // A lock for each entry, since a store would have one table scanned again at every step.
    let mut arena = Arena::<Rootable![Vec<Slot<'_>>]>::new(|mutation| {
        (0..CHAINS).map(|_| Gc::new(mutation, chain(mutation).into())).collect()
    });
    let (mut checksum, mut pauses) = (0, Vec::new());
    for victim in pauses::victims() {
        checksum += arena.mutate(|mutation, table| {
            let fresh = chain(mutation);
            table[victim].set(mutation, fresh);
            std::iter::successors(fresh, |link| link.next).map(|link| link.value).sum::<u64>()
        });
        if arena.metrics().allocation_debt() > 0.0 {
            let start = Instant::now();
            arena.collect_debt();
            pauses.push(start.elapsed());
        }
    }
    pauses::report(pauses);
    println!("{checksum}");
    std::process::exit(0)
}
