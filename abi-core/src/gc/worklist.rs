//! The objects that are marked and not yet scanned.

use super::ObjectHeader;
use alloc::vec::Vec;
use core::hint::cold_path;
use core::mem;
use core::ptr::NonNull;

pub(super) type Object = NonNull<ObjectHeader>;

/// How many objects wait between their prefetch and their scan.
const QUEUE: usize = 16;
/// How far below the top of the stack a pop prefetches.
const LOOKAHEAD: usize = 8;
/// A stack up to this deep was pushed a moment ago, as in any balanced tree, and needs no prefetch.
const SHALLOW: usize = 48;

/// The top of a worklist's stack. It is kept apart so that the mark loop can hold it in a register.
#[derive(Clone, Copy)]
pub(super) struct Top(*mut Object);

/// A stack, and before it a short queue for objects that are probably not in cache.
///
/// Depth-first order follows the order of allocation, which is easy to prefetch. Only
/// scattered objects need the delay of the queue.
///
/// Every method takes the one current [`Top`] of this list.
pub(super) struct Worklist<'a> {
    /// Only its capacity is used.
    buffer: &'a mut Vec<Object>,
    bottom: *mut Object,
    end: *mut Object,
    queue: [Option<Object>; QUEUE],
    /// The next place in the queue to fill, which holds the oldest entry if any.
    turn: usize,
    queued: usize,
    /// Whether an object was dropped for lack of memory.
    overflowed: bool,
}

impl<'a> Worklist<'a> {
    pub(super) fn new(buffer: &'a mut Vec<Object>) -> (Self, Top) {
        buffer.clear();
        let bottom = buffer.as_mut_ptr();
        let end = bottom.wrapping_add(buffer.capacity());
        let queue = [None; QUEUE];
        (Self { buffer, bottom, end, queue, turn: 0, queued: 0, overflowed: false }, Top(bottom))
    }

    /// Adds an object to be scanned next.
    #[inline(always)]
    pub(super) fn push_near(&mut self, top: &mut Top, object: Object) {
        if top.0 == self.end {
            *top = self.grow();
            if top.0 == self.end {
                return;
            }
        }
        // SAFETY: the top is below the end of the buffer.
        unsafe {
            top.0.write(object);
            top.0 = top.0.add(1);
        }
    }

    /// Adds an object to be scanned when its prefetch has had time.
    #[inline(always)]
    pub(super) fn push_far(&mut self, top: &mut Top, object: Object) {
        prefetch(object.as_ptr().cast());
        // The first slots are often on the cache line after that of the header.
        prefetch(object.as_ptr().cast::<u8>().wrapping_add(39));
        let oldest = self.queue[self.turn % QUEUE].replace(object);
        self.turn = self.turn.wrapping_add(1);
        match oldest {
            Some(oldest) => self.push_near(top, oldest),
            None => self.queued += 1,
        }
    }

    #[inline(always)]
    pub(super) fn pop(&mut self, top: &mut Top) -> Option<Object> {
        // SAFETY: all between the bottom and the top has been written.
        unsafe {
            let bytes = top.0.addr() - self.bottom.addr();
            if bytes.wrapping_sub(1) >= SHALLOW * size_of::<Object>() {
                cold_path();
                if bytes == 0 {
                    let oldest = self.turn.wrapping_sub(self.queued);
                    self.queued = self.queued.checked_sub(1)?;
                    return self.queue[oldest % QUEUE].take();
                }
                // What a wide object pushed has left the cache again by the time it is popped.
                prefetch(top.0.sub(LOOKAHEAD + 1).read().as_ptr().cast());
            }
            top.0 = top.0.sub(1);
            Some(top.0.read())
        }
    }

    /// Makes room in a full stack, if there is memory, and returns its top.
    #[cold]
    #[inline(never)]
    fn grow(&mut self) -> Top {
        let length = self.buffer.capacity();
        // SAFETY: the stack is full, so every element has been written.
        unsafe { self.buffer.set_len(length) };
        // After one failure, do not ask again for every object of this pass.
        self.overflowed = self.overflowed || self.buffer.try_reserve(1).is_err();
        self.buffer.clear();
        self.bottom = self.buffer.as_mut_ptr();
        self.end = self.bottom.wrapping_add(self.buffer.capacity());
        Top(self.bottom.wrapping_add(length))
    }

    /// Whether an object has been dropped since the last call.
    pub(super) fn take_overflow(&mut self) -> bool {
        mem::take(&mut self.overflowed)
    }
}

/// Starts to load the cache line at `address`, which need not be mapped.
#[inline(always)]
pub(super) fn prefetch(_address: *const u8) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, and every x86-64 has the instruction.
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(_address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch never faults, and changes no state.
    unsafe {
        core::arch::asm!("prfm pldl1keep, [{}]", in(reg) _address, options(nostack, readonly, preserves_flags));
    }
}
