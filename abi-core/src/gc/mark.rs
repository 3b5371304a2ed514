//! Finds what is reachable, without recursion.

use super::chunk::BlockView;
use super::class::BLOCK_SIZE;
use super::collector::Space;
use super::directory::Lookup;
use super::large::State;
use super::worklist::{Object, Top, Worklist, prefetch};
use super::{Error, ObjectHeader, ObjectType};
use crate::trace::Tracer;
use alloc::format;
use alloc::vec::Vec;
use core::cell::Cell;
use core::ffi::c_void;
use core::hint::cold_path;
use core::ptr::{self, NonNull};

/// How far ahead of an orderly walk memory is prefetched.
const STRIDE: usize = 4096;
/// A tree leaves its block now and then. More jumps in a row than this mean a scattered graph, which
/// gains more from the prefetch queue than from depth-first order.
const ORDERLY_JUMPS: usize = 4;

std::thread_local! {
    /// The callback of a C trace function takes no context, so it finds the marker here.
    static MARKER: Cell<*mut c_void> = const { Cell::new(ptr::null_mut()) };
}

pub(super) struct Marker<'a> {
    hot: Hot<'a>,
    shader: Shader<'a>,
    live_bytes: usize,
    traced_slots: usize,
}

/// What changes with nearly every pointer. The mark loop works on a copy, which stays in registers.
#[derive(Clone, Copy)]
struct Hot<'a> {
    top: Top,
    /// The start of the block that the last pointer led to, and its bitmap. Most lead there again.
    block_start: usize,
    block: BlockView<'a>,
    /// How many pointers in a row have each led to another block.
    jumps: usize,
}

/// Turns white objects into work.
struct Shader<'a> {
    space: &'a Space,
    chunks: Lookup<'a>,
    work: Worklist<'a>,
    verify: bool,
    /// The object being scanned, for messages. `None` stands for the roots.
    holder: Option<NonNull<ObjectHeader>>,
    fault: Option<Error>,
}

impl<'a> Shader<'a> {
    /// Marks the object at `address`, which may be any address at all, if it is ours and white.
    #[inline(always)]
    fn shade(&mut self, hot: &mut Hot<'a>, address: *mut u8, verify: bool) {
        let Some(object) = NonNull::new(address.cast()) else { return };
        let offset = address.addr().wrapping_sub(hot.block_start);
        if offset < BLOCK_SIZE {
            hot.jumps = 0;
            if hot.block.take_white(offset) {
                // The walk runs up or down through memory, as the structure was built.
                prefetch(address.wrapping_add(STRIDE));
                prefetch(address.wrapping_sub(STRIDE));
                return self.work.push_near(&mut hot.top, object);
            }
        } else if let Some(chunk) = self.chunks.chunk(address.addr()) {
            let offset = address.addr() % BLOCK_SIZE;
            (hot.block_start, hot.block) = (address.addr() - offset, chunk.view(address.addr()));
            hot.jumps = hot.jumps.wrapping_add(1);
            if hot.block.take_white(offset) {
                if hot.jumps > ORDERLY_JUMPS {
                    return self.work.push_far(&mut hot.top, object);
                }
                prefetch(address);
                return self.work.push_near(&mut hot.top, object);
            }
        } else {
            hot.top = self.shade_large(hot.top, object);
            return;
        }
        if verify {
            self.check_small(object);
        }
    }

    #[cold]
    #[inline(never)]
    fn shade_large(&mut self, mut top: Top, object: NonNull<ObjectHeader>) -> Top {
        let Some(large) = self.space.large.get(object.addr().get()) else { return top };
        match large.state.get() {
            State::White => {
                large.state.set(State::Black);
                self.work.push_far(&mut top, large.object);
            }
            State::Held if self.verify => self.report(object),
            State::Held | State::Black => {}
        }
        top
    }

    #[cold]
    #[inline(never)]
    fn check_small(&mut self, object: NonNull<ObjectHeader>) {
        let address = object.addr().get();
        if self
            .chunks
            .chunk(address)
            .is_some_and(|chunk| !chunk.slot(address).is_some_and(|slot| slot.is_used()))
        {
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
}

impl<'a> Marker<'a> {
    /// Every object in `space` is white.
    pub(super) fn new(
        space: &'a Space,
        stack: &'a mut Vec<NonNull<ObjectHeader>>,
        verify: bool,
    ) -> Self {
        let (work, top) = Worklist::new(stack);
        let chunks = space.small.chunks.lookup();
        Self {
            // No object lies in the first block of the address space.
            hot: Hot { top, block_start: 0, block: space.small.no_block(), jumps: 0 },
            shader: Shader { space, chunks, work, verify, holder: None, fault: None },
            live_bytes: 0,
            traced_slots: 0,
        }
    }

    /// The live bytes, and how many roots and slots outside tables were read.
    pub(super) fn outcome(self) -> Result<(usize, usize), Error> {
        self.shader.fault.map_or(Ok((self.live_bytes, self.traced_slots)), Err)
    }

    /// Marks what a root or a slot outside any table holds.
    #[inline(always)]
    pub(super) fn mark(&mut self, address: *mut u8) {
        self.traced_slots += 1;
        self.shader.shade(&mut self.hot, address, self.shader.verify);
    }

    /// Marks all that the marked objects lead to.
    pub(super) fn finish(&mut self) {
        self.drain();
        // With no memory for the stack, the objects that it dropped are found by scanning every
        // marked object again.
        while self.shader.work.take_overflow() {
            let space = self.shader.space;
            for object in space.marked() {
                // The queue is empty, so it has room.
                self.shader.work.push_far(&mut self.hot.top, object);
                self.drain();
            }
            // SAFETY: a marked object is live.
            self.live_bytes = space.marked().map(|object| unsafe { size_of(object) }).sum();
        }
    }

    #[inline(never)]
    fn drain(&mut self) {
        let mut next = self.shader.work.pop(&mut self.hot.top);
        while let Some(object) = next {
            // SAFETY: only live objects are pushed.
            let object_type = unsafe { type_of(object) };
            self.shader.holder = Some(object);
            next = match object_type.slots() {
                Some(slots) if self.shader.verify => self.scan_checked(object, slots),
                Some(&[a]) => self.scan_run(object, [a]),
                Some(&[a, b]) => self.scan_run(object, [a, b]),
                Some(&[a, b, c]) => self.scan_run(object, [a, b, c]),
                Some(slots) => self.scan_run(object, slots),
                None => {
                    self.call_trace(object, object_type);
                    self.count_and_pop(object)
                }
            };
        }
    }

    /// Scans `object`, whose table this is, and those that follow while their tables fit a `T`.
    /// Returns the first that does not.
    ///
    /// With an array for `T`, the loop over the slots unrolls and the offsets stay in registers.
    #[inline(never)]
    fn scan_run<T>(&mut self, mut object: Object, mut slots: T) -> Option<Object>
    where
        T: AsRef<[u32]> + TryFrom<&'a [u32]>,
    {
        let (mut hot, mut live_bytes) = (self.hot, self.live_bytes);
        // SAFETY: only live objects are pushed.
        let mut recent_type = unsafe { type_of(object) };
        let next = 'run: loop {
            for &offset in slots.as_ref() {
                // SAFETY: the type says that the object has a slot there.
                self.shader.shade(&mut hot, unsafe { read_slot(object, offset) }, false);
            }
            loop {
                // An object may be counted twice after an overflow, but `finish` then counts afresh.
                // SAFETY: as above.
                live_bytes = live_bytes.wrapping_add(unsafe { size_of(object) });
                let Some(next) = self.shader.work.pop(&mut hot.top) else { break 'run None };
                object = next;
                // SAFETY: as above.
                let object_type = unsafe { type_of(object) };
                // Neighbours tend to share a type. Predicting that saves three loads.
                if ptr::eq(object_type, recent_type) {
                    break;
                }
                cold_path();
                let Some(table) = object_type.slots() else { break 'run Some(object) };
                if !table.is_empty() {
                    // A slice would fit every table, but short ones are faster in their own loop.
                    let alike = table.len().min(4) == slots.as_ref().len().min(4);
                    let Some(table) = table.try_into().ok().filter(|_| alike) else {
                        break 'run Some(object);
                    };
                    (recent_type, slots) = (object_type, table);
                    break;
                }
            }
        };
        (self.hot, self.live_bytes) = (hot, live_bytes);
        next
    }

    /// Scans one object with the debug checks, and returns the next.
    #[inline(never)]
    fn scan_checked(&mut self, object: Object, slots: &[u32]) -> Option<Object> {
        for &offset in slots {
            // SAFETY: the type says that the object has a slot there.
            self.shader.shade(&mut self.hot, unsafe { read_slot(object, offset) }, true);
        }
        self.count_and_pop(object)
    }

    #[inline(always)]
    fn count_and_pop(&mut self, scanned: Object) -> Option<Object> {
        // SAFETY: only live objects are scanned.
        self.live_bytes = self.live_bytes.wrapping_add(unsafe { size_of(scanned) });
        self.shader.work.pop(&mut self.hot.top)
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
        let space = self.shader.space;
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

/// # Safety
///
/// The object is allocated, and has a slot at `offset`.
#[inline(always)]
unsafe fn read_slot(object: Object, offset: u32) -> *mut u8 {
    // SAFETY: the caller's promise.
    unsafe { object.byte_add(offset as usize).cast::<*mut u8>().read_unaligned() }
}
