//! Finds what is reachable, without recursion.
//!
//! Two loops take turns on one stack. A structure that lies in the order it was built is fastest
//! depth first, in `orderly`. Any other needs many loads in flight at once, as in `scattered`.

mod bonds;
mod older;
mod orderly;
mod pins;
mod scattered;
mod worklist;

use super::error::Error;
use super::frames::{RootStack, for_each_root};
use super::steps::Deadline;
use crate::gc::object::{ObjectHeader, ObjectType};
use crate::gc::space::Space;
use crate::gc::space::directory::Lookup;
use crate::gc::space::large::Colour;
use crate::trace::Tracer;
use alloc::format;
use alloc::vec::Vec;
use core::cell::Cell;
use core::ffi::c_void;
use core::ptr::{self, NonNull};
use worklist::{Object, Top, Worklist};

#[cfg(feature = "std")]
crate::system::lasting_locals! {
    /// The callback of a C trace function takes no context, so it finds the marker here.
    static MARKER: Cell<*mut c_void> = const { Cell::new(ptr::null_mut()) };
}

/// How many objects a loop scans before the other gets a try, or the clock is read.
const TURN: usize = 1024;

/// Hears of an object that is about to be scanned, and says whether it wants those of this type. It
/// hears of each such object once.
pub(crate) trait Note: FnMut(Object, &ObjectType) -> bool {}
impl<F: FnMut(Object, &ObjectType) -> bool> Note for F {}

/// What marking has found, and what it cost.
#[derive(Clone, Copy, Default)]
pub(crate) struct MarkTotals {
    /// The exact size of the marked objects.
    pub(crate) live_bytes: usize,
    /// The slots of roots and of older objects that were read.
    pub(crate) roots: usize,
    /// The slots outside tables that were read in marked objects.
    pub(crate) traced_slots: usize,
}

pub(crate) struct Marker<'a> {
    space: &'a Space,
    chunks: Lookup<'a>,
    work: Worklist<'a>,
    top: Top,
    roots: usize,
    /// An object may be counted twice in these two after an overflow, but `finish` then counts afresh.
    live_bytes: usize,
    traced_slots: usize,
    /// Whether objects have lately led to higher addresses.
    ascending: bool,
    /// What the orderly loop may still spend on short walks.
    credit: usize,
    verify: bool,
    /// With `verify`, the object being scanned. `None` stands for the roots.
    holder: Option<Object>,
    fault: Option<Error>,
    /// Whether some objects were never white.
    is_partial: bool,
    /// Whether a borrowed `RefCell` may be in use.
    guards_may_live: bool,
    /// Whether a partial marking may have missed something.
    in_doubt: bool,
}

impl<'a> Marker<'a> {
    /// Every object in `space` is white.
    pub(crate) fn new(space: &'a Space, stack: &'a mut Vec<Object>, verify: bool) -> Self {
        let (work, top) = Worklist::new(stack);
        Self {
            space,
            chunks: space.small.chunks.lookup(),
            work,
            top,
            roots: 0,
            live_bytes: 0,
            traced_slots: 0,
            ascending: false,
            credit: orderly::FIRST_CREDIT,
            verify,
            holder: None,
            fault: None,
            is_partial: false,
            guards_may_live: false,
            in_doubt: false,
        }
    }

    /// Only the younger objects in `space` are white.
    pub(crate) fn partial(space: &'a Space, stack: &'a mut Vec<Object>, verify: bool) -> Self {
        Self { is_partial: true, ..Self::new(space, stack, verify) }
    }

    /// `None` if a partial marking may have missed something.
    pub(crate) fn outcome(self) -> Result<Option<MarkTotals>, Error> {
        let Self { live_bytes, roots, traced_slots, .. } = self;
        let totals = MarkTotals { live_bytes, roots, traced_slots };
        self.fault.map_or(Ok((!self.in_doubt).then_some(totals)), Err)
    }

    /// As `outcome`, and leaves the objects that are still to be scanned on the stack.
    pub(crate) fn suspend(mut self) -> Result<Option<MarkTotals>, Error> {
        self.in_doubt |= self.work.take_overflow();
        let Self { work, top, live_bytes, roots, traced_slots, fault, in_doubt, .. } = self;
        work.save(top);
        fault.map_or(Ok((!in_doubt).then_some(MarkTotals { live_bytes, roots, traced_slots })), Err)
    }

    /// Scans for a while, and says whether the stack is empty.
    pub(crate) fn drain_until(&mut self, deadline: Deadline, mut note: impl Note) -> bool {
        while self.work.len(self.top) > 0 {
            if !self.verify {
                if !self.drain_orderly(&mut note) {
                    self.drain_scattered(&mut note);
                }
            } else if let Some(object) = self.work.pop(&mut self.top) {
                // SAFETY: only live objects are pushed.
                note(object, unsafe { type_of(object) });
                self.scan(object);
            }
            if deadline.has_passed() {
                break;
            }
        }
        self.work.len(self.top) == 0
    }

    /// Marks what a root holds.
    #[inline(always)]
    pub(crate) fn mark(&mut self, address: *mut u8) {
        self.roots += 1;
        self.follow(address);
    }

    /// Marks what any slot holds, with the debug checks if they are on.
    #[inline(always)]
    fn follow(&mut self, address: *mut u8) {
        if self.verify {
            self.check(address);
        }
        self.top = self.shade(self.chunks, self.top, address);
    }

    /// Marks what the root frames of this thread hold.
    #[inline(never)]
    pub(crate) fn mark_frames(&mut self, stack: &RootStack) -> Result<(), Error> {
        if self.verify {
            return for_each_root(stack, |address| self.mark(address.cast()));
        }
        let (chunks, mut top, mut slots) = (self.chunks, self.top, 0);
        let outcome = for_each_root(stack, |address| {
            top = self.shade(chunks, top, address.cast());
            slots += 1;
        });
        self.top = top;
        self.roots += slots;
        outcome
    }

    /// Marks all that the marked objects lead to.
    pub(crate) fn finish(&mut self) {
        self.drain();
        // With no memory for the stack, the objects that it dropped are found by scanning every
        // marked object again. That would take in the older ones, which may not be at rest.
        if self.is_partial {
            self.in_doubt |= self.work.take_overflow();
        } else if self.work.take_overflow() {
            self.rescan();
            while self.work.take_overflow() {
                self.rescan();
            }
            // Nothing is left to find, so this pass counts each object once.
            self.rescan();
        }
    }

    /// Scans every marked object and what it leads to, and counts from zero.
    #[cold]
    fn rescan(&mut self) {
        (self.live_bytes, self.traced_slots) = (0, 0);
        let space = self.space;
        for object in space.marked() {
            self.scan(object);
            self.drain();
        }
    }

    fn drain(&mut self) {
        self.drain_until(Deadline::NEVER, |_, _| false);
    }

    /// Scans one marked object of any type, with the debug checks if they are on.
    fn scan(&mut self, object: Object) {
        // SAFETY: a marked object is live.
        self.live_bytes = self.live_bytes.wrapping_add(unsafe { size_of(object) });
        self.scan_slots(object);
    }

    #[inline(always)]
    fn scan_slots(&mut self, object: Object) {
        // SAFETY: only allocated objects are scanned.
        let object_type = unsafe { type_of(object) };
        self.holder = Some(object);
        let Some(slots) = object_type.slots() else { return self.call_trace(object, object_type) };
        for &offset in slots {
            // SAFETY: the type says that the object has a slot there.
            self.follow(unsafe { read_slot(object, offset) });
        }
    }

    /// Marks and pushes the object at `address`, which may be any address, if it is ours and white.
    ///
    /// It takes copies of two fields and returns the new top, so that a loop has them in registers.
    #[inline(always)]
    fn shade(&mut self, chunks: Lookup<'a>, top: Top, address: *mut u8) -> Top {
        self.shade_quickly(chunks, top, address).unwrap_or_else(|| self.shade_slowly(top, address))
    }

    /// The common case of `shade`, which calls nothing. With `None`, nothing has changed.
    #[inline(always)]
    fn shade_quickly(&self, chunks: Lookup<'a>, mut top: Top, address: *mut u8) -> Option<Top> {
        let Some(object) = NonNull::new(address.cast()) else { return Some(top) };
        let address = address.addr();
        let chunk = chunks.likely_chunk(address).filter(|_| !self.work.is_full(top))?;
        if chunk.view(address).take_white(address) {
            // SAFETY: the stack is not full.
            unsafe { top.push(object) };
        }
        Some(top)
    }

    #[cold]
    #[inline(never)]
    fn shade_slowly(&mut self, mut top: Top, target: *mut u8) -> Top {
        let address = target.addr();
        let found = match self.chunks.chunk(address) {
            Some(chunk) => {
                NonNull::new(target.cast()).filter(|_| chunk.view(address).take_white(address))
            }
            None => self.space.large.take_white(address),
        };
        if let Some(object) = found {
            self.work.push(&mut top, object);
        }
        top
    }

    #[inline(never)]
    fn call_trace(&mut self, object: NonNull<ObjectHeader>, object_type: &ObjectType) {
        if let Some(record) = object_type.record() {
            // SAFETY: the object is allocated and has this type. It is at rest, but for the content of
            // borrowed cells while `guards_may_live`.
            unsafe { (record.trace)(object, self) };
        } else if let Some(trace) = object_type.trace_fn {
            // Only the shared heap has C's types.
            #[cfg(feature = "std")]
            {
                let outer = MARKER.replace(ptr::from_mut(self).cast());
                let callback = if self.verify { mark_slot } else { mark_slot_quickly };
                // SAFETY: whoever allocated the object vouched for its type. C does not unwind.
                unsafe { trace(object.as_ptr().cast(), callback) };
                MARKER.set(outer);
            }
        }
    }

    /// Notes the first address that lies in the heap and is not an object.
    #[cold]
    #[inline(never)]
    fn check(&mut self, target: *mut u8) {
        let address = target.addr();
        let is_stale = match self.chunks.chunk(address) {
            Some(chunk) => !chunk.slot(address).is_some_and(|slot| slot.is_used()),
            None => self
                .space
                .large
                .get(address)
                .is_some_and(|it| it.colour.get() == Colour::Quarantined),
        };
        if !is_stale || self.fault.is_some() {
            return;
        }
        let holder = self.holder.map_or("a root".into(), |holder| {
            // SAFETY: the holder is a live object.
            format!("an object of type {}", unsafe { type_of(holder) }.name_or_unknown())
        });
        self.fault = Some(Error::Corrupt(format!(
            "{holder} holds {target:p}, which is freed or is not the start of an object; \
             was it in a root at every allocation?"
        )));
    }
}

// SAFETY: while a marker exists, its heap refuses to open a scope and no code of an open one runs. A
// suspended frame can have a `&mut` only into a `RefCell` of an older object, which is left unread.
unsafe impl Tracer for Marker<'_> {
    #[inline(always)]
    unsafe fn visit(&mut self, slot: *const *mut u8) {
        self.traced_slots += 1;
        // SAFETY: `slot` is readable during this call, as `visit` requires.
        self.follow(unsafe { slot.read_unaligned() });
    }

    #[cold]
    fn __may_read_borrowed(&mut self) -> bool {
        self.in_doubt |= self.guards_may_live;
        !self.guards_may_live
    }
}

/// The common case of [`mark_slot`]. It jumps there for the rest, and so needs no frame.
#[cfg(feature = "std")]
unsafe extern "C" fn mark_slot_quickly(slot: *mut *mut c_void) {
    // SAFETY: `MARKER` is null or the marker that `call_trace` lent for this call, and a slot that
    // is not null is readable, as `MarkFn` requires.
    unsafe {
        if let Some(marker) = MARKER.get().cast::<Marker<'_>>().as_mut()
            && !slot.is_null()
            && let Some(top) =
                marker.shade_quickly(marker.chunks, marker.top, slot.read_unaligned().cast())
        {
            marker.top = top;
            marker.traced_slots += 1;
        } else {
            mark_slot(slot);
        }
    }
}

#[cfg(feature = "std")]
#[inline(never)]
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
pub(crate) unsafe fn type_of<'a>(object: NonNull<ObjectHeader>) -> &'a ObjectType {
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
    // SAFETY: the slot lies within an allocated object, as this function requires, and every slot
    // of a table is initialised.
    unsafe { object.byte_add(offset as usize).cast::<*mut u8>().read_unaligned() }
}
