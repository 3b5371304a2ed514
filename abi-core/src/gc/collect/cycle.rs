//! One collection, from the roots to the return of memory, and the end of a heap.

use super::activity::ACTIVITY;
use super::collector::Collector;
use super::error::Error;
use super::mark::{Marker, type_of};
use super::verify::{self, Checks};
use super::weak;
use crate::gc::object::ObjectHeader;
use crate::gc::space::Space;
use crate::gc::space::large::Colour;
use crate::gc::space::small::Disposal;
use crate::panics::discard;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::Any;
use core::mem;
use core::panic::AssertUnwindSafe;
use core::ptr::NonNull;
use std::panic::{catch_unwind, resume_unwind};
use std::time::Instant;

/// How many freed bytes stress mode keeps from reuse.
const QUARANTINE_BYTES: usize = 256 << 10;

pub(crate) type Panic = Box<dyn Any + Send>;

/// Closes the heap to allocation and to scopes for as long as it lives.
struct RunningCollection<'a>(&'a Collector);

impl<'a> RunningCollection<'a> {
    fn begin(heap: &'a Collector) -> Result<Self, Error> {
        if heap.collecting.get() {
            return Err(Error::Collecting);
        }
        if heap.scopes.get() > 0 {
            return Err(Error::ScopeOpen);
        }
        heap.unclaim();
        heap.collecting.set(true);
        ACTIVITY.with(|activity| activity.collections.update(|count| count + 1));
        Ok(Self(heap))
    }
}

impl Drop for RunningCollection<'_> {
    fn drop(&mut self) {
        self.0.collecting.set(false);
        ACTIVITY.with(|activity| activity.collections.update(|count| count - 1));
    }
}

impl Collector {
    /// Collects, or makes a collection due if none can start now.
    ///
    /// If marking fails or a trace function panics, nothing is freed: until the sweep, only the
    /// white bits change. The first panic of a destructor resumes once the collection is complete.
    #[inline(never)]
    pub(crate) fn collect(&self, requested: bool) -> Result<(), Error> {
        let Ok(_running) = RunningCollection::begin(self) else {
            self.due.set(true);
            return Ok(());
        };
        let start = Instant::now();
        let (live_bytes, traced_slots) = self.mark()?;

        weak::clear_dead(&mut self.weak_cells.borrow_mut(), &self.space.borrow());
        let mut destructors = self.destructors.take();
        let mut panic = None;
        {
            let space = self.space.borrow();
            destructors.retain(|&object| {
                let dead = space.is_white(object);
                if dead {
                    // SAFETY: the object is dead, and leaves the list.
                    unsafe { destroy(object, &mut panic) };
                }
                !dead
            });
        }
        self.destructors.replace(destructors);

        let freed = self.sweep(live_bytes, traced_slots, requested);
        self.history.borrow_mut().record(start.elapsed(), freed);
        self.due.set(false);
        panic.map_or(Ok(()), |panic| resume_unwind(panic))
    }

    /// Returns the live bytes, and how many slots outside tables were read.
    fn mark(&self) -> Result<(usize, usize), Error> {
        let (space, mut stack) = (self.space.borrow(), self.mark_stack.borrow_mut());
        space.small.whiten();
        space.large.recolour(Colour::Black, Colour::White);
        let verify = self.checks.get() >= Checks::Verify;
        if verify {
            verify::check_headers(&space)?;
        }

        let mut marker = Marker::new(&space, &mut stack, verify);
        self.roots.borrow_mut().compact();
        self.roots.borrow().objects().for_each(|object| marker.mark(object));
        if let Some(sharing) = self.sharing {
            for slot in self.globals.borrow().iter() {
                // SAFETY: a global root stays readable for as long as it is registered.
                marker.mark(unsafe { slot.read() }.cast());
            }
            // SAFETY: the stack outlasts its thread's code, and a shared heap never leaves that thread.
            marker.mark_frames(unsafe { sharing.root_stack.as_ref() })?;
            marker.finish();
            marker.mark_pinned();
        }
        marker.finish();
        marker.outcome()
    }

    /// Frees what is white, plans the next cycle, and returns how many objects it freed.
    fn sweep(&self, live_bytes: usize, traced_slots: usize, requested: bool) -> usize {
        let (mut space, mut pacer) = (self.space.borrow_mut(), self.pacer.borrow_mut());
        let disposal = match self.checks.get() {
            Checks::Off | Checks::Verify => Disposal::Reuse,
            Checks::Stress if self.quarantined_bytes.get() < QUARANTINE_BYTES => {
                Disposal::Quarantine
            }
            Checks::Stress => Disposal::QuarantineAfresh,
        };
        let before = pacer.survivors.plus(mem::take(&mut pacer.claimed));
        pacer.survivors = space.small.sweep(disposal).plus(space.large.marked());
        let freed = before.minus(pacer.survivors);
        self.quarantined_bytes
            .update(|held| freed.bytes + if disposal == Disposal::Quarantine { held } else { 0 });

        pacer.live_bytes = live_bytes;
        pacer.traced_bytes = traced_slots.saturating_mul(size_of::<usize>());
        pacer.pressure = 0;
        pacer.set_threshold();
        let spare = pacer.plan_spare(requested);
        space.small.trim(spare);
        space.large.sweep(disposal, spare);
        for list in [&self.destructors, &self.weak_cells, &self.mark_stack] {
            shrink(&mut list.borrow_mut(), spare / size_of::<ObjectHeader>());
        }
        freed.objects
    }

    /// Frees every object and forgets every root. The heap is then as new, but for its settings.
    ///
    /// Returns the first panic of a destructor, if there was one.
    pub(crate) fn clear(&self) -> Result<Option<Panic>, Error> {
        let _running = RunningCollection::begin(self)?;
        self.roots.borrow_mut().forget_all();
        let mut panic = None;
        for object in self.destructors.take() {
            // SAFETY: with no root and no scope, every object is dead. The list is gone.
            unsafe { destroy(object, &mut panic) };
        }
        self.weak_cells.take();
        self.globals.take();
        self.history.take();
        self.space.replace(Space::default());
        self.pacer.replace_with(|old| old.restarted());
        shrink(&mut self.mark_stack.borrow_mut(), 128);
        self.due.set(false);
        Ok(panic)
    }
}

/// Runs a destructor, and keeps its panic if that is the first.
///
/// # Safety
///
/// The object is dead but not yet freed, and its destructor has not run.
#[inline]
unsafe fn destroy(object: NonNull<ObjectHeader>, first: &mut Option<Panic>) {
    // SAFETY: the object is not yet freed.
    let destructor = unsafe { type_of(object) }.record().and_then(|record| record.destructor);
    // SAFETY: this is the destructor of the object's type, and runs once.
    let run = || destructor.map(|destructor| unsafe { destructor(object) });
    match catch_unwind(AssertUnwindSafe(run)) {
        Ok(_) => {}
        Err(panic) if first.is_none() => *first = Some(panic),
        Err(panic) => discard(panic),
    }
}

/// Lets go of capacity far beyond `spare` more entries. `Vec::shrink_to` aborts where it fails.
pub(crate) fn shrink<T>(list: &mut Vec<T>, spare: usize) {
    let needed = list.len().saturating_add(spare);
    if list.capacity() / 4 > needed {
        let mut smaller = Vec::new();
        if smaller.try_reserve_exact(needed).is_ok() {
            smaller.append(list);
            *list = smaller;
        }
    }
}
