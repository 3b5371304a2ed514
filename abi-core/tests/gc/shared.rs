//! The thread's shared heap: nested scopes, and the end of the thread.

use crate::*;
use std::cell::RefCell;
use std::sync::mpsc::{Sender, channel};

#[test]
fn a_collection_waits_for_the_outermost_scope() {
    on_new_thread(|| {
        Heap::shared().enter(|outer| {
            let unrooted = list(outer, 100);
            let passed = Heap::shared().enter(|inner| inner.root(list(inner, 50_000)));
            Heap::shared().collect();
            assert!(outer.collection_due());
            assert_eq!(outer.stats().collections, 0);
            assert_eq!((ids(unrooted).count(), passed.get(outer).id), (100, 49_999));
        });
        let stats = Heap::shared().stats();
        assert_eq!((stats.collections, stats.objects), (1, 0));
    });
}

#[test]
fn each_thread_has_its_own_and_frees_it_at_exit() {
    let (sender, receiver) = channel();
    on_new_thread(|| {
        let _mine = Heap::shared().enter(|cx| cx.root(cx.alloc(1_u8)));
        let work = move || {
            assert_eq!(Heap::shared().stats().objects, 0);
            Heap::shared().enter(|cx| {
                // Roots in objects, so that only the end of the thread frees them.
                let report =
                    on_drop(move || sender.send(Heap::shared().stats().collections).unwrap());
                let cycle = cx.alloc((Cell::new(None), on_drop(|| panic!("at exit")), report));
                cycle.0.set(Some(cx.root(Gc::erase(cycle))));
            });
        };
        std::thread::spawn(work).join().unwrap();
    });
    assert_eq!(receiver.try_iter().count(), 1);
}

/// Uses the shared heap from a thread-local's destructor.
struct Late {
    heap: Option<Heap>,
    root: Root<Link<'static>>,
    report: Sender<Option<usize>>,
}

impl Drop for Late {
    fn drop(&mut self) {
        // However late it is, the heap outlasts a handle: a dead one would be emptied with each.
        let fresh = Heap::shared().enter(|cx| cx.root(cx.alloc(1_u8)));
        assert!(Heap::shared().enter(|cx| fresh.try_get(cx).is_some()));

        let mut heap = self.heap.take().unwrap_or_else(Heap::shared);
        let length = heap.enter(|cx| {
            list(cx, 10);
            self.root.try_get(cx).map(|first| ids(first).count())
        });
        heap.collect();
        self.report.send(length).unwrap();
    }
}

fn use_during_exit(keep_handle: bool, register_first: bool) -> Option<usize> {
    thread_local!(static LATE: RefCell<Option<Late>> = const { RefCell::new(None) });
    let (report, receiver) = channel();
    let work = move || {
        if register_first {
            LATE.take();
        }
        let root = Heap::shared().enter(|cx| cx.root(list(cx, 7)));
        LATE.set(Some(Late { heap: keep_handle.then(Heap::shared), root, report }));
    };
    std::thread::spawn(work).join().unwrap();
    receiver.recv().unwrap()
}

#[test]
fn a_handle_keeps_the_heap_through_thread_exit() {
    assert_eq!([true, false].map(|first| use_during_exit(true, first)), [Some(7); 2]);
}

#[test]
fn a_root_alone_ends_with_the_heap_and_a_later_use_gets_a_new_one() {
    // Which destructor runs first is the platform's choice, so try both orders.
    let mut lengths = [true, false].map(|first| use_during_exit(false, first));
    lengths.sort();
    assert_eq!(lengths, [None, Some(7)]);
}
