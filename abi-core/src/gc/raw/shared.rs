//! The heap that Rust and C share on each thread.

use super::shadow::SHADOW;
use crate::gc::Checks;
use crate::gc::Heap;
use crate::gc::collect::collector::{Collector, Sharing};
use crate::gc::collect::pacing::Pacer;
use crate::gc::space::cursor::Cursor;
use crate::system::{LateDestructor, process_is_ending};
use alloc::rc::Rc;
use core::cell::{Cell, RefCell};
use core::mem::ManuallyDrop;
use core::ptr;

/// Lets go of the thread's own handle when the thread ends.
struct ReleaseAtExit;

impl Drop for ReleaseAtExit {
    fn drop(&mut self) {
        // `atexit` handlers run later, and may still use objects.
        if !process_is_ending() {
            // `pthread_exit` leaves frames linked that are no longer on the stack.
            SHADOW.with(|shadow| shadow.roots.roots_top.set(ptr::null_mut()));
            release();
        }
    }
}

crate::system::lasting_locals! {
    /// Null, or a heap with at least one handle. Apart from `OWN`, so that reading it is one load.
    static CURRENT: Cell<*const Collector> = const { Cell::new(ptr::null()) };
    /// Null, or the cursors of `CURRENT`. Compiled code keeps the address of this cell.
    pub(super) static CURSORS: Cell<*mut Cursor> = const { Cell::new(ptr::null_mut()) };
    /// The thread's own handle. It has no destructor, so it stays in reach until the very end.
    static OWN: RefCell<Option<ManuallyDrop<Heap>>> = const { RefCell::new(None) };
    /// The settings of a heap that was shut down, for the next one.
    static SETTINGS: Cell<Option<(Pacer, Checks)>> = const { Cell::new(None) };
}
std::thread_local!(static RELEASE_AT_EXIT: ReleaseAtExit = const { ReleaseAtExit });

impl Heap {
    /// A handle to the heap that this thread shares with C.
    ///
    /// Root frames, global roots and pins keep its objects alive, as a `Root` does. Handles are
    /// cheap and their scopes nest, so a callback from C simply asks for one. The heap is freed when
    /// the thread has ended and no handle is left. A thread that ends the process leaves its heap in place.
    ///
    /// ```
    /// use abi_core::Heap;
    ///
    /// let answer = Heap::shared().enter(|cx| cx.root(cx.alloc(42_u32)));
    /// assert_eq!(Heap::shared().enter(|cx| *answer.get(cx)), 42);
    /// ```
    #[must_use]
    #[inline]
    pub fn shared() -> Self {
        handle()
    }
}

/// The thread's heap, if it has one.
///
/// # Safety
///
/// The reference is not used after anything that could drop a `Heap`.
#[inline(always)]
pub(super) unsafe fn current<'a>() -> Option<&'a Collector> {
    // SAFETY: `forget` clears the pointer before the last handle is gone.
    unsafe { CURRENT.get().as_ref() }
}

/// A handle to the thread's heap, which is made on first use.
#[inline]
fn handle() -> Heap {
    let collector = CURRENT.get();
    if collector.is_null() {
        return create();
    }
    // SAFETY: the pointer came from an `Rc` that a handle keeps alive.
    Heap::from_collector(unsafe {
        Rc::increment_strong_count(collector);
        Rc::from_raw(collector)
    })
}

#[cold]
fn create() -> Heap {
    let collector = Collector::new(Some(Sharing { root_stack: super::root_stack(), forget }));
    CURRENT.set(Rc::as_ptr(&collector));
    // AddressSanitizer must hear of each slot that is taken, which compiled code would not tell it.
    if !cfg!(abi_asan) {
        CURSORS.set(collector.cursors.as_ptr().cast_mut());
    }
    if let Some((pacer, checks)) = SETTINGS.take() {
        collector.pacer.replace(pacer);
        // The charges that are left lead to the heap before.
        collector.pacer.borrow_mut().charged = 0;
        collector.checks.set(checks);
    }
    OWN.set(Some(ManuallyDrop::new(Heap::from_collector(collector.clone()))));
    if RELEASE_AT_EXIT.try_with(|_| ()).is_err() {
        release_after_thread_locals();
    }
    Heap::from_collector(collector)
}

/// For a heap that was made late in thread exit, after `RELEASE_AT_EXIT` was dropped.
fn release_after_thread_locals() {
    extern "C" fn destructor(_: *mut core::ffi::c_void) {
        drop(ReleaseAtExit);
    }
    static LATE: LateDestructor = LateDestructor::new(destructor);
    LATE.set_armed(true);
}

fn release() {
    if let Some(own) = OWN.take() {
        ManuallyDrop::into_inner(own).drop_quietly();
    }
}

/// Frees the state of a heap that has just been emptied, unless another handle still leads to it.
pub(super) fn retire(emptied: Heap) {
    let collector = &emptied.collector;
    // The thread's own handle, and this one.
    if collector.handles.get() == 2 && OWN.with_borrow(Option::is_some) {
        SETTINGS.set(Some((*collector.pacer.borrow(), collector.checks.get())));
        release();
    }
}

/// Called when the last handle to a heap is dropped.
fn forget(collector: &Collector) {
    if ptr::eq(CURRENT.get(), collector) {
        CURRENT.set(ptr::null());
        CURSORS.set(ptr::null_mut());
    }
}
