//! A global allocator that fails on demand, on the thread that asks.

use crate::shapes::random;
use crate::*;
use abi_core::gc::{MarkFn, raw};
use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::c_void;
use std::ptr;

struct Failing;

#[global_allocator]
static ALLOCATOR: Failing = Failing;

thread_local! {
    /// How many more allocations succeed.
    static BUDGET: Cell<usize> = const { Cell::new(usize::MAX) };
    /// The size of the latest allocation.
    pub(crate) static LAST_SIZE: Cell<usize> = const { Cell::new(0) };
}

// SAFETY: it is the system allocator, or it returns null.
unsafe impl GlobalAlloc for Failing {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some(left) = BUDGET.get().checked_sub(1) else { return std::ptr::null_mut() };
        BUDGET.set(left);
        LAST_SIZE.set(layout.size());
        // SAFETY: the layout is not empty, as `alloc` requires.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the block came from `alloc` above, and so from `System`, with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

pub(crate) fn with_budget<R>(allocations: usize, work: impl FnOnce() -> R) -> R {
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

#[test]
fn a_collection_without_memory_sets_the_same_threshold() {
    #[derive(Trace)]
    struct Comb<'gc>(Vec<Gc<'gc, u64>>, Option<Gc<'gc, Comb<'gc>>>);

    let mut heap = unstressed();
    heap.set_pacing(usize::MAX, 2.0);
    // The teeth of each link fill the stack, so every link takes another pass.
    let _kept = heap.enter(|cx| {
        let teeth = || Vec::from_iter((0..200).map(|id| cx.alloc(id))).repeat(10);
        let link = |next, _| Some(cx.alloc(Comb(teeth(), next)));
        cx.root((0..20).fold(None, link).unwrap())
    });
    heap.set_pacing(0, 2.0);
    with_budget(0, || heap.collect());
    let starved = heap.stats();
    // One root, 2000 slots in each vector, and 19 links.
    let allowance = ((1 + 20 * 2000 + 19) * size_of::<usize>()).max(64 * starved.objects);
    assert_eq!(starved.objects, 20 * 201);
    assert_eq!(starved.threshold_bytes, starved.live_bytes + allowance);
    heap.collect();
    assert_eq!(heap.stats().threshold_bytes, starved.threshold_bytes);
}

/// Objects of C types, small and large, whose slots also hold what is no object.
#[test]
fn foreign_objects_are_marked_exactly_with_and_without_memory() {
    const NODES: usize = 6000;
    const SLOTS: [u32; 5] = [24, 32, 40, 48, 56];
    unsafe extern "C" fn trace(object: *mut c_void, mark: MarkFn) {
        // SAFETY: an object of this type has all five slots.
        SLOTS.iter().for_each(|&at| unsafe { mark(object.byte_add(at as usize).cast()) });
    }
    static TYPES: [ObjectType; 6] = [
        ObjectType::with_slots(c"One", None, SLOTS.split_at(1).0),
        ObjectType::with_slots(c"Two", None, SLOTS.split_at(2).0),
        ObjectType::with_slots(c"Three", None, SLOTS.split_at(3).0),
        ObjectType::with_slots(c"Four", None, SLOTS.split_at(4).0),
        ObjectType::with_slots(c"Five", None, &SLOTS),
        ObjectType::with_trace(c"Traced", None, trace),
    ];
    let kind = |node: usize| node / 100 % TYPES.len();
    let payload = |node: usize| if node.is_multiple_of(97) { 9000 } else { 40 };

    let check = |budget, range: usize| {
        let mut heap = Heap::shared();
        heap.set_checks(Checks::Off);
        heap.set_pacing(usize::MAX, 2.0);
        // SAFETY: every payload has room for five slots, and no collection is due.
        let alloc = |node| unsafe { raw::alloc(&TYPES[kind(node)], payload(node) as u64) }.unwrap();
        let nodes = Vec::from_iter((0..NODES).map(|node| alloc(node).as_ptr().cast::<c_void>()));
        let mut edges = vec![Vec::new(); NODES];
        for node in 0..NODES {
            for (index, &at) in SLOTS.iter().enumerate().take(kind(node) + 1) {
                let seed = 2 * (node * SLOTS.len() + index);
                let to = (node + NODES + random(seed) % range - range / 2) % NODES;
                let address = match random(seed + 1) % 12 {
                    0 => nodes[to].wrapping_byte_add(8),
                    1 => nodes[to].wrapping_byte_add(1),
                    2 => ptr::from_ref(&TYPES).cast_mut().cast(),
                    3 => ptr::without_provenance_mut(usize::MAX),
                    _ => {
                        edges[node].push(to);
                        nodes[to]
                    }
                };
                // SAFETY: the slot lies in the payload.
                unsafe { nodes[node].byte_add(at as usize).cast::<*mut c_void>().write(address) };
            }
        }
        // Each kind of root is enough to fill the stack.
        let (framed, pinned) = ((0..NODES / 4).step_by(7), (NODES / 2..NODES).step_by(13));
        let mut roots = Vec::from_iter(framed.clone().map(|node| nodes[node]));
        for node in pinned.clone() {
            // SAFETY: the object is allocated.
            unsafe { (*nodes[node].cast::<ObjectHeader>()).gc_flags = ObjectHeader::PINNED };
        }
        let (mut reached, mut todo) = (vec![false; NODES], Vec::from_iter(framed.chain(pinned)));
        while let Some(node) = todo.pop() {
            if !std::mem::replace(&mut reached[node], true) {
                todo.extend(&edges[node]);
            }
        }

        // SAFETY: the closure links no frame.
        unsafe { raw::with_roots(&mut roots, || with_budget(budget, raw::collect)) }.unwrap();
        let sizes = (0..NODES).filter(|&node| reached[node]).map(|node| 24 + payload(node));
        assert_eq!(heap.stats().live_bytes, sizes.sum());
        heap.enter(|cx| {
            assert!(nodes.iter().map(|node| cx.adopt(node.cast()).is_ok()).eq(reached))
        });
    };
    for budget in [0, 1, usize::MAX] {
        for range in [10, 200, NODES] {
            on_new_thread(|| check(budget, range));
        }
    }
}

#[test]
fn an_inner_scope_that_lacks_memory_frees_nothing() {
    use abi_core::gc::GcCell;
    for budget in 0.. {
        let mut heap = unstressed();
        heap.set_pacing(0, 1.1);
        let stats = heap.enter(|cx| {
            let plain = cx.alloc(Box::new(Cell::new(None::<Gc<[Gc<Link>]>>)));
            let recorded = cx.alloc(GcCell::new(None::<Gc<[Gc<Link>]>>));
            cx.inner((plain, recorded), ()).run::<()>(move |cx, (plain, recorded), ()| {
                let [first, second, _] =
                    [(); 3].map(|()| cx.alloc_slice_with(300, |_| list(cx, 2)));
                BUDGET.set(budget);
                plain.set(Some(first));
                recorded.set(cx, recorded, Some(second));
            });
            BUDGET.set(usize::MAX);
            cx.stats()
        });
        if stats.declined_collections == 0 {
            assert!(budget >= 4, "only {budget} allocations were seen");
            return assert_eq!(stats.freed_objects, 601);
        }
        assert_eq!(stats.freed_objects, 0);
    }
}

#[test]
fn a_young_collection_or_a_step_that_lacks_memory_collects_in_full() {
    type Lists<'gc> = Option<Gc<'gc, [Gc<'gc, Link<'gc>>]>>;
    let ways: [fn(&mut Heap); 2] =
        [Heap::collect_young, |heap| while heap.collect_for(std::time::Duration::ZERO) {}];
    for (collect, budget) in ways.into_iter().flat_map(|way| (0..20).map(move |it| (way, it))) {
        let mut heap = unstressed();
        heap.set_pacing(usize::MAX, 2.0);
        let old: Root<Cell<Lists>> =
            heap.enter(|cx| cx.root(cx.alloc(Cell::new(None::<Gc<[Gc<Link>]>>))));
        heap.collect();
        for _ in 0..2 {
            heap.enter(|cx| old.get(cx).set(Some(cx.alloc_slice_with(300, |_| list(cx, 2)))));
        }
        heap.set_pacing(0, 1.1);
        with_budget(budget, || collect(&mut heap));
        assert_eq!(heap.stats().objects, 602);
    }
}
