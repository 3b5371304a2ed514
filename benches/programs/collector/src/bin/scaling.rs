//! How the collector behaves as its heap grows, shrinks and changes, and beside another thread.
//! Resident memory is what Linux reports for the process.

use abi_core::{Gc, Heap, Root, Scope, Trace};
use std::cell::Cell;
use std::process::Command;
use std::{env, fs, thread};

/// The objects of one chain.
const CHAIN: usize = 100;
/// What `churn` allocates, whatever it keeps alive.
const OBJECTS: usize = 40_000_000;
/// What each thread or process keeps alive.
const LIVE_PER_THREAD: usize = 200_000;

type Chain<'gc> = Option<Gc<'gc, Link<'gc>>>;

#[derive(Trace)]
struct Link<'gc> {
    value: u64,
    next: Chain<'gc>,
}

type Table<T> = Root<[Cell<T>]>;

fn chain(cx: Scope<'_>) -> Chain<'_> {
    (0..CHAIN as u64).fold(None, |next, value| Some(cx.alloc(Link { value, next })))
}

fn sum(chain: Chain<'_>) -> u64 {
    std::iter::successors(chain, |link| link.next).map(|link| link.value).sum()
}

/// Spreads consecutive steps over `0..length`, so that neighbours in memory die at different times.
fn scatter(step: usize, length: usize) -> usize {
    ((step as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize % length
}

/// Allocates `objects`, in chains that replace each other in a table that keeps `live` of them.
fn churn(heap: &mut Heap, live: usize, objects: usize) -> u64 {
    let length = live / CHAIN;
    let table: Table<Chain<'static>> =
        heap.enter(|cx| cx.root(cx.alloc_slice_with(length, |_| Cell::new(chain(cx)))));
    let mut checksum = 0;
    for step in length..objects / CHAIN {
        checksum += heap.enter(|cx| {
            let (table, fresh) = (table.get(cx), chain(cx));
            table[scatter(step, length)].set(fresh);
            sum(fresh)
        });
    }
    checksum + heap.enter(|cx| table.get(cx).iter().map(|entry| sum(entry.get())).sum::<u64>())
}

fn resident_megabytes() -> f64 {
    let status = fs::read_to_string("/proc/self/status").expect("this measurement needs Linux");
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap();
    line.trim_end_matches("kB").trim().parse::<f64>().unwrap() * 1024.0 / 1e6
}

/// Steady work before and after a spike of fifty times the live heap.
fn spike() -> u64 {
    let mut heap = Heap::new();
    let mut checksum = churn(&mut heap, 100_000, 2_000_000);
    println!("figure MB resident before the spike {}", resident_megabytes());

    let spike: Root<[Chain<'static>]> =
        heap.enter(|cx| cx.root(cx.alloc_slice_with(5_000_000 / CHAIN, |_| chain(cx))));
    println!("figure MB resident at the spike {}", resident_megabytes());
    drop(spike);

    // No call to `collect`: the memory must come back in the course of ordinary work.
    checksum += churn(&mut heap, 100_000, 20_000_000);
    println!("figure MB resident after the spike {}", resident_megabytes());
    checksum
}

/// Phases that each fill 16 MB with objects of one size. One in 64 outlives its phase by a whole
/// lap of the sizes, and so pins the memory around it.
fn fragmentation() -> u64 {
    const LENGTHS: [usize; 6] = [24, 1000, 72, 3000, 200, 480];
    const PHASE_BYTES: usize = 16_000_000;
    const LAPS: usize = 10;
    type Objects = Root<[Gc<'static, [u8]>]>;

    let mut heap = Heap::new();
    let mut survivors: [Option<Objects>; LENGTHS.len()] = Default::default();
    let (mut checksum, mut peaks) = (0, [0_f64; LAPS]);
    for peak in &mut peaks {
        for (length, survivors) in LENGTHS.into_iter().zip(&mut survivors) {
            *survivors = Some(heap.enter(|cx| {
                let object = |_| cx.alloc_slice_with(length, |at| at as u8);
                let all = cx.alloc_slice_with(PHASE_BYTES / length, object);
                checksum += all.iter().map(|object| u64::from(object[length - 1])).sum::<u64>();
                *peak = peak.max(resident_megabytes());
                cx.root(cx.alloc_slice_with(all.len() / 64, |at| all[at * 64]))
            }));
        }
    }
    // The survivors of the first lap are only complete at its end.
    println!("figure MB resident in lap 2 {}", peaks[1]);
    println!("figure MB resident in lap {LAPS} {}", peaks[LAPS - 1]);
    println!("figure lap {LAPS} ÷ lap 2 {}", peaks[LAPS - 1] / peaks[1]);
    checksum
}

fn pauses() -> u64 {
    let measure = |live: usize| {
        let mut heap = Heap::new();
        let checksum = churn(&mut heap, live, (10 * live).max(5_000_000));
        let stats = heap.stats();
        for (name, pause) in [("median", stats.median_pause), ("longest", stats.longest_pause)] {
            println!("figure ms {name} pause, {live} live objects {}", pause.as_secs_f64() * 1e3);
        }
        checksum
    };
    [30_000, 300_000, 3_000_000].into_iter().map(measure).sum()
}

fn alone() -> u64 {
    churn(&mut Heap::new(), LIVE_PER_THREAD, OBJECTS)
}

/// Runs `work` on two threads at once, and returns the checksum that they agree on.
fn twice(work: fn() -> u64) -> u64 {
    let [first, second] = [work; 2].map(thread::spawn).map(|thread| thread.join().unwrap());
    assert_eq!(first, second);
    first
}

fn in_a_process() -> u64 {
    let output = Command::new(env::current_exe().unwrap()).arg("alone").output().unwrap();
    String::from_utf8(output.stdout).unwrap().trim().parse().unwrap()
}

fn main() {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let checksum = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["churn", live] => churn(&mut Heap::new(), live.parse().expect("a count"), OBJECTS),
        ["spike"] => spike(),
        ["fragmentation"] => fragmentation(),
        ["pauses"] => pauses(),
        ["alone"] => alone(),
        ["threads"] => twice(alone),
        ["processes"] => twice(in_a_process),
        _ => panic!("no measurement is called {arguments:?}"),
    };
    println!("{checksum}");
}
