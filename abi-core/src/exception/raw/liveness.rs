//! Tells a handler whose function has returned from one that may still be waiting.
//!
//! The stack may have grown back over an abandoned frame, so its address alone proves nothing. Each
//! test here finds something that cannot be true of a live handler. Where none does, as where there
//! are no unwind tables, the handler counts as live.

use super::Caller;
use super::records::Record;
use super::unwind_table::{StackEnd, UnwindTable};
use core::ffi::{c_int, c_void};
use core::mem::MaybeUninit;
use core::ops::Range;
use core::ptr;

/// The least that a jump buffer takes up: the size of `jmp_buf` on x86-64.
const SMALLEST_BUFFER: usize = 200;

type Visit = unsafe extern "C" fn(context: *mut c_void, search: *mut c_void) -> c_int;

// The standard library links the unwinder, with `panic = "abort"` too.
unsafe extern "C" {
    fn _Unwind_Backtrace(visit: Visit, search: *mut c_void) -> c_int;
    fn _Unwind_GetCFA(context: *mut c_void) -> usize;
    fn _Unwind_GetRegionStart(context: *mut c_void) -> usize;
}

pub(super) fn is_live(record: &Record, caller: Caller) -> bool {
    if record.is_rust() {
        // Rust always pops.
        return true;
    }
    if record.is_below(caller) && !is_interrupted(record) || has_lost_its_place(record) {
        return false;
    }
    // SAFETY: a pushed frame is valid unless its function has returned, and it then lies in this
    // thread's stack. The read is volatile since that memory may now be another function's.
    unsafe { (&raw const (*record.frame.as_ptr()).prev).read_volatile() == record.prev }
}

/// Whether a signal handler is running on a stack of its own, which the record is not in. The
/// order of addresses on two stacks means nothing.
fn is_interrupted(record: &Record) -> bool {
    let mut stack = MaybeUninit::<libc::stack_t>::zeroed();
    // SAFETY: with no new stack the call only writes `stack`, for which zeroes are valid too.
    let stack = unsafe {
        libc::sigaltstack(ptr::null(), stack.as_mut_ptr());
        stack.assume_init()
    };
    stack.ss_flags & libc::SS_ONSTACK != 0
        && record.pusher.stack_pointer.wrapping_sub(stack.ss_sp.addr()) >= stack.ss_size
}

/// Whether the handler's place on the stack is now part of another call than at the push.
fn has_lost_its_place(record: &Record) -> bool {
    let place = record.anchor();
    if place < record.pusher.stack_pointer {
        return false;
    }
    let Some(occupant) = RunningCall::at(place) else { return false };
    let splits_the_buffer = occupant.stack.contains(&record.buffer)
        && occupant.stack.end - record.buffer < SMALLEST_BUFFER;
    splits_the_buffer || has_replaced_the_pusher(&occupant, place, record.pusher) == Some(true)
}

/// `None` unless the tables show that `place` was the pusher's own. A helper function may push its
/// caller's frame, and the helper's return says nothing about that caller.
fn has_replaced_the_pusher(occupant: &RunningCall, place: usize, pusher: Caller) -> Option<bool> {
    // SAFETY: if the pusher's code was unloaded, it has no table. Otherwise it stays loaded during a
    // throw, as `Chain::push` requires.
    let table = unsafe { UnwindTable::of(pusher.call_site()) }?;
    let is_same_code = occupant.code == table.start();
    if is_same_code && occupant.stack.start == pusher.stack_pointer {
        return Some(false);
    }
    let end = match table.stack_end_at(pusher.call_site()) {
        StackEnd::AboveStackPointer(distance) => pusher.stack_pointer + distance,
        StackEnd::AboveFramePointer(distance) => pusher.least_frame_pointer() + distance,
        StackEnd::Unknown => return None,
    };
    if place >= end {
        return None;
    }
    // A call's part of the stack may start elsewhere later, but it always ends in the same place.
    if end % Caller::FRAME_POINTER_PERIOD != occupant.stack.end % Caller::FRAME_POINTER_PERIOD {
        return Some(true);
    }
    if is_same_code {
        return Some(false);
    }
    // SAFETY: the occupant's code is running on this thread, so it is loaded.
    Some(!unsafe { UnwindTable::of(occupant.code) }?.may_share_a_call_with(&table))
}

/// A call of a function that has not returned.
struct RunningCall {
    stack: Range<usize>,
    /// The start of the function, or of the part of it that the call is in.
    code: usize,
}

impl RunningCall {
    /// The call whose part of the stack holds `address`.
    fn at(address: usize) -> Option<Self> {
        let mut search = Search { address, inner: None, found: None };
        // SAFETY: `visit` is given the `Search` that it expects.
        unsafe { _Unwind_Backtrace(visit, (&raw mut search).cast()) };
        search.found
    }
}

struct Search {
    address: usize,
    /// The stack pointer and the code of the call that was visited last.
    inner: Option<(usize, usize)>,
    found: Option<RunningCall>,
}

/// Called for each running function, innermost first. Where one's stack starts, the last one's ends.
unsafe extern "C" fn visit(context: *mut c_void, search: *mut c_void) -> c_int {
    const CONTINUE: c_int = 0;
    const STOP: c_int = 5;
    // SAFETY: the unwinder passes a live context, and the `Search` of `RunningCall::at`.
    let (search, stack_pointer, code) = unsafe {
        (&mut *search.cast::<Search>(), _Unwind_GetCFA(context), _Unwind_GetRegionStart(context))
    };
    if stack_pointer <= search.address {
        search.inner = Some((stack_pointer, code));
        return CONTINUE;
    }
    search.found =
        search.inner.map(|(start, code)| RunningCall { stack: start..stack_pointer, code });
    STOP
}
