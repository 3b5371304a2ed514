//! A global allocator that fails on demand, on the thread that asks.

use crate::*;
use std::alloc::{GlobalAlloc, Layout, System};

struct Failing;

#[global_allocator]
static ALLOCATOR: Failing = Failing;

thread_local! {
    /// How many more allocations succeed.
    static BUDGET: Cell<usize> = const { Cell::new(usize::MAX) };
}

// SAFETY: it is the system allocator, or it returns null.
unsafe impl GlobalAlloc for Failing {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some(left) = BUDGET.get().checked_sub(1) else { return std::ptr::null_mut() };
        BUDGET.set(left);
        // SAFETY: the caller's promise is passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise is passed on.
        unsafe { System.dealloc(pointer, layout) }
    }
}

fn with_budget<R>(allocations: usize, work: impl FnOnce() -> R) -> R {
    BUDGET.set(allocations);
    let result = work();
    BUDGET.set(usize::MAX);
    result
}

/// Uses every `try_` call, and enough memory for a second chunk.
fn build(cx: Scope<'_>, token: OnDrop) -> Result<Root<()>, AllocError> {
    let token = cx.try_alloc(token)?;
    let weak = cx.try_weak(token)?;
    let text = cx.try_alloc_str("text")?;
    let large = cx.try_alloc_slice(&[text; 3000])?;
    for _ in 0..300 {
        cx.try_alloc_slice(&[0_u64; 1000])?;
    }
    cx.try_root(Gc::erase(cx.try_alloc((token, weak, large))?))
}

#[test]
fn each_allocation_may_fail_in_turn() {
    for budget in 0.. {
        let (mut heap, drops) = (Heap::new(), Drops::default());
        let token = drops.token();
        let outcome = with_budget(budget, || heap.enter(|cx| build(cx, token)));
        if outcome.is_ok() {
            assert!(budget >= 8, "only {budget} allocations were seen");
            return;
        }
        assert_eq!(outcome.unwrap_err(), AllocError::OutOfMemory);
        let _kept = heap.enter(|cx| build(cx, drops.token())).unwrap();
        heap.collect();
        assert_eq!((drops.count(), heap.stats().objects), (1, 5));
    }
}

#[test]
fn a_collection_needs_no_memory() {
    let mut heap = unstressed();
    heap.set_pacing(usize::MAX, 2.0);
    let wide = heap.enter(|cx| {
        list(cx, 1000);
        let row = |_| cx.alloc_slice_with(300, |_| cx.alloc([list(cx, 2)]));
        let rows = cx.alloc_slice_with(200, row);
        cx.root(cx.alloc_slice_with(3000, |index| rows[index % 200]))
    });
    with_budget(0, || heap.collect());
    let starved = heap.stats();
    assert_eq!(starved.objects, 1 + 200 * (1 + 300 * 3));
    heap.collect();
    assert_eq!(heap.stats().live_bytes, starved.live_bytes);
    heap.enter(|cx| assert_eq!(ids(wide.get(cx)[199][299][0]).count(), 2));
}
