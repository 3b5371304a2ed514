//! Safe programs that would read freed memory, or run a destructor twice, if the collector slipped.

use crate::*;
use std::cell::RefCell;

/// Makes whatever was freed unreadable, and hands its memory out again.
fn churn(heap: &mut Heap) {
    heap.set_checks(Checks::Stress);
    for _ in 0..3 {
        heap.enter(|cx| _ = list(cx, 4000));
    }
}

#[test]
fn what_a_ref_cell_holds_can_be_read_after_a_guard_was_forgotten() {
    let mut heap = Heap::new();
    let (read, written) = heap.enter(|cx| {
        let [read, written] = [(); 2].map(|()| cx.alloc(RefCell::new(vec![list(cx, 30)])));
        std::mem::forget(read.borrow());
        let (mut guard, added) = (written.borrow_mut(), list(cx, 40));
        guard.push(added);
        std::mem::forget(guard);
        (cx.root(read), cx.root(cx.alloc((written, cx.weak(added)))))
    });
    churn(&mut heap);
    heap.enter(|cx| {
        assert!(ids(read.get(cx).borrow()[0]).eq((0..30).rev()));
        let (written, added) = *written.get(cx);
        assert!(written.try_borrow().is_err());
        assert!(ids(added.upgrade().unwrap()).eq((0..40).rev()));
    });
}

#[test]
fn nothing_is_collected_while_a_ref_cell_is_borrowed() {
    on_new_thread(|| {
        Heap::shared().enter(|cx| {
            let cell = cx.alloc(RefCell::new(Some(list(cx, 30))));
            let mut guard = cell.borrow_mut();
            let taken = guard.take().unwrap();
            churn(&mut Heap::shared());
            Heap::shared().collect();
            assert!(ids(taken).eq((0..30).rev()));
        });
    });
}

#[test]
fn a_root_that_a_destructor_stores_away_still_holds_its_object() {
    let mut heap = Heap::new();
    let rescued = Rc::new(Cell::new(None));
    heap.enter(|cx| {
        let (root, rescued) = (cx.root(list(cx, 30)), rescued.clone());
        cx.alloc(on_drop(move || rescued.set(Some(root.clone()))));
    });
    churn(&mut heap);
    let root = rescued.take().unwrap();
    assert!(heap.enter(|cx| ids(root.get(cx)).eq((0..30).rev())));
}

#[test]
fn whichever_destructor_panics_each_runs_once_and_the_heap_goes_on() {
    const TOKENS: usize = 10;
    for (panicking, drops_the_heap) in (0..TOKENS).flat_map(|n| [(n, false), (n, true)]) {
        let (mut heap, runs) = (unstressed(), Rc::new(RefCell::new([0; TOKENS])));
        let token = |n: usize| {
            let runs = runs.clone();
            on_drop(move || {
                runs.borrow_mut()[n] += 1;
                assert!(n != panicking, "refused");
            })
        };
        let kept = heap.enter(|cx| {
            cx.alloc(token(0));
            cx.alloc((token(1), [0_u8; 9000], token(2)));
            cx.alloc_slice_with(3, |index| token(3 + index));
            cx.alloc(vec![token(6), token(7)]);
            cx.alloc(RefCell::new(Box::new(token(8))));
            cx.alloc(token(9));
            cx.root(list(cx, 30))
        });
        if drops_the_heap {
            assert_eq!(panic_message(|| drop(heap)), "refused");
        } else {
            assert_eq!(panic_message(|| heap.collect()), "refused");
            assert_eq!(*runs.borrow(), [1; TOKENS]);
            churn(&mut heap);
            assert!(heap.enter(|cx| ids(kept.get(cx)).eq((0..30).rev())));
            assert_eq!(heap.stats().objects, 30);
            drop(heap);
        }
        assert_eq!(*runs.borrow(), [1; TOKENS]);
    }
}

#[test]
fn an_over_aligned_slice_and_a_slice_of_nothing_survive_with_their_pointers() {
    #[derive(Trace)]
    #[repr(align(4096))]
    struct Aligned<'gc>(Gc<'gc, Link<'gc>>);

    let mut heap = Heap::new();
    let kept = heap.enter(|cx| {
        let slices = [1, 3].map(|len| cx.alloc_slice_with(len, |_| Aligned(list(cx, 30))));
        cx.root(cx.alloc((slices, cx.alloc_slice(&[(); 100_000]))))
    });
    churn(&mut heap);
    heap.enter(|cx| {
        let (slices, nothing) = *kept.get(cx);
        assert!(slices.iter().all(|slice| slice.as_ptr().is_aligned()));
        let items = slices.iter().flat_map(|slice| slice.iter());
        assert_eq!(items.filter(|item| ids(item.0).eq((0..30).rev())).count(), 4);
        assert_eq!(nothing.len(), 100_000);
    });
}
