//! What a host and a plugin trade. The test includes this file, and builds it as the plugin too.

use abi_core::AbiLayout;
use abi_core::ffi::{AbiBox, AbiCString, AbiCallback, AbiString, AbiVec, DynBox};
use abi_core::rc::{Arc, ArcSlice, ArcStr, Rc, RcSlice, RcStr};
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

#[global_allocator]
static ALLOCATOR: Signing = Signing { bytes: AtomicUsize::new(0) };

/// Writes its own address before each block, and ends the process if it is given another's.
struct Signing {
    bytes: AtomicUsize,
}

fn signed(layout: Layout) -> (Layout, usize) {
    let offset = layout.align().max(size_of::<usize>());
    (Layout::from_size_align(offset + layout.size(), offset).unwrap(), offset)
}

// SAFETY: each block lies within one of the system's, at a multiple of its alignment.
unsafe impl GlobalAlloc for Signing {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let (whole, offset) = signed(layout);
        self.bytes.fetch_add(layout.size(), Relaxed);
        // SAFETY: `whole` is not empty, and has an aligned word just before `offset`.
        unsafe {
            let start = System.alloc(whole);
            if start.is_null() {
                return start;
            }
            start.add(offset).cast::<*const Self>().sub(1).write(self);
            start.add(offset)
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let (whole, offset) = signed(layout);
        self.bytes.fetch_sub(layout.size(), Relaxed);
        // SAFETY: either side's `alloc` wrote that word, `offset` bytes into a block of `whole`.
        unsafe {
            if !std::ptr::eq(block.cast::<*const Self>().sub(1).read(), self) {
                eprintln!("a block of {layout:?} was freed by the wrong allocator");
                std::process::abort();
            }
            System.dealloc(block.sub(offset), whole);
        }
    }
}

/// Too large for a pool.
type Large = [u32; 70];

/// One of each owning type that stays on its thread.
#[derive(AbiLayout)]
#[repr(C)]
pub(crate) struct Local {
    value: Rc<u32>,
    large: Rc<Large>,
    slice: RcSlice<u32>,
    text: RcStr,
    owned: Owned,
}

/// One of each that may change threads.
#[derive(AbiLayout)]
#[repr(C)]
pub(crate) struct Sendable {
    value: Arc<u32>,
    large: Arc<Large>,
    slice: ArcSlice<u32>,
    text: ArcStr,
}

/// One of each that has no count.
#[derive(AbiLayout)]
#[repr(C)]
struct Owned {
    boxed: AbiBox<AbiString>,
    list: AbiVec<AbiBox<u32>>,
    c_text: AbiCString,
    callback: AbiCallback<dyn FnMut() -> u32>,
    object: DynBox<dyn Number>,
}

#[abi_core::object]
trait Number {
    fn get(&self) -> u32;
    fn take(self) -> u32;
}

impl Number for u32 {
    fn get(&self) -> u32 {
        *self
    }

    fn take(self) -> u32 {
        self
    }
}

impl Owned {
    fn new(n: u32) -> Self {
        Self {
            boxed: AbiBox::new(word(n).into()),
            list: [AbiBox::new(n)].into(),
            c_text: c"text".into(),
            callback: AbiCallback::new(Box::new(move || n)),
            object: DynBox::new(n),
        }
    }

    /// Drops some as they are, and converts the others to this side's own types first.
    fn holds(mut self, n: u32) -> bool {
        let rest = self.callback.call(()) == n && *self.c_text == *c"text";
        if n % 4 < 2 {
            return rest && *self.boxed == word(n) && *self.list[0] == n && self.object.get() == n;
        }
        let (text, list) = (AbiBox::into_inner(self.boxed).into_string(), self.list.into_vec());
        rest && text == word(n) && *list[0] == n && self.object.take() == n
    }
}

fn word(n: u32) -> &'static str {
    ["", "one", "a dozen or so"][n as usize % 3]
}

impl Local {
    fn holds(self, n: u32) -> bool {
        let numbers = [*self.value, self.large[69], self.slice[1]];
        numbers == [n; 3] && self.text == word(n) && self.owned.holds(n)
    }
}

impl Sendable {
    pub(crate) fn holds(&self, n: u32) -> bool {
        [*self.value, self.large[69], self.slice[1]] == [n; 3] && self.text == word(n)
    }
}

#[abi_core::interface(name = "trader", version = 1)]
pub(crate) trait Trader: Sync {
    fn make_local(&self, n: u32) -> Local;
    fn make_sendable(&self, n: u32) -> Sendable;
    /// Drops the goods, and tells whether they still held `n`.
    fn take_local(&self, goods: Local, n: u32) -> bool;
    fn take_sendable(&self, goods: Sendable, n: u32) -> bool;
    /// What this side's allocator has handed out, after the calling thread's pools are trimmed.
    fn bytes(&self) -> usize;
}

pub(crate) struct ThisSide;

#[abi_core::implement]
impl Trader for ThisSide {
    fn make_local(&self, n: u32) -> Local {
        Local {
            value: n.into(),
            large: [n; 70].into(),
            slice: [n; 2].into(),
            text: word(n).into(),
            owned: Owned::new(n),
        }
    }

    fn make_sendable(&self, n: u32) -> Sendable {
        Sendable {
            value: n.into(),
            large: [n; 70].into(),
            slice: [n; 2].into(),
            text: word(n).into(),
        }
    }

    fn take_local(&self, goods: Local, n: u32) -> bool {
        goods.holds(n)
    }

    fn take_sendable(&self, goods: Sendable, n: u32) -> bool {
        goods.holds(n)
    }

    fn bytes(&self) -> usize {
        abi_core::rc::trim();
        ALLOCATOR.bytes.load(Relaxed)
    }
}
