//! Pauses: of full collections with and without a budget, and of young ones beside old objects.

#[path = "../pauses.rs"]
mod pauses;

use abi_core::gc::CollectionKind;
use abi_core::{Gc, Heap, Root, Scope, Trace};
use pauses::{CHAIN, CHAINS};
use std::cell::Cell;
use std::sync::mpsc;
use std::time::Duration;

type Chain<'gc> = Option<Gc<'gc, Link<'gc>>>;

#[derive(Trace)]
struct Link<'gc> {
    value: u64,
    next: Chain<'gc>,
}

fn chain(cx: Scope<'_>) -> Chain<'_> {
    (0..CHAIN).fold(None, |next, value| Some(cx.alloc(Link { value, next })))
}

fn sum(chain: Chain<'_>) -> u64 {
    std::iter::successors(chain, |link| link.next).map(|link| link.value).sum()
}

fn churn(budget: Option<Duration>) -> u64 {
    let (mut heap, (sender, log)) = (Heap::new(), mpsc::channel());
    heap.set_max_pause(budget);
    heap.on_collection(move |collection| sender.send(collection.pause).unwrap());
    let table: Root<[Cell<Chain<'static>>]> =
        heap.enter(|cx| cx.root(cx.alloc_slice_with(CHAINS, |_| Cell::new(chain(cx)))));
    let replace = |victim: usize| {
        heap.enter(|cx| {
            let fresh = chain(cx);
            table.get(cx)[victim].set(fresh);
            sum(fresh)
        })
    };
    let checksum = pauses::victims().map(replace).sum();
    pauses::report(log.try_iter().collect());
    checksum
}

/// The median pause of a young collection, which finds twenty chains alive, beside `old` objects.
fn young_pause(old: usize) -> f64 {
    let (mut heap, (sender, log)) = (Heap::new(), mpsc::channel());
    heap.on_collection(move |collection| sender.send(collection).unwrap());
    let _old: Root<[Chain<'static>]> =
        heap.enter(|cx| cx.root(cx.alloc_slice_with(old / CHAIN as usize, |_| chain(cx))));
    let recent: Root<[Cell<Chain<'static>>]> =
        heap.enter(|cx| cx.root(cx.alloc_slice_with(20, |_| Cell::new(chain(cx)))));
    (0..200_000).for_each(|step| heap.enter(|cx| recent.get(cx)[step % 20].set(chain(cx))));
    let young = log.try_iter().filter(|collection| collection.kind == CollectionKind::Young);
    let mut pauses = Vec::from_iter(young.map(|collection| collection.pause));
    pauses.sort();
    let median = pauses[pauses.len() / 2].as_secs_f64() * 1e3;
    println!("figure ms median young pause, {old} old objects {median}");
    median
}

fn main() {
    match std::env::args().nth(1).unwrap_or_default().as_str() {
        "budget" => println!("{}", churn(Some(Duration::from_millis(1)))),
        "no-budget" => println!("{}", churn(None)),
        "young" => {
            let [small, large] = [300_000, 3_000_000].map(young_pause);
            println!("figure ten times the old objects ÷ once {}", large / small);
        }
        other => panic!("no measurement is called `{other}`"),
    }
}
