//! Stack for destructors, however deep they nest.
//!
//! They cannot be queued: Swift's optimiser assumes that a last release has finished destroying when
//! it returns, and puts objects on the stack on the strength of that.

use core::cell::Cell;
use core::mem::MaybeUninit;
use core::ptr;

/// So many destructors nest without a look at the stack. Balanced trees stay below it.
const UNCHECKED_DEPTH: usize = 64;
/// The stack that each deeper destructor has for itself.
const RESERVE: usize = 1 << 20;
const SEGMENT: usize = 8 << 20;

// Neither has a destructor of its own, so both work throughout thread exit.
thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    static THREAD_STACK_SIZE: usize = thread_stack_size();
}

/// Calls `destructor` now, on a new segment of stack if the current one is running out.
#[inline(always)]
pub(super) fn with_room(destructor: impl FnOnce()) {
    let depth = DEPTH.get();
    DEPTH.with(|cell| cell.set(depth + 1));
    if depth < UNCHECKED_DEPTH || has_room(depth) {
        destructor();
    } else {
        on_new_segment(destructor);
    }
    DEPTH.with(|cell| cell.set(depth));
}

#[inline(never)]
fn has_room(depth: usize) -> bool {
    // stacker measures from the end of the thread's stack. More than all of that is left only on
    // some coroutine's, whose end nobody knows. The first check leaves it for a segment.
    stacker::remaining_stack().is_some_and(|left| {
        left >= RESERVE && (depth > UNCHECKED_DEPTH || THREAD_STACK_SIZE.with(|&all| left <= all))
    })
}

/// Apart, so that its locals are not in the frame of every destructor.
#[cold]
#[inline(never)]
fn on_new_segment(destructor: impl FnOnce()) {
    stacker::grow(SEGMENT, destructor);
}

/// 0 if the C library cannot tell.
fn thread_stack_size() -> usize {
    let (mut attributes, mut start, mut size) = (MaybeUninit::uninit(), ptr::null_mut(), 0);
    // SAFETY: the attributes are read and destroyed only if `pthread_getattr_np` initialised them.
    unsafe {
        if libc::pthread_getattr_np(libc::pthread_self(), attributes.as_mut_ptr()) == 0 {
            libc::pthread_attr_getstack(attributes.as_ptr(), &mut start, &mut size);
            libc::pthread_attr_destroy(attributes.as_mut_ptr());
        }
    }
    size
}
