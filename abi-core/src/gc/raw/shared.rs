//! The heap that Rust and C share on each thread.

use super::shadow::SHADOW;
use crate::gc::Heap;
use crate::gc::collect::collector::{Collector, Sharing};
use crate::gc::space::small::Cursor;
use alloc::boxed::Box;
use alloc::rc::Rc;
use core::cell::Cell;
use core::hint::black_box;
use core::mem::ManuallyDrop;
use core::ptr;

/// Holds the thread's own handle, and lets go of it when the thread ends.
struct Owner(Cell<Option<Heap>>);

impl Drop for Owner {
    fn drop(&mut self) {
        let Some(heap) = self.0.take() else { return };
        if is_main_thread() {
            // The process is ending, and `atexit` handlers, which run later, may still use objects.
            // Nothing reads `KEPT`, so without `black_box` the store would be optimised away.
            return KEPT.with(|kept| black_box(kept).set(Some(ManuallyDrop::new(heap))));
        }
        // `pthread_exit` leaves frames linked that are no longer on the stack.
        SHADOW.with(|shadow| shadow.roots.roots_top.set(ptr::null_mut()));
        heap.drop_quietly();
    }
}

std::thread_local! {
    /// Null, or a heap with at least one handle. Apart from `OWNER`, so that reading it is one load.
    static CURRENT: Cell<*const Collector> = const { Cell::new(ptr::null()) };
    /// Null, or the cursors of `CURRENT`. Compiled code keeps the address of this cell.
    pub(super) static CURSORS: Cell<*mut Cursor> = const { Cell::new(ptr::null_mut()) };
    /// The main thread's handle after `OWNER` is gone, where a leak checker can see it.
    static KEPT: Cell<Option<ManuallyDrop<Heap>>> = const { Cell::new(None) };
    static OWNER: Owner = const { Owner(Cell::new(None)) };
}

impl Heap {
    /// A handle to the heap that this thread shares with C.
    ///
    /// Root frames, global roots and pins keep its objects alive, as a `Root` does. Handles are
    /// cheap and their scopes nest, so a callback from C simply asks for one. The heap is freed when
    /// the thread has ended and no handle is left; that of the main thread lasts until the process ends.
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
    let mut own = Some(Heap::from_collector(collector.clone()));
    let _ = OWNER.try_with(|owner| owner.0.set(own.take()));
    if own.is_some() {
        drop_last(Box::into_raw(Box::new(Owner(Cell::new(own)))));
    }
    Heap::from_collector(collector)
}

/// Takes the owner of a heap that was made late in thread exit, after `OWNER` was dropped.
///
/// The destructor of a POSIX key still runs then. Failing that the heap leaks, which is safe.
fn drop_last(_owner: *mut Owner) {
    #[cfg(unix)]
    {
        use crate::thread_exit::LateDestructor;

        unsafe extern "C" fn destructor(owner: *mut core::ffi::c_void) {
            // SAFETY: the key holds only the leaked `Box` from below, and passes it here once.
            drop(unsafe { Box::from_raw(owner.cast::<Owner>()) });
        }
        static LATE: LateDestructor = LateDestructor::new(destructor);
        // SAFETY: this is the leaked `Box`. The key is empty, or this thread would have a heap.
        unsafe { LATE.arm(_owner.cast()) };
    }
}

/// Called when the last handle to a heap is dropped.
fn forget(collector: &Collector) {
    if ptr::eq(CURRENT.get(), collector) {
        CURRENT.set(ptr::null());
        CURSORS.set(ptr::null_mut());
    }
}

pub(super) fn is_main_thread() -> bool {
    #[cfg(target_os = "linux")]
    // SAFETY: both calls only read an id.
    return unsafe { libc::syscall(libc::SYS_gettid) == libc::getpid().into() };
    #[cfg(not(target_os = "linux"))]
    return false;
}
