//! A million old objects, whose cells keep taking young ones. One new object in 32 is stored.

use crate::{Cell, Random, store};
use abi_core::{Gc, Heap, Root, Trace};
use std::hint::black_box;

const ACCOUNTS: usize = 1_000_000;

#[derive(Trace)]
struct Entry<'gc> {
    amount: u64,
    next: Option<Gc<'gc, Entry<'gc>>>,
}

#[derive(Trace)]
struct Account<'gc>(Cell<Gc<'gc, Entry<'gc>>>);

pub fn run() -> u64 {
    let mut heap = Heap::new();
    let accounts: Root<[Gc<'static, Account<'static>>]> = heap.enter(|cx| {
        let open = |_| cx.alloc(Account(Cell::new(cx.alloc(Entry { amount: 0, next: None }))));
        cx.root(cx.alloc_slice_with(ACCOUNTS, open))
    });
    let (mut random, mut checksum) = (Random::new(), 0);
    for batch in 0..100_000 {
        heap.enter(|cx| {
            let accounts = accounts.get(cx);
            for _ in 0..16 {
                let draft =
                    (0..31).fold(None, |next, amount| Some(cx.alloc(Entry { amount, next })));
                let amount = batch + black_box(draft).map_or(0, |entry| entry.amount);
                let account = accounts[random.below(ACCOUNTS)];
                checksum += account.0.get().amount;
                store(cx, account, &account.0, cx.alloc(Entry { amount, next: None }));
            }
        });
    }
    std::mem::forget(heap);
    checksum
}
