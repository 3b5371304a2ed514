//! Finds what is reachable, with an explicit stack.

use super::collector::Space;
use super::directory::Lookup;
use super::large::State;
use super::{Error, ObjectHeader, ObjectType};
use crate::trace::Tracer;
use alloc::format;
use alloc::vec::Vec;
use core::cell::Cell;
use core::ffi::c_void;
use core::hint::cold_path;
use core::mem;
use core::ptr::{self, NonNull};

/// How many objects wait between their prefetch and their scan.
const QUEUE: usize = 16;

std::thread_local! {
    /// The callback of a C trace function takes no context, so it finds the marker here.
    static MARKER: Cell<*mut c_void> = const { Cell::new(ptr::null_mut()) };
}

pub(super) struct Marker<'a> {
    space: &'a Space,
    chunks: Lookup<'a>,
    /// Objects that are marked and not yet scanned.
    stack: &'a mut Vec<NonNull<ObjectHeader>>,
    /// Whether an object was marked that the stack had no room for.
    overflowed: bool,
    verify: bool,
    /// The object being scanned, for messages. `None` stands for the roots.
    holder: Option<NonNull<ObjectHeader>>,
    pub(super) fault: Option<Error>,
    pub(super) live_bytes: usize,
    /// The roots and the slots that trace functions showed.
    pub(super) traced_slots: usize,
}

impl<'a> Marker<'a> {
    /// Every object in `space` is white.
    pub(super) fn new(
        space: &'a Space,
        stack: &'a mut Vec<NonNull<ObjectHeader>>,
        verify: bool,
    ) -> Self {
        stack.clear();
        Self {
            space,
            chunks: space.small.chunks.lookup(),
            stack,
            overflowed: false,
            verify,
            holder: None,
            fault: None,
            live_bytes: 0,
            traced_slots: 0,
        }
    }

    /// Marks what a root or a slot outside any table holds, which may be any address at all.
    #[inline(always)]
    pub(super) fn mark(&mut self, address: *mut u8) {
        self.traced_slots += 1;
        if let Some(object) = self.shade(self.chunks, address) {
            self.push(object);
        }
    }

    /// Marks the object at `address`, and returns it if it is ours and was white.
    #[inline(always)]
    fn shade(&mut self, chunks: Lookup<'a>, address: *mut u8) -> Option<NonNull<ObjectHeader>> {
        let object = NonNull::new(address)?.cast();
        let Some(chunk) = chunks.chunk(address.addr()) else {
            return self.shade_large(object);
        };
        let slot = chunk.slot(address.addr());
        if let Some(slot) = slot
            && slot.white().get() & slot.bit != 0
        {
            slot.white().update(|white| white ^ slot.bit);
            return Some(object);
        }
        if self.verify {
            self.check_small(object);
        }
        None
    }

    #[cold]
    #[inline(never)]
    fn shade_large(&mut self, object: NonNull<ObjectHeader>) -> Option<NonNull<ObjectHeader>> {
        let large = self.space.large.get(object.addr().get())?;
        match large.state.get() {
            State::White => {
                large.state.set(State::Black);
                return Some(large.object);
            }
            State::Held if self.verify => self.report(object),
            State::Held | State::Black => {}
        }
        None
    }

    #[cold]
    #[inline(never)]
    fn check_small(&mut self, object: NonNull<ObjectHeader>) {
        if !self.space.slot(object.addr().get()).is_some_and(|slot| slot.is_used()) {
            self.report(object);
        }
    }

    fn report(&mut self, target: NonNull<ObjectHeader>) {
        let holder = self.holder.map_or("a root".into(), |holder| {
            // SAFETY: the holder is a live object.
            format!("an object of type {}", unsafe { type_of(holder) }.name_or_unknown())
        });
        self.fault.get_or_insert(Error::Corrupt(format!(
            "{holder} holds {target:p}, which is freed or is not the start of an object; \
             was it in a root at every allocation?"
        )));
    }

    #[inline(always)]
    fn push(&mut self, object: NonNull<ObjectHeader>) {
        if self.stack.len() < self.stack.capacity() {
            self.stack.push(object);
        } else {
            self.grow_and_push(object);
        }
    }

    #[cold]
    #[inline(never)]
    fn grow_and_push(&mut self, object: NonNull<ObjectHeader>) {
        // After one failure, do not ask again for every object of this pass.
        self.overflowed = self.overflowed || self.stack.try_reserve(1).is_err();
        if !self.overflowed {
            self.stack.push(object);
        }
    }

    /// Marks all that the marked objects lead to.
    pub(super) fn finish(&mut self) {
        self.drain();
        // With no memory for the stack, the objects that it dropped are found by scanning every
        // marked object again.
        while mem::take(&mut self.overflowed) {
            let space = self.space;
            for object in space.marked() {
                self.scan(self.chunks, object);
                self.drain();
            }
            // SAFETY: a marked object is live.
            self.live_bytes = space.marked().map(|object| unsafe { size_of(object) }).sum();
        }
    }

    #[inline(never)]
    fn drain(&mut self) {
        let chunks = self.chunks;
        let mut queue = [NonNull::dangling(); QUEUE];
        let (mut head, mut tail, mut live_bytes) = (0_usize, 0_usize, 0);
        loop {
            while tail.wrapping_sub(head) < QUEUE
                && let Some(object) = self.stack.pop()
            {
                prefetch(object);
                queue[tail % QUEUE] = object;
                tail = tail.wrapping_add(1);
            }
            if head == tail {
                break;
            }
            let object = queue[head % QUEUE];
            head = head.wrapping_add(1);
            // SAFETY: only live objects are pushed.
            live_bytes += unsafe { size_of(object) };
            self.scan(chunks, object);
        }
        self.live_bytes += live_bytes;
    }

    /// Marks what a live object holds.
    #[inline(always)]
    fn scan(&mut self, chunks: Lookup<'a>, object: NonNull<ObjectHeader>) {
        self.holder = Some(object);
        // SAFETY: the object is live.
        let object_type = unsafe { type_of(object) };
        let Some(slots) = object_type.slots() else {
            return self.call_trace(object, object_type);
        };
        for &offset in slots {
            // SAFETY: the type says that the object has a slot there.
            let address =
                unsafe { object.byte_add(offset as usize).cast::<*mut u8>().read_unaligned() };
            if let Some(child) = self.shade(chunks, address) {
                self.push(child);
            }
        }
    }

    #[inline(never)]
    fn call_trace(&mut self, object: NonNull<ObjectHeader>, object_type: &ObjectType) {
        if let Some(record) = object_type.record() {
            // SAFETY: the object is live and has this type. No scope is open, so it is at rest.
            unsafe { (record.trace)(object, self) };
        } else if let Some(trace) = object_type.trace_fn {
            let outer = MARKER.replace(ptr::from_mut(self).cast());
            // SAFETY: whoever allocated the object vouched for its type. C does not unwind.
            unsafe { trace(object.as_ptr().cast(), mark_slot) };
            MARKER.set(outer);
        }
    }

    /// Marks the objects that are still white and have the pin bit.
    ///
    /// Clients set that bit without a call, so this must read one word of every dead object. The
    /// loads do not depend on each other, and start with the blocks most likely to be in cache.
    pub(super) fn mark_pinned(&mut self) {
        // SAFETY: a white object has not been freed yet.
        let flags = |object: NonNull<ObjectHeader>| unsafe { object.as_ref() }.gc_flags;
        let is_pinned = |object: &NonNull<ObjectHeader>| flags(*object) & ObjectHeader::PINNED != 0;
        let space = self.space;
        for (block, white) in space.small.blocks() {
            let size = block.class.get().slot_size();
            for (word, white) in white.iter().enumerate().rev() {
                let bits = white.get();
                let all = if bits & bits.wrapping_add(1) == 0 {
                    let start = block.start_of_word(word);
                    (0..bits.trailing_ones() as usize).rev().fold(0, |all, slot| {
                        // SAFETY: the first slots of the word are all white objects.
                        all | flags(
                            unsafe { NonNull::new_unchecked(start.add(slot * size)) }.cast(),
                        )
                    })
                } else {
                    block.objects(word, bits).fold(0, |all, object| all | flags(object))
                };
                if all & ObjectHeader::PINNED != 0 {
                    cold_path();
                    let pinned = block.objects(word, bits).filter(is_pinned);
                    pinned.for_each(|object| self.mark(object.as_ptr().cast()));
                }
            }
        }
        let large = space.large.iter(State::White).map(|large| large.object);
        large.filter(is_pinned).for_each(|object| self.mark(object.as_ptr().cast()));
    }
}

// SAFETY: a marker exists only while its heap has no open scope and refuses to open one.
unsafe impl Tracer for Marker<'_> {
    #[inline(always)]
    unsafe fn visit(&mut self, slot: *const *mut u8) {
        // SAFETY: the caller promises that the slot is readable.
        self.mark(unsafe { slot.read_unaligned() });
    }
}

unsafe extern "C" fn mark_slot(slot: *mut *mut c_void) {
    let marker = MARKER.get().cast::<Marker<'_>>();
    assert!(!marker.is_null(), "mark_ref was called after its trace function had returned");
    if !slot.is_null() {
        // SAFETY: `call_trace` lent its marker for this call, and the slot is the object's.
        unsafe { (*marker).visit(slot.cast()) }
    }
}

/// # Safety
///
/// The object is allocated.
#[inline(always)]
pub(super) unsafe fn type_of<'a>(object: NonNull<ObjectHeader>) -> &'a ObjectType {
    // SAFETY: an allocated object has a header, and a type that outlives it.
    unsafe { &*object.as_ref().r#type }
}

/// # Safety
///
/// The object is allocated.
#[inline(always)]
unsafe fn size_of(object: NonNull<ObjectHeader>) -> usize {
    // SAFETY: an allocated object has a header.
    unsafe { object.as_ref() }.size_bytes as usize
}

/// Asks for the header and the first words of the payload, which often straddle two cache lines.
#[inline(always)]
fn prefetch(object: NonNull<ObjectHeader>) {
    for _address in [object.as_ptr().cast::<i8>(), object.as_ptr().cast::<i8>().wrapping_add(39)] {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: a prefetch never faults, and every x86-64 has the instruction.
        unsafe {
            use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            _mm_prefetch::<_MM_HINT_T0>(_address);
        }
        #[cfg(target_arch = "aarch64")]
        // SAFETY: a prefetch never faults, and changes no state.
        unsafe {
            core::arch::asm!("prfm pldl1keep, [{}]", in(reg) _address, options(nostack, readonly, preserves_flags));
        }
    }
}
