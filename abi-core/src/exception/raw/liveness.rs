//! Tells a handler whose function has returned from one that is still waiting.
//!
//! The stack may have grown back over an abandoned frame, so its address alone proves nothing. The
//! system's unwinder says which function occupies that address now. It only reads the stack, and
//! where it finds no unwind tables the handler has the benefit of the doubt.

use super::Caller;
use super::records::Record;
use core::ffi::{c_int, c_void};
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
    fn _Unwind_FindEnclosingFunction(code: *mut c_void) -> *mut c_void;
}

pub(super) fn is_live(record: &Record, caller: Caller) -> bool {
    if record.is_rust() {
        // Rust always pops.
        return true;
    }
    let on_stack = record.anchor() >= record.pusher.stack_pointer;
    if record.is_below(caller)
        || on_stack && Activation::at(record.anchor()).is_some_and(|found| !found.may_own(record))
    {
        return false;
    }
    // SAFETY: the frame is valid, or else lies in the part of this thread's stack that is in use.
    unsafe { (&raw const (*record.frame.as_ptr()).prev).read_volatile() == record.prev }
}

/// One running call of a function.
struct Activation {
    stack: Range<usize>,
    function: usize,
}

impl Activation {
    /// The call whose part of the stack holds `address`.
    fn at(address: usize) -> Option<Self> {
        let mut search = Search { address, inner: None, found: None };
        // SAFETY: `visit` is given the `Search` that it expects.
        unsafe { _Unwind_Backtrace(visit, (&raw mut search).cast()) };
        search.found
    }

    fn may_own(&self, record: &Record) -> bool {
        self.may_have_called_pusher(record) || self.may_be_pusher(record)
    }

    /// The pusher's part of the stack can only have grown since, with `alloca`.
    fn may_be_pusher(&self, record: &Record) -> bool {
        let site = ptr::without_provenance_mut(record.pusher.return_address);
        self.stack.start <= record.pusher.stack_pointer
            // SAFETY: the address is only looked up in tables.
            && unsafe { _Unwind_FindEnclosingFunction(site) }.addr() == self.function
    }

    /// The owner of a frame may push it through a helper function. The buffer is then not in the
    /// helper's part of the stack, and does not reach out of the owner's.
    fn may_have_called_pusher(&self, record: &Record) -> bool {
        let helper = record.pusher.stack_pointer..self.stack.start;
        let reaches_out =
            self.stack.contains(&record.buffer) && self.stack.end - record.buffer < SMALLEST_BUFFER;
        helper.start <= helper.end && !helper.contains(&record.buffer) && !reaches_out
    }
}

struct Search {
    address: usize,
    /// The stack pointer and the function of the call that was visited last.
    inner: Option<(usize, usize)>,
    found: Option<Activation>,
}

/// Called for each running function, innermost first. Where one's stack starts, the last one's ends.
unsafe extern "C" fn visit(context: *mut c_void, search: *mut c_void) -> c_int {
    const CONTINUE: c_int = 0;
    const STOP: c_int = 5;
    // SAFETY: the unwinder passes a live context, and the `Search` of `Activation::at`.
    let (search, stack_pointer, function) = unsafe {
        (&mut *search.cast::<Search>(), _Unwind_GetCFA(context), _Unwind_GetRegionStart(context))
    };
    if stack_pointer <= search.address {
        search.inner = Some((stack_pointer, function));
        return CONTINUE;
    }
    search.found =
        search.inner.map(|(start, function)| Activation { stack: start..stack_pointer, function });
    STOP
}
