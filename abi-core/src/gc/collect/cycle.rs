//! One full collection, from the roots to the return of memory, and the end of a heap.

use super::activity;
use super::collector::Collector;
use super::error::Error;
use super::mark::{MarkTotals, Marker, type_of};
use super::partial::Whitened;
use super::stats::{Collection, CollectionKind};
use super::steps::Deadline;
use super::verify::{self, Checks};
use super::weak;
use crate::gc::object::ObjectHeader;
use crate::gc::space::Space;
use crate::gc::space::large::Colour;
use crate::gc::space::small::Disposal;
use crate::panics::discard;
use crate::system::{Instant, catch_unwind, resume_unwind};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::Any;
use core::mem;
use core::panic::AssertUnwindSafe;
use core::ptr::NonNull;
use core::time::Duration;

/// How many freed bytes stress mode keeps from reuse.
const QUARANTINE_BYTES: usize = if crate::system::IS_BARE_METAL { 8 << 10 } else { 256 << 10 };

pub(crate) type Panic = Box<dyn Any + Send>;

/// Closes the heap to allocation and to scopes for as long as it lives.
pub(super) struct RunningCollection<'a> {
    heap: &'a Collector,
    start: Instant,
}

/// What the collector did while the program waited.
pub(super) struct Pause {
    pub(super) kind: CollectionKind,
    pub(super) freed_objects: usize,
    /// The first panic of a destructor.
    pub(super) panic: Option<Panic>,
}

impl Pause {
    pub(super) const EMPTY_STEP: Self =
        Self { kind: CollectionKind::Step, freed_objects: 0, panic: None };
}

impl<'a> RunningCollection<'a> {
    /// Fails if more scopes than `scopes` are open.
    pub(super) fn begin(heap: &'a Collector, scopes: u32) -> Result<Self, Error> {
        if heap.collecting.get() {
            return Err(Error::Collecting);
        }
        if heap.scopes.get() > scopes {
            return Err(Error::ScopeOpen);
        }
        let start = Instant::now();
        heap.unclaim();
        heap.boundary();
        heap.collecting.set(true);
        activity::note(|activity| activity.collections.update(|count| count + 1));
        Ok(Self { heap, start })
    }

    pub(super) fn deadline(&self, budget: Option<Duration>) -> Deadline {
        Deadline::after(self.start, budget)
    }

    /// Counts the pause and tells the hook. Then a destructor's panic resumes.
    pub(super) fn end(self, pause: Pause) {
        let (Self { heap, start }, Pause { kind, freed_objects, mut panic }) = (&self, pause);
        let live_bytes = heap.pacer.borrow().live_bytes;
        let collection = Collection { kind, pause: start.elapsed(), freed_objects, live_bytes };
        heap.history.borrow_mut().record(collection);
        heap.due.set(heap.pacer.borrow().wants_full);
        if heap.scopes.get() > 0 {
            // An inner collection does none of the work that may be waiting for the scope to end.
            heap.due.update(|due| due || heap.is_in_steps());
            heap.poll();
        }
        if let Some(mut hook) = heap.hook.take() {
            keep_first_panic(&mut panic, || hook(collection));
            // The hook may have set another.
            let next = heap.hook.take();
            heap.hook.set(next.or(Some(hook)));
        }
        if let Some(panic) = panic {
            resume_unwind(panic);
        }
    }
}

impl Drop for RunningCollection<'_> {
    fn drop(&mut self) {
        self.heap.collecting.set(false);
        activity::note(|activity| activity.collections.update(|count| count - 1));
    }
}

impl Collector {
    /// If marking fails or a trace function panics, nothing is freed: until the sweep, only the
    /// white bits change.
    pub(super) fn full(&self, requested: bool) -> Result<Pause, Error> {
        let abandoned = self.abandon_steps();
        let totals = self.mark()?;
        Ok(abandoned.before(self.free_all(totals, requested)))
    }

    /// Ends a full collection whose marking is complete.
    pub(super) fn free_all(&self, totals: MarkTotals, requested: bool) -> Pause {
        self.forecast();
        let panic = self.bury(0, 0);
        Pause { kind: CollectionKind::Full, freed_objects: self.sweep(totals, requested), panic }
    }

    fn mark(&self) -> Result<MarkTotals, Error> {
        let (space, mut stack) = (self.space.borrow(), self.mark_stack.borrow_mut());
        let ages = self.ages.borrow();
        let whitened = Whitened(&space, &ages.log);
        space.small.whiten();
        space.large.recolour(Colour::Black, Colour::White);
        if self.is_verified() {
            verify::check_headers(&space, self.sharing.is_some())?;
        }

        let mut marker = Marker::new(&space, &mut stack, self.is_verified());
        self.mark_roots(&mut marker)?;
        self.mark_rest(&mut marker);
        let totals = marker.outcome()?.expect("a full marking leaves no doubt");
        mem::forget(whitened);
        Ok(totals)
    }

    /// Completes a marking of the whole heap, once the roots are marked.
    pub(super) fn mark_rest(&self, marker: &mut Marker<'_>) {
        marker.finish();
        if self.sharing.is_some() {
            marker.mark_pinned();
            marker.finish();
        }
        marker.mark_entries(&self.weak_cells.borrow());
    }

    pub(super) fn mark_roots(&self, marker: &mut Marker<'_>) -> Result<(), Error> {
        self.roots.borrow_mut().compact();
        self.roots.borrow().objects().for_each(|object| marker.mark(object));
        if let Some(sharing) = self.sharing {
            for slot in self.globals.borrow().keys() {
                // SAFETY: a global root stays readable for as long as it is registered.
                marker.mark(unsafe { slot.read() }.cast());
            }
            // SAFETY: the stack outlasts its thread's code, and a shared heap never leaves that thread.
            marker.mark_frames(unsafe { sharing.root_stack.as_ref() })?;
        }
        Ok(())
    }

    /// Clears the weak pointers to white objects and runs their destructors, from these places in the
    /// two lists on. Returns the first panic of a destructor.
    pub(super) fn bury(&self, first_weak_cell: usize, first_destructor: usize) -> Option<Panic> {
        let space = self.space.borrow();
        weak::clear_dead(&mut self.weak_cells.borrow_mut(), first_weak_cell, &space);
        let (mut destructors, mut panic) = (self.destructors.take(), None);
        for object in destructors.extract_if(first_destructor.., |object| space.is_white(*object)) {
            // SAFETY: the object is dead, and leaves the list.
            unsafe { destroy(object, &mut panic) };
        }
        self.destructors.replace(destructors);
        panic
    }

    pub(super) fn disposal(&self) -> Disposal {
        match self.checks.get() {
            Checks::Off | Checks::Verify => Disposal::Reuse,
            Checks::Stress if self.quarantined_bytes.get() < QUARANTINE_BYTES => {
                Disposal::Quarantine
            }
            Checks::Stress => Disposal::QuarantineAfresh,
        }
    }

    pub(super) fn count_quarantined(&self, disposal: Disposal, freed_bytes: usize) {
        self.quarantined_bytes
            .update(|held| freed_bytes + if disposal == Disposal::Quarantine { held } else { 0 });
    }

    /// Frees what is white, plans the next cycle, and returns how many objects it freed.
    fn sweep(&self, totals: MarkTotals, requested: bool) -> usize {
        let (mut space, mut pacer) = (self.space.borrow_mut(), self.pacer.borrow_mut());
        let disposal = self.disposal();
        let before = *pacer;
        let all = pacer.survivors.plus(mem::take(&mut pacer.claimed));
        pacer.survivors = space.small.sweep(disposal).plus(space.large.marked());
        let freed = all.minus(pacer.survivors);
        self.count_quarantined(disposal, freed.bytes);

        pacer.settle(&before, totals);
        let spare = pacer.plan_spare(requested);
        drop((space, pacer));
        self.tidy(disposal, spare);
        freed.objects
    }

    /// After the sweep of small objects, gives back all but `spare` bytes and makes every object old.
    pub(super) fn tidy(&self, disposal: Disposal, spare: usize) {
        let mut space = self.space.borrow_mut();
        space.small.trim(spare);
        space.large.sweep(disposal, spare);
        self.ages.borrow_mut().restart(&space, spare);
        self.ages.borrow_mut().promote(self.now());
        self.watched.take();
        self.stores.take();
        for list in [&self.destructors, &self.weak_cells, &self.mark_stack] {
            shrink(&mut list.borrow_mut(), spare / size_of::<ObjectHeader>());
        }
    }

    /// Frees every object and forgets every root. The heap is then as new, but for its settings.
    ///
    /// Returns the first panic of a destructor, if there was one.
    pub(crate) fn clear(&self) -> Result<Option<Panic>, Error> {
        let _running = RunningCollection::begin(self, 0)?;
        self.roots.borrow_mut().forget_all();
        let mut panic = self.abandon_steps().panic;
        for object in self.destructors.take() {
            // SAFETY: with no root and no scope, every object is dead. The list is gone.
            unsafe { destroy(object, &mut panic) };
        }
        self.weak_cells.take();
        self.ages.take();
        self.watched.take();
        self.stores.take();
        self.globals.take();
        self.history.take();
        keep_first_panic(&mut panic, || drop(self.hook.take()));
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
pub(super) unsafe fn destroy(object: NonNull<ObjectHeader>, first: &mut Option<Panic>) {
    // SAFETY: the object is not yet freed.
    let destructor = unsafe { type_of(object) }.record().and_then(|record| record.destructor);
    // SAFETY: this is the destructor of the object's type, and runs once.
    keep_first_panic(first, || destructor.map(|destructor| unsafe { destructor(object) }));
}

#[inline]
fn keep_first_panic<R>(first: &mut Option<Panic>, run: impl FnOnce() -> R) {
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
