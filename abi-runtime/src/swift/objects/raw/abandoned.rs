//! The memory of an object whose initialiser failed.
//!
//! Swift forgets the object after `swift_deallocPartialClassInstance`, while a C caller may go on to
//! free or release it. To serve both, the runtime takes the memory over, sets the do-not-free flag so
//! that those calls leave it alone, and frees it when the thread next abandons an object, or ends.

use super::HeapObject;
use core::cell::Cell;
use core::ptr::{self, NonNull};

/// Null, or a block from `allocate` that nothing else frees.
struct Latest(Cell<*mut HeapObject>);

impl Drop for Latest {
    fn drop(&mut self) {
        // SAFETY: `free` takes null or a block of the C allocator, and this is the block's one owner.
        unsafe { libc::free(self.0.get().cast()) }
    }
}

thread_local! {
    static LATEST: Latest = const { Latest(Cell::new(ptr::null_mut())) };
}

/// Takes over the memory of a heap object. Late in the thread's exit, it stays with the caller.
///
/// # Safety
///
/// The header is intact. Unless it has the do-not-free flag, the object came from `allocate`.
pub(super) unsafe fn abandon(object: NonNull<HeapObject>) {
    // SAFETY: a reference needs an intact header, which this function requires.
    let count = &unsafe { object.as_ref() }.refcount;
    if count.may_free() {
        _ = LATEST.try_with(|latest| {
            count.forbid_freeing();
            drop(Latest(Cell::new(latest.0.replace(object.as_ptr()))));
        });
    }
}

/// Gives the memory back to a caller that frees it whatever its flag says.
pub(super) fn reclaim(object: *mut HeapObject) {
    _ = LATEST.try_with(|latest| {
        if latest.0.get() == object {
            latest.0.set(ptr::null_mut());
        }
    });
}
