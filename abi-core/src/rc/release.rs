//! Running destructors in bounded stack.

use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::mem::ManuallyDrop;
use core::ptr::NonNull;

/// How deep destructors nest before the next one is queued. Balanced trees stay below it.
const MAX_DEPTH: usize = 64;

type Destructor = unsafe fn(NonNull<u8>);
type Queue = ManuallyDrop<Vec<(NonNull<u8>, Destructor)>>;

// Neither has a destructor of its own, so both work throughout thread exit.
crate::system::lasting_locals! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    /// `Some` while a frame further up is emptying it.
    static QUEUE: RefCell<Option<Queue>> =
        const { RefCell::new(None) };
}

/// Calls `destructor(object)` exactly once on this thread, using bounded stack however many
/// further calls it leads to.
///
/// The call is immediate unless dozens of others are in progress. Then it is queued, and made
/// before the outermost returns, even if another destructor panics. A destructor must return or
/// unwind, and not leave by `longjmp`.
///
/// # Safety
///
/// The call is sound at any time until the outermost `destroy` on this thread returns. So it may
/// not rely on the caller's locals, nor on an object whose destructor is in progress.
#[inline(always)]
pub unsafe fn destroy(object: NonNull<u8>, destructor: unsafe fn(NonNull<u8>)) {
    let depth = DEPTH.get();
    if depth >= MAX_DEPTH {
        // SAFETY: both functions require the same of the same call.
        return unsafe { destroy_deep(object, destructor) };
    }
    DEPTH.with(|cell| cell.set(depth + 1));
    let _restore = RestoreDepth(depth);
    // SAFETY: the call must be sound until the outermost `destroy` returns, and this one is
    // still running.
    unsafe { destructor(object) }
}

struct RestoreDepth(usize);

impl Drop for RestoreDepth {
    #[inline(always)]
    fn drop(&mut self) {
        DEPTH.with(|cell| cell.set(self.0));
    }
}

/// # Safety
///
/// The call is sound at any time until the outermost [`destroy`] on this thread returns.
#[cold]
#[inline(never)]
unsafe fn destroy_deep(object: NonNull<u8>, destructor: Destructor) {
    let queued = QUEUE.with_borrow_mut(|queue| {
        let queue = queue.as_mut()?;
        Some(queue.try_reserve(1).map(|()| queue.push((object, destructor))))
    });
    match queued {
        Some(Ok(())) => {}
        // SAFETY: the `destroy` that led here has not returned, and the call was not queued, so
        // this is the only one. With no memory for the queue, the stack is all there is.
        Some(Err(_)) => unsafe { destructor(object) },
        None => {
            let _drain = Drain::start();
            // SAFETY: the `destroy` that led here has not returned, and with no queue this is
            // the only call.
            unsafe { destructor(object) };
            run_queued();
        }
    }
}

fn run_queued() {
    while let Some((object, destructor)) = QUEUE.with_borrow_mut(|queue| queue.as_mut()?.pop()) {
        // SAFETY: `destroy`'s caller allowed a later call, and the entry has left the queue.
        unsafe { destructor(object) }
    }
}

/// Owns the queue, and finishes it if a destructor panics.
struct Drain {
    _depth: RestoreDepth,
}

impl Drain {
    fn start() -> Self {
        QUEUE.set(Some(ManuallyDrop::new(Vec::new())));
        // Some room to nest again keeps most objects out of the queue.
        Self { _depth: RestoreDepth(DEPTH.replace(MAX_DEPTH / 2)) }
    }
}

impl Drop for Drain {
    fn drop(&mut self) {
        run_queued();
        drop(QUEUE.take().map(ManuallyDrop::into_inner));
    }
}
