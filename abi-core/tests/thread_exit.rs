//! What a thread's destructors can use and what they leave, whichever order the system runs them in.
//!
//! Some systems go by the order of first use in the thread, and MinGW by that in the process. So
//! there is one test, and the first use of abi-core lies between those of two thread-locals.

use abi_core::rc::{Arc, Rc};
use abi_core::{Heap, Root};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicIsize, AtomicUsize, Ordering::Relaxed};

static PAGES: AtomicIsize = AtomicIsize::new(0);
static ROOTS_FOUND: AtomicUsize = AtomicUsize::new(0);

#[global_allocator]
static ALLOCATOR: CountsPages = CountsPages;
struct CountsPages;

// SAFETY: every block is the system's.
unsafe impl GlobalAlloc for CountsPages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PAGES.fetch_add((layout.align() > 4096).into(), Relaxed);
        // SAFETY: `System` needs a size that is not zero, which `GlobalAlloc::alloc` requires too.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        PAGES.fetch_sub((layout.align() > 4096).into(), Relaxed);
        // SAFETY: `block` came from our `alloc` with this layout, and so from `System`.
        unsafe { System.dealloc(block, layout) }
    }
}

/// An object that holds a page of each pool until the heap frees it.
fn rooted_counts() -> Root<(Rc<u32>, Arc<u32>)> {
    Heap::shared().enter(|cx| cx.root(cx.alloc((Rc::new(1), Arc::new(2)))))
}

struct Late(Root<(Rc<u32>, Arc<u32>)>, #[expect(dead_code)] Rc<u32>);

impl Drop for Late {
    fn drop(&mut self) {
        let fresh = rooted_counts();
        Heap::shared().enter(|cx| {
            assert_eq!((*fresh.get(cx).0, *fresh.get(cx).1), (1, 2));
            ROOTS_FOUND.fetch_add(self.0.try_get(cx).is_some().into(), Relaxed);
        });
    }
}

#[test]
fn heaps_and_counts_work_before_and_after_their_own_end_and_leave_nothing() {
    thread_local! {
        static FIRST: Cell<Option<Late>> = const { Cell::new(None) };
        static LAST: Cell<Option<Late>> = const { Cell::new(None) };
    }
    for threads in 1..=3 {
        let work = || {
            FIRST.take();
            FIRST.set(Some(Late(rooted_counts(), Rc::new(3))));
            LAST.set(Some(Late(rooted_counts(), Rc::new(4))));
            assert!(PAGES.load(Relaxed) > 0);
        };
        std::thread::spawn(work).join().unwrap();
        // One ran before the heap ended, and one after.
        assert_eq!((ROOTS_FOUND.load(Relaxed), PAGES.load(Relaxed)), (threads, 0));
    }
}
