//! Pacing, statistics and the return of memory.

use crate::*;
use std::cell::RefCell;

#[test]
fn the_threshold_follows_the_live_bytes_and_the_pacing() {
    let mut heap = unstressed();
    assert_eq!(heap.stats().threshold_bytes, 1 << 20);
    let _kept = heap.enter(|cx| cx.root(cx.alloc_slice_with(2_000_000 - 32, |_| 0_u8)));
    assert_eq!((heap.stats().live_bytes, heap.stats().threshold_bytes), (2_000_000, 4_000_000));
    heap.set_pacing(0, 1.5);
    assert_eq!(heap.stats().threshold_bytes, 3_000_000);

    heap.enter(|cx| {
        while !cx.collection_due() {
            cx.alloc(0_u64);
        }
        assert!((3_000_000..3_004_000).contains(&cx.stats().allocated_bytes));
    });
    assert_eq!((heap.stats().collections, heap.stats().objects), (2, 1));
    assert!(panic_message(|| heap.set_pacing(0, f64::NAN)).contains("at least 1.1"));
}

#[test]
fn tiny_objects_count_as_64_bytes_in_the_allowance() {
    let mut heap = unstressed();
    heap.set_pacing(0, 2.0);
    let _kept: Vec<_> = heap.enter(|cx| (0..1000).map(|_| cx.root(cx.alloc(0_u64))).collect());
    heap.collect();
    assert_eq!((heap.stats().live_bytes, heap.stats().threshold_bytes), (32_000, 96_000));
}

#[test]
fn a_growing_heap_collects_a_logarithmic_number_of_times() {
    let mut heap = unstressed();
    heap.set_pacing(1024, 2.0);
    let _kept: Vec<_> = (0..2000).map(|_| heap.enter(|cx| cx.root(list(cx, 100)))).collect();
    assert!((5..=13).contains(&heap.stats().collections), "{:?}", heap.stats());
}

#[test]
fn pointers_outside_the_heap_count_in_the_pacing() {
    let mut heap = unstressed();
    heap.set_pacing(1024, 2.0);
    let _kept = heap.enter(|cx| cx.root(cx.alloc(RefCell::new(vec![cx.alloc(0_u8); 200_000]))));
    heap.collect();
    (0..2000).for_each(|_| heap.enter(|cx| _ = list(cx, 20)));
    assert!(heap.stats().collections <= 4, "{:?}", heap.stats());
}

#[test]
fn many_size_classes_do_not_bring_a_collection_early() {
    let mut heap = unstressed();
    heap.set_pacing(64 << 10, 2.0);
    heap.enter(|cx| (0..100).for_each(|step| _ = cx.alloc_slice_with(step * 8, |_| 0_u8)));
    assert_eq!((heap.stats().collections, heap.stats().objects), (0, 100));
}

#[test]
fn pressure_brings_a_collection_on() {
    let mut heap = unstressed();
    heap.enter(|cx| cx.add_pressure(cx.alloc(vec![0_u8; 1 << 20]).len()));
    heap.enter(|cx| _ = cx.alloc(0_u8));
    assert_eq!((heap.stats().collections, heap.stats().objects), (1, 1));
}

#[test]
fn pauses_are_recorded() {
    let mut heap = Heap::new();
    let _kept = heap.enter(|cx| cx.root(list(cx, 1000)));
    (0..5).for_each(|_| heap.collect());
    let Stats { last_pause, median_pause, longest_pause, total_pause, .. } = heap.stats();
    assert!(!median_pause.is_zero() && median_pause <= longest_pause);
    assert!(last_pause <= longest_pause && longest_pause < total_pause);
}

#[test]
fn a_spike_goes_back_to_the_system_even_between_survivors() {
    let mut heap = unstressed();
    let (spike, survivors) = heap.enter(|cx| {
        let spike = cx.alloc_slice_with(40_000, |_| cx.alloc([7_u64; 125]));
        let survivors = cx.alloc_slice_with(10, |index| spike[index * 2000]);
        (cx.root(spike), cx.root(survivors))
    });
    assert!(heap.stats().resident_bytes > 40_000_000);
    drop(spike);
    heap.collect();
    assert!(heap.stats().resident_bytes < 5_000_000, "{:?}", heap.stats());
    heap.enter(|cx| {
        (0..20_000).for_each(|_| _ = cx.alloc([0_u64; 125]));
        assert!(survivors.get(cx).iter().all(|survivor| **survivor == [7; 125]));
    });
}

#[test]
fn memory_holds_steady_while_sizes_shift() {
    let mut heap = unstressed();
    let table =
        heap.enter(|cx| cx.root(cx.alloc_slice_with(1000, |_| Cell::new(cx.alloc_str("")))));
    let text = "x".repeat(1000);
    let mut slot = 0;
    for length in (0..60).map(|phase| phase * 137 % 1000) {
        for _ in 0..30 {
            heap.enter(|cx| {
                for _ in 0..100 {
                    slot = (slot * 21 + 17) % 1000;
                    table.get(cx)[slot].set(cx.alloc_str(&text[..length]));
                }
            });
        }
        // At most 1 MB is live, and the threshold is twice that.
        assert!(heap.stats().resident_bytes < 3_000_000, "{:?}", heap.stats());
    }
}

#[test]
fn many_small_heaps_stay_small() {
    let mut heaps: Vec<_> = (0..500).map(|_| Heap::new()).collect();
    for heap in &mut heaps {
        assert_eq!(heap.stats().resident_bytes, 0);
        heap.enter(|cx| _ = list(cx, 10));
        assert!(heap.stats().resident_bytes <= 16 << 10);
    }
}

#[test]
fn stress_collects_at_every_scope_end_and_delays_reuse() {
    let mut heap = Heap::new();
    heap.set_checks(Checks::Stress);
    let mut address = || heap.enter(|cx| Gc::as_raw(cx.alloc([0_u8; 1000])));
    let addresses: Vec<_> = (0..3000).map(|_| address()).collect();
    assert!(addresses.windows(2).all(|pair| pair[0] != pair[1]));
    assert_eq!((heap.stats().collections, heap.stats().objects), (3000, 0));
    assert!(heap.stats().resident_bytes < 1 << 20, "{:?}", heap.stats());
    heap.enter(|cx| assert!(!cx.collection_due(), "a loop that asks first would never advance"));
}
