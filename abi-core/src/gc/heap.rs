//! The owner of collected objects.

use super::scope::Scope;
use crate::gc::collect::activity;
use crate::gc::collect::collector::Collector;
use crate::gc::collect::cycle::Panic;
use crate::gc::collect::error::Error;
use crate::gc::collect::pacing::MIN_GROWTH;
use crate::gc::{Checks, Collection, Stats};
use crate::panics::discard;
use crate::system::{catch_unwind, panicking, resume_unwind};
use alloc::boxed::Box;
use alloc::rc::Rc;
use core::fmt;
use core::panic::AssertUnwindSafe;
use core::time::Duration;

/// A heap of collected objects, which belongs to one thread.
///
/// Objects are reached inside [`enter`](Self::enter), and kept between two calls by a
/// [`Root`](crate::Root). Nothing that a scope can reach is freed before it ends, so a
/// [`Gc`](crate::Gc) on the stack needs no root. Dropping the heap runs the destructors of all its objects.
///
/// ```
/// use abi_core::Heap;
///
/// let mut heap = Heap::new();
/// let kept = heap.enter(|cx| {
///     cx.alloc(1_u64);
///     cx.root(cx.alloc(2_u64))
/// });
/// heap.collect();
/// assert_eq!(heap.stats().objects, 1);
/// assert_eq!(heap.enter(|cx| *kept.get(cx)), 2);
/// ```
pub struct Heap {
    pub(in crate::gc) collector: Rc<Collector>,
}

impl Heap {
    /// An empty heap that only Rust uses. It takes no memory for objects until the first one.
    #[must_use]
    pub fn new() -> Self {
        Self::from_collector(Collector::new(None))
    }

    /// An empty heap with a [limit](Self::set_limit).
    #[must_use]
    pub fn with_limit(bytes: usize) -> Self {
        let mut heap = Self::new();
        heap.set_limit(Some(bytes));
        heap
    }

    #[inline]
    pub(in crate::gc) fn from_collector(collector: Rc<Collector>) -> Self {
        collector.handles.update(|count| count + 1);
        Self { collector }
    }

    /// Runs `work` in a scope. When the outermost scope returns, a collection runs if one is due.
    ///
    /// # Panics
    ///
    /// If a destructor or a trace function of this heap is the caller, and as
    /// [`collect`](Self::collect) does.
    #[inline]
    #[track_caller]
    pub fn enter<R>(&mut self, work: impl for<'gc> FnOnce(Scope<'gc>) -> R) -> R {
        let open = OpenScope::new(&self.collector);
        let result = work(Scope::new(&self.collector));
        drop(open);
        if self.collector.due.get() || self.collector.is_stressed() {
            expect_sound(self.collector.collect_due());
        }
        result
    }

    /// Frees every unreachable object, and gives spare memory back to the system.
    ///
    /// If another handle has a scope of this heap open, the collection waits for that to end.
    ///
    /// # Panics
    ///
    /// The first panic of a destructor resumes here, after all the others have run. After a panic of
    /// a trace function or a failed [check](Checks), nothing has been freed. The heap stays usable.
    pub fn collect(&mut self) {
        expect_sound(self.collector.collect());
    }

    /// Frees the unreachable objects among those made since the last young or full collection.
    ///
    /// Old objects count as alive, and keep what they point at. The heap does this by itself where it
    /// pays. Where it cannot, this collects in full and at once: in the shared heap by default, and
    /// while a collection [in steps](Self::set_max_pause) is under way.
    ///
    /// ```
    /// let mut heap = abi_core::Heap::new();
    /// let old = heap.enter(|cx| cx.root(cx.alloc(1_u8)));
    /// heap.collect();
    /// drop(old);
    /// heap.collect_young();
    /// assert_eq!(heap.stats().objects, 1);
    /// ```
    ///
    /// # Panics
    ///
    /// As [`collect`](Self::collect) does.
    pub fn collect_young(&mut self) {
        expect_sound(self.collector.collect_young());
    }

    /// Makes full collections proceed in steps of about `budget`, between which the program runs.
    ///
    /// Steps are taken where a collection would be, and often enough to keep up with allocation. The
    /// budget is an aim, not a guarantee. These are never divided:
    ///
    /// - the scan of one object, and one destructor;
    /// - the last step of marking, which reads the roots, the weak pointers and tables, and every live
    ///   object that has pointers in a plain cell or behind a `Trace` written by hand;
    /// - [`collect`](Self::collect), [`collect_young`](Self::collect_young), an inner collection, and
    ///   the one after a failed allocation;
    /// - the rest of a collection during which the heap has grown by half.
    ///
    /// Where there is no clock, as without `std`, only a budget of zero makes steps, the shortest ones.
    /// The shared heap heeds this only after [`use_declarations`](crate::gc::raw::use_declarations).
    pub fn set_max_pause(&mut self, budget: Option<Duration>) {
        self.collector.configure(|pacer| pacer.max_pause = budget);
    }

    /// The [budget](Self::set_max_pause) of a pause, if there is one.
    #[must_use]
    pub fn max_pause(&self) -> Option<Duration> {
        self.collector.pacer.borrow().max_pause
    }

    /// Gives the collector about `idle` of time, and says whether it has a use for more.
    ///
    /// It takes one [step](Self::set_max_pause) of the full collection that is under way, or starts one
    /// if the heap is halfway to its threshold. With another handle's scope open, it does nothing.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// let mut heap = abi_core::Heap::new();
    /// heap.enter(|cx| (0..20_000).for_each(|number| _ = cx.alloc(number)));
    /// while heap.collect_for(Duration::from_micros(100)) {}
    /// assert_eq!(heap.stats().objects, 0);
    /// ```
    ///
    /// # Panics
    ///
    /// As [`collect`](Self::collect) does.
    pub fn collect_for(&mut self, idle: Duration) -> bool {
        expect_sound(self.collector.collect_for(idle))
    }

    /// Calls `hook` after each collection and each step of one, in place of the hook before.
    ///
    /// The hook is treated as a destructor is: it cannot enter this heap, and its panic resumes from
    /// the call that collected. It is dropped with the heap's objects.
    ///
    /// ```
    /// use abi_core::{Heap, gc::CollectionKind};
    ///
    /// let (sender, log) = std::sync::mpsc::channel();
    /// let mut heap = Heap::new();
    /// heap.on_collection(move |collection| sender.send(collection).unwrap());
    /// heap.collect();
    /// assert_eq!(log.recv().unwrap().kind, CollectionKind::Full);
    /// ```
    pub fn on_collection(&mut self, hook: impl FnMut(Collection) + 'static) {
        self.collector.hook.set(Some(Box::new(hook)));
    }

    /// What the heap holds, and what collecting it has cost.
    #[must_use]
    pub fn stats(&self) -> Stats {
        self.collector.stats()
    }

    /// The [limit](Self::set_limit) in bytes, if there is one.
    #[must_use]
    pub fn limit(&self) -> Option<usize> {
        Some(self.collector.pacer.borrow().limit).filter(|&limit| limit != usize::MAX)
    }

    /// Makes an allocation fail if objects would then take more than `bytes`.
    ///
    /// Each object counts with its header, rounded up to its size class, until it is collected.
    /// Memory that it owns elsewhere counts if it is in a [`GcVec`](super::GcVec) or a
    /// [`GcMap`](super::GcMap), or has a [`Charge`](super::Charge). That of a plain `Vec` does not.
    pub fn set_limit(&mut self, bytes: Option<usize>) {
        self.collector.configure(|pacer| pacer.limit = bytes.unwrap_or(usize::MAX));
    }

    /// Makes a collection due when the heap is `growth` times what survived the last one, and at
    /// least `min_bytes`. More of either trades memory for time.
    ///
    /// The defaults are 2.0, and 1 MiB; 64 KiB for the shared heap. Other heaps reckon the growth
    /// from at least 64 bytes a live object, because tiny objects are dear to mark.
    ///
    /// # Panics
    ///
    /// If `growth` is not at least 1.1.
    #[track_caller]
    pub fn set_pacing(&mut self, min_bytes: usize, growth: f64) {
        assert!(
            growth >= MIN_GROWTH,
            "the growth of a heap must be at least {MIN_GROWTH}, not {growth}"
        );
        self.collector.configure(|pacer| (pacer.min_threshold, pacer.growth) = (min_bytes, growth));
    }

    /// How hard the heap looks for mistakes.
    #[must_use]
    pub fn checks(&self) -> Checks {
        self.collector.checks.get()
    }

    /// Overrides what the environment asked for.
    pub fn set_checks(&mut self, checks: Checks) {
        self.collector.checks.set(checks);
        self.collector.unclaim();
    }

    /// Drops the handle where a panic would abort the process.
    pub(in crate::gc) fn drop_quietly(self) {
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| drop(self))) {
            discard(panic);
        }
    }

    #[cold]
    fn close(&self) -> Option<Panic> {
        let panic = self.collector.clear();
        // A destructor may have kept a new handle to the shared heap.
        if self.collector.handles.get() == 1
            && let Some(sharing) = self.collector.sharing
        {
            (sharing.forget)(&self.collector);
        }
        panic.ok().flatten()
    }
}

fn expect_sound<T>(outcome: Result<T, Error>) -> T {
    outcome.unwrap_or_else(|error| panic!("{error}"))
}

impl Default for Heap {
    fn default() -> Self {
        Self::new()
    }
}

impl Drop for Heap {
    #[inline]
    fn drop(&mut self) {
        // A `Root` keeps the collector's own state alive, but not the objects.
        let panic = if self.collector.handles.get() == 1 { self.close() } else { None };
        self.collector.handles.update(|count| count - 1);
        match panic {
            Some(panic) if panicking() => discard(panic),
            Some(panic) => resume_unwind(panic),
            None => {}
        }
    }
}

impl fmt::Debug for Heap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Heap")
            .field("shared", &self.collector.sharing.is_some())
            .field("stats", &self.stats())
            .finish()
    }
}

/// Counts a scope as open, also while a panic unwinds through it.
struct OpenScope<'a>(&'a Collector);

impl<'a> OpenScope<'a> {
    #[inline]
    #[track_caller]
    fn new(collector: &'a Collector) -> Self {
        assert!(!collector.collecting.get(), "{}", Error::Collecting);
        collector.scopes.update(|count| count + 1);
        activity::note(|activity| activity.scopes.update(|count| count + 1));
        Self(collector)
    }
}

impl Drop for OpenScope<'_> {
    #[inline]
    fn drop(&mut self) {
        self.0.scopes.update(|count| count - 1);
        activity::note(|activity| activity.scopes.update(|count| count - 1));
    }
}
