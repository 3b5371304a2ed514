//! C and Rust build one cyclic graph in one heap, drop part of it, and collect it.
//!
//! `routes.rs` declares the types, `routes.h` is generated from them, and `client.c` uses both that
//! and the Niflheim header. Run it with `cargo run --release --example interop`.

mod routes;

use abi_core::layout::describe;
use abi_core::{AbiLayout, Heap, Root, Trace, Weak, layout_hash, pointer_offsets};
use abi_runtime::niflheim::rt_gc_get_stats;
use routes::{Line, ROUTES, Stop, ring};
use std::cell::RefCell;
use std::ffi::c_void;

unsafe extern "C" {
    safe fn client_run(show: extern "C" fn(line: *mut c_void));
}

/// Each stop's id, with a pointer that does not keep the stop alive.
type Watched<'gc> = Vec<(u32, Weak<'gc, Stop<'gc>>)>;

thread_local! {
    static WATCHED: RefCell<Option<Root<Watched<'static>>>> = const { RefCell::new(None) };
    static REPORT: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

fn report(line: String) {
    REPORT.with_borrow_mut(|report| report.push(line));
}

/// Called from C. The first call starts to watch the stops, and the second sees what became of them.
extern "C" fn show(line: *mut c_void) {
    Heap::shared().enter(|cx| {
        let line = cx.cast::<Line>(line).expect("C passes a line");
        let stops = ring(line.first);
        let ids: Vec<_> = stops.iter().map(|stop| stop.id).collect();
        report(format!("line {} calls at {ids:?}", char::from(line.letter)));

        let Some(watched) = WATCHED.take() else {
            let watched: Watched = stops.iter().map(|&stop| (stop.id, cx.weak(stop))).collect();
            return WATCHED.set(Some(cx.root(cx.alloc(watched))));
        };
        for (verb, alive) in [("freed", false), ("kept", true)] {
            let watched = watched.get(cx);
            let matching = watched.iter().filter(|(_, stop)| stop.upgrade().is_some() == alive);
            let ids: Vec<_> = matching.map(|(id, _)| id).collect();
            report(format!("the collector {verb} stops {ids:?}"));
        }
    });
}

fn run() -> Vec<String> {
    client_run(show);
    Heap::shared().collect();
    let left = rt_gc_get_stats().tracked_object_count;
    report(format!("with C's root frame popped, {left} objects are left"));
    REPORT.take()
}

fn print_type<T: AbiLayout + Trace<'static>>() {
    print!("{}", describe::<T>());
    match pointer_offsets::<T>() {
        Some(offsets) => println!("pointer slots at {offsets:?}"),
        None => println!("pointer slots found by a trace function"),
    }
    println!("layout hash {:#018x}\n", layout_hash::<T>());
}

fn main() {
    print_type::<Stop>();
    print_type::<Line>();
    println!("ABI {:?}, hash {:#018x}\n", ROUTES.name(), ROUTES.hash());
    println!("C allocates a ring of stops, and Rust adds a line and a stop after each.");
    println!("C then cuts the ring in two, and collects.\n");
    run().iter().for_each(|line| println!("{line}"));
}

#[test]
fn the_header_is_current() {
    ROUTES.assert_header(concat!(env!("CARGO_MANIFEST_DIR"), "/interop/routes.h"));
}

#[test]
fn the_ring_that_was_cut_off_is_freed() {
    let expected = [
        "line A calls at [10, 11, 20, 21, 30, 31, 40, 41]",
        "line A calls at [10, 11, 20, 21]",
        "the collector freed stops [30, 31, 40, 41]",
        "the collector kept stops [10, 11, 20, 21]",
        "with C's root frame popped, 0 objects are left",
    ];
    assert_eq!(run(), expected);
}
