//! A global allocator that a test can watch, or make fail, on its own threads.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::AtomicIsize;
use std::sync::atomic::Ordering::Relaxed;

#[global_allocator]
static ALLOCATOR: Watched = Watched;

thread_local! {
    static LEDGER: Cell<Option<&'static Ledger>> = const { Cell::new(None) };
    static UNTIL_FAILURE: Cell<Option<usize>> = const { Cell::new(None) };
}

/// The bytes held in the allocations that pass a filter.
pub(crate) struct Ledger {
    filter: fn(Layout) -> bool,
    bytes: AtomicIsize,
}

impl Ledger {
    pub(crate) const fn new(filter: fn(Layout) -> bool) -> Self {
        Self { filter, bytes: AtomicIsize::new(0) }
    }

    /// Runs `work` on a new thread, which is watched to its very end.
    pub(crate) fn run<T: Send + 'static>(
        &'static self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> T {
        let thread = std::thread::spawn(|| {
            LEDGER.set(Some(self));
            work()
        });
        thread.join().unwrap()
    }

    pub(crate) fn bytes(&self) -> isize {
        self.bytes.load(Relaxed)
    }
}

/// Runs `work`, and fails every allocation after its first `successes`.
pub(crate) fn failing_after<T>(successes: usize, work: impl FnOnce() -> T) -> T {
    UNTIL_FAILURE.set(Some(successes));
    let outcome = work();
    UNTIL_FAILURE.set(None);
    outcome
}

fn record(layout: Layout, sign: isize) {
    if let Some(ledger) = LEDGER.get().filter(|ledger| (ledger.filter)(layout)) {
        ledger.bytes.fetch_add(sign * layout.size() as isize, Relaxed);
    }
}

struct Watched;

// SAFETY: every block is the system's.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match UNTIL_FAILURE.get() {
            Some(0) if !std::thread::panicking() => return std::ptr::null_mut(),
            left => UNTIL_FAILURE.set(left.map(|left| left.saturating_sub(1))),
        }
        record(layout, 1);
        // SAFETY: `System` needs a size that is not zero, which `GlobalAlloc::alloc` requires too.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        record(layout, -1);
        // SAFETY: `block` came from our `alloc` with this layout, and so from `System`.
        unsafe { System.dealloc(block, layout) }
    }
}
