//! The thread's shared heap as compiled code sees it: untyped objects, root frames, global roots.
//!
//! This is the layer to build a language runtime on. It works on the heap of
//! [`Heap::shared`], which also has the statistics and the settings.
//!
//! ```
//! use abi_core::Heap;
//! use abi_core::gc::{ObjectType, raw};
//!
//! // A header of 24 bytes, then one slot.
//! static LINK: ObjectType = ObjectType::with_slots(c"Link", Some(32), &[24]);
//!
//! // SAFETY: the table lies within the payload, and `first` is a root at the second allocation.
//! unsafe {
//!     let first = raw::alloc(&LINK, 8)?;
//!     raw::with_roots(&mut [first.as_ptr().cast()], || {
//!         raw::alloc(&LINK, 8)?;
//!         raw::collect()
//!     })?;
//! }
//! assert_eq!(Heap::shared().stats().objects, 1);
//! # Ok::<(), raw::Error>(())
//! ```

mod barrier;
pub mod calls;
#[cfg_attr(
    not(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64"))),
    expect(dead_code, reason = "only jumps use checkpoints")
)]
pub(crate) mod shadow;
mod shared;

use super::collect::collector::{Collector, allocate_listed, write_header};
use super::object::HEADER_SIZE;
use super::space::class::{Class, MAX_SLOT, MIN_SLOT};
use super::{AllocError, Heap, ObjectHeader, ObjectType};
use alloc::format;
use core::ffi::c_void;
use core::ptr::NonNull;
use core::time::Duration;
use shadow::SHADOW;
use std::panic::resume_unwind;

pub use super::collect::error::Error;
pub use super::collect::frames::{RootFrame, RootStack};
pub use super::space::cursor::Cursor;
pub use barrier::{use_declarations, write_barrier};

const MAX_SHORT_PAYLOAD: u64 = 2 * MIN_SLOT as u64;
const MAX_PAYLOAD: u64 = (MAX_SLOT - HEADER_SIZE) as u64;

/// How many cursors [`cursors`] leads to.
pub const CURSOR_COUNT: u32 = 9;

/// Where this thread keeps the address of its cursors, for code that inlines allocation.
///
/// The place is valid until the thread ends. It holds null or an array of [`CURSOR_COUNT`] cursors,
/// and must be read again for each object. Cursor `i` has slots for a payload of `8 * (i + 1)` bytes.
/// It may stay null for good, as under AddressSanitizer, so there must be a path that calls [`alloc()`].
/// Whoever takes a slot does what [`alloc_fast`] does before anything else uses the heap: it writes
/// the header and zeroes the payload, for a type that is not from Rust and is aligned to at most 8.
#[inline]
#[must_use]
pub fn cursors() -> NonNull<*mut Cursor> {
    shared::CURSORS.with(|cursors| NonNull::from(cursors).cast())
}

/// The common case of [`alloc()`], small enough to inline into an entry point. It never collects.
///
/// `None` means only that `alloc` must be called.
///
/// # Safety
///
/// As for [`alloc()`].
#[inline(always)]
#[must_use]
pub unsafe fn alloc_fast(object_type: &ObjectType, payload: u64) -> Option<NonNull<ObjectHeader>> {
    // SAFETY: nothing here drops a heap.
    let heap = unsafe { shared::current() }?;
    if !is_plain(object_type) {
        return None;
    }
    match payload {
        1..=MAX_SHORT_PAYLOAD => {
            let cursor = heap.cursor(Class::of_short_payload(payload as usize));
            let (last, slot) = (cursor.slot_size() - MIN_SLOT, cursor.take()?);
            // SAFETY: the slot is fresh, and both runs lie within it. They may reach back into the
            // header, so that comes last.
            unsafe {
                // Two runs of fixed length cover each of these sizes, with no call and no branch.
                slot.add(last.min(HEADER_SIZE)).write_bytes(0, MIN_SLOT);
                slot.add(last).write_bytes(0, MIN_SLOT);
                Some(write_header(slot, object_type, HEADER_SIZE + payload as usize, 0))
            }
        }
        ..=MAX_PAYLOAD => {
            let size = HEADER_SIZE + payload as usize;
            let slot = heap.cursor(Class::of(size, 8)?).take()?;
            // SAFETY: the slot is fresh, and has at least this size.
            Some(unsafe {
                zero_payload(write_header(slot, object_type, size, 0), payload as usize)
            })
        }
        _ => None,
    }
}

/// The next most common case: the cursor is empty, and nothing but its refill is needed.
///
/// # Safety
///
/// As for [`alloc()`].
#[inline(always)]
unsafe fn alloc_after_refill(
    object_type: &ObjectType,
    payload: u64,
) -> Option<NonNull<ObjectHeader>> {
    // SAFETY: nothing here drops a heap.
    let heap = unsafe { shared::current() }?;
    let is_busy = heap.due.get() || heap.collecting.get() || heap.is_stressed();
    if is_busy || !is_plain(object_type) || payload > MAX_PAYLOAD {
        return None;
    }
    heap.ready_cursor(Class::of(HEADER_SIZE + payload as usize, 8)?).ok()?;
    // SAFETY: `alloc_fast` needs a type that stays valid and correct, as this function requires.
    unsafe { alloc_fast(object_type, payload) }
}

/// Whether an object of this type needs only a slot of its size, and zeroes.
#[inline(always)]
fn is_plain(object_type: &ObjectType) -> bool {
    object_type.align_bytes <= 8 && object_type.flags & ObjectType::RUST == 0
}

/// # Safety
///
/// The object is fresh, and has this payload.
#[inline(never)]
unsafe fn zero_payload(object: NonNull<ObjectHeader>, payload: usize) -> NonNull<ObjectHeader> {
    // SAFETY: the payload follows the header.
    unsafe { object.add(1).cast::<u8>().write_bytes(0, payload) };
    object
}

/// Allocates an object with `payload` zeroed bytes after its header.
///
/// It collects first if that is due, and again before it gives up, unless a scope is open.
///
/// # Errors
///
/// If there is no memory; if a destructor or trace function is the caller; if the alignment is no
/// power of two; if the type is a Rust type that cannot start as all zeroes, or that needs a longer
/// payload; or if a [check](super::Checks) fails.
///
/// # Panics
///
/// If a destructor or trace function does.
///
/// # Safety
///
/// - `object_type` stays valid and unchanged for as long as the object is allocated. Its slots lie
///   within the object, and its trace function is correct from the moment the payload is zero.
/// - Any object that the caller uses afterwards is reachable from a root.
#[inline]
pub unsafe fn alloc(
    object_type: &ObjectType,
    payload: u64,
) -> Result<NonNull<ObjectHeader>, Error> {
    // SAFETY: the callee needs a type that stays valid and correct, as this function requires.
    unsafe { alloc_after_refill(object_type, payload) }
        .map_or_else(|| alloc_any(object_type, payload), Ok)
}

#[inline(never)]
fn alloc_any(object_type: &ObjectType, payload: u64) -> Result<NonNull<ObjectHeader>, Error> {
    let handle = Heap::shared();
    let heap = &*handle.collector;
    if heap.collecting.get() {
        return Err(Error::Collecting);
    }
    let has_destructor = check_type(object_type, payload)?;
    let size = usize::try_from(payload).ok().and_then(|payload| payload.checked_add(HEADER_SIZE));
    let size = size.ok_or(AllocError::TooLarge)?;
    let attempt = || {
        let allocate = || allocate_zeroed(heap, object_type, size);
        if has_destructor { allocate_listed(&heap.destructors, allocate) } else { allocate() }
    };
    if heap.due.get() || heap.is_stressed() {
        heap.collect_due()?;
    }
    attempt().or_else(|_| {
        heap.collect()?;
        Ok(attempt()?)
    })
}

#[inline(always)]
fn allocate_zeroed(
    heap: &Collector,
    object_type: &ObjectType,
    size: usize,
) -> Result<NonNull<ObjectHeader>, AllocError> {
    let align = object_type.align_bytes as usize;
    let Some(class) = Class::of(size, align) else {
        // SAFETY: the allocation is fresh, and has this size.
        return Ok(unsafe {
            write_header(heap.allocate_large(size, align, true)?, object_type, size, 0)
        });
    };
    let slot = heap.ready_cursor(class)?.take().ok_or(AllocError::OutOfMemory)?;
    // SAFETY: the slot is fresh, and has at least this size.
    Ok(unsafe { zero_payload(write_header(slot, object_type, size, 0), size - HEADER_SIZE) })
}

/// Refuses what cannot be allocated as zeroes, and says whether the type has a destructor.
#[inline(always)]
fn check_type(object_type: &ObjectType, payload: u64) -> Result<bool, Error> {
    let refuse = |why| {
        Err(Error::BadType(format!("cannot allocate {}: {why}", object_type.name_or_unknown())))
    };
    let align = object_type.align_bytes;
    if align > 8 && !align.is_power_of_two() {
        return refuse(format!("its alignment, {align}, is not a power of two"));
    }
    let Some(record) = object_type.record() else { return Ok(false) };
    if !record.zeroable {
        return refuse("all zeroes is not known to be a valid value of this Rust type".into());
    }
    let needed = object_type.fixed_size_bytes - HEADER_SIZE as u64;
    if payload < needed {
        return refuse(format!("it needs a payload of {needed} bytes, not {payload}"));
    }
    Ok(record.destructor.is_some())
}

/// Collects. While a scope is open or a collection runs, it only makes one due.
///
/// # Errors
///
/// If a [check](super::Checks) fails. Nothing has been freed then.
///
/// # Panics
///
/// If a destructor or trace function does.
pub fn collect() -> Result<(), Error> {
    Heap::shared().collector.collect()
}

/// As [`Heap::collect_for`], on this thread's heap.
///
/// # Errors
///
/// As [`collect`].
///
/// # Panics
///
/// If a destructor or trace function does.
pub fn collect_for(idle: Duration) -> Result<bool, Error> {
    Heap::shared().collector.collect_for(idle)
}

/// Frees every object, and ends every global root and [`Root`](super::Root). The heap is then
/// empty and usable, with its settings unchanged. It holds no memory at all, unless a handle, a `Root`
/// or a call frame is left.
///
/// # Errors
///
/// If a scope is open, or a destructor or trace function is the caller. Nothing has changed then.
///
/// # Panics
///
/// If a destructor does, after all have run.
///
/// # Safety
///
/// No object is used afterwards, even one that is pinned or in a root frame.
pub unsafe fn shutdown() -> Result<(), Error> {
    let heap = Heap::shared();
    let panic = heap.collector.clear()?;
    shared::retire(heap);
    shadow::free_unused_calls();
    panic.map_or(Ok(()), |panic| resume_unwind(panic))
}

/// Makes whatever `slot` holds at each collection a root. A second registration changes nothing.
///
/// # Errors
///
/// If the table must grow and the system has no memory.
///
/// # Safety
///
/// `slot` stays readable until it is unregistered, the heap is shut down or the thread ends.
pub unsafe fn register_global(slot: NonNull<*mut c_void>) -> Result<(), AllocError> {
    let heap = Heap::shared();
    let mut globals = heap.collector.globals.borrow_mut();
    globals.try_reserve(1).or(Err(AllocError::OutOfMemory))?;
    globals.insert(slot, ());
    Ok(())
}

/// Ends a registration. Does nothing for a slot that has none.
///
/// # Safety
///
/// The registration is the caller's to end: no other code relies on it to keep an object alive.
pub unsafe fn unregister_global(slot: NonNull<*mut c_void>) {
    Heap::shared().collector.globals.borrow_mut().remove(&slot);
}

/// This thread's shadow stack, valid until the thread ends.
///
/// Compiled code links and unlinks frames itself. Whoever links one promises that it and its slots
/// stay valid until it is unlinked.
#[inline(always)]
#[must_use]
pub fn root_stack() -> NonNull<RootStack> {
    SHADOW.with(|shadow| NonNull::from(&shadow.roots))
}

/// Runs `work` with `slots` as a root frame.
///
/// # Safety
///
/// `work` leaves the shadow stack as it found it.
#[inline]
pub unsafe fn with_roots<R>(slots: &mut [*mut c_void], work: impl FnOnce() -> R) -> R {
    struct Unlink(*mut RootFrame);
    impl Drop for Unlink {
        fn drop(&mut self) {
            SHADOW.with(|shadow| shadow.roots.roots_top.set(self.0));
        }
    }
    let below = Unlink(SHADOW.with(|shadow| shadow.roots.roots_top.get()));
    let slot_count = slots.len().try_into().expect("a root frame has fewer than 2^32 slots");
    let mut frame = RootFrame { prev: below.0, slot_count, reserved: 0, slots: slots.as_mut_ptr() };
    SHADOW.with(|shadow| shadow.roots.roots_top.set(&raw mut frame));
    work()
}
