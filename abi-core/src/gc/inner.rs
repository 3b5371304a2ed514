//! Collection inside a scope.

use super::host::{Host, Lent};
use super::scope::Scope;
use crate::gc::collect::collector::Collector;
use crate::gc::collect::mark::Marker;
use crate::gc::collect::partial::InnerScope;
use crate::gc::pointer::Brand;
use crate::trace::{Rebrand, Trace};
use core::fmt;
use core::marker::PhantomData;
use core::mem::{self, ManuallyDrop};
use core::ops::ControlFlow;

/// `T` under the brand `'new`.
pub type Rebranded<'new, T> = <T as Rebrand<'new>>::Output;

/// A value that can enter or leave an inner scope: any sized type that derives `Trace`, a `Gc`, and
/// tuples and containers of those.
pub trait Portable<'gc>:
    Trace<'gc> + for<'new> Rebrand<'new, Output: Trace<'new> + Sized> + Sized
{
}

impl<'gc, T: Trace<'gc> + for<'new> Rebrand<'new, Output: Trace<'new> + Sized>> Portable<'gc>
    for T
{
}

/// A scope within a scope, which frees its own garbage. [`Scope::inner`] makes one.
///
/// Its work is a `'static` closure with a brand of its own. Pointers go in as the state and come out
/// as the result, and those that outer frames hold stay valid, at any depth of recursion.
///
/// ```
/// use abi_core::{Gc, Heap, Scope};
///
/// fn fibonacci<'gc>(cx: Scope<'gc>, n: Gc<'gc, u64>) -> Gc<'gc, u64> {
///     if *n < 2 {
///         return n;
///     }
///     cx.inner(n, ()).run::<Gc<u64>>(|cx, n, ()| {
///         let first = fibonacci(cx, cx.alloc(*n - 1));
///         let second = fibonacci(cx, cx.alloc(*n - 2));
///         cx.alloc(*first + *second)
///     })
/// }
///
/// // The numbers take 2 MB in all.
/// let mut heap = Heap::with_limit(256 << 10);
/// assert_eq!(heap.enter(|cx| *fibonacci(cx, cx.alloc(21))), 10_946);
/// ```
///
/// # When nothing is freed
///
/// A collection is declined, and [counted](super::Stats::declined_collections), while:
///
/// - a `RefCell` that it would have to read, in an older object, is mutably borrowed;
/// - the type of the state or of an older object has pointers in an `UnsafeCell`, or behind a `Trace`
///   written by hand that gives no [`MUTATION`](Trace::MUTATION), or is a C type with a trace function;
/// - another handle has a scope of the same heap open;
/// - the system has no memory for the collector's lists.
///
/// Each collection reads every older object that has pointers in a plain cell, dead or alive, so it
/// waits for as much garbage as pays for that. With [`GcCell`](super::GcCell) it need not.
#[must_use = "an inner scope does nothing until it is run"]
pub struct Inner<'gc, S, H> {
    pub(super) collector: &'gc Collector,
    pub(super) state: S,
    pub(super) host: H,
    brand: Brand<'gc>,
}

impl<'gc> Scope<'gc> {
    /// Prepares an inner scope, which starts with `state` and may use `host`.
    ///
    /// The type of `state` must be known here: write `0_u32` and `None::<Gc<str>>`, not `0` and `None`.
    #[inline(always)]
    pub fn inner<S: Portable<'gc>, H: Host>(self, state: S, host: H) -> Inner<'gc, S, H> {
        Inner { collector: self.collector, state, host, brand: PhantomData }
    }
}

impl<'gc, S: Portable<'gc>, H: Host> Inner<'gc, S, H> {
    /// Runs `work`, and then collects what it made if that is due. Name the result's type, `O`.
    ///
    /// # Panics
    ///
    /// As [`Heap::collect`](crate::Heap::collect) does.
    #[inline]
    pub fn run<O: Portable<'gc>>(
        self,
        work: impl for<'i> FnOnce(Scope<'i>, Rebranded<'i, S>, H) -> Rebranded<'i, O> + 'static,
    ) -> O {
        let Self { collector, state, host, .. } = self;
        let mut scope = InnerScope::enter(collector);
        let result = leave::<O>(work(Scope::new(collector), enter(state), host));
        // SAFETY: `work` is `'static` and a host has no brand, so it reached only its state.
        unsafe { collect_if_due::<S>(collector, &mut scope, &result) };
        result
    }

    /// Runs `step` on the state that the last one left, until it breaks. After each, collects what
    /// they made if that is due. Name the result's type, `O`.
    ///
    /// ```
    /// use abi_core::{Gc, Heap};
    /// use std::ops::ControlFlow::{Break, Continue};
    ///
    /// let total = Heap::with_limit(64 << 10).enter(|cx| {
    ///     let mut steps = 0..10_000_u64;
    ///     *cx.inner(cx.alloc(0_u64), &mut steps).repeat::<Gc<u64>>(|cx, total, steps| {
    ///         match steps.next() {
    ///             Some(step) => Continue(cx.alloc(*total + step)),
    ///             None => Break(total),
    ///         }
    ///     })
    /// });
    /// assert_eq!(total, 49_995_000);
    /// ```
    ///
    /// # Panics
    ///
    /// As [`Heap::collect`](crate::Heap::collect) does.
    #[inline]
    pub fn repeat<O: Portable<'gc>>(
        self,
        mut step: impl for<'i, 'h> FnMut(Scope<'i>, Rebranded<'i, S>, Lent<'h, H>) -> Step<'i, O, S>
        + 'static,
    ) -> O {
        let Self { collector, mut state, mut host, .. } = self;
        let mut scope = InnerScope::enter(collector);
        loop {
            let next = leave_step::<O, S>(step(Scope::new(collector), enter(state), host.lend()));
            // SAFETY: `step` is `'static`, and the host has no brand and is only lent, so it reached only
            // its states.
            unsafe { collect_if_due::<S>(collector, &mut scope, &next) };
            match next {
                Ok(result) => return result,
                Err(next) => state = next,
            }
        }
    }
}

impl<S, H> fmt::Debug for Inner<'_, S, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Inner").finish_non_exhaustive()
    }
}

/// What a step returns: the result `O`, or the next state `S`.
pub type Step<'i, O, S> = ControlFlow<Rebranded<'i, O>, Rebranded<'i, S>>;

// Within this file, a step's brand is that of the outer scope. The step cannot know that.

#[inline(always)]
pub(super) fn enter<'gc, T: Portable<'gc>>(value: T) -> Rebranded<'gc, T> {
    // SAFETY: `T: Trace<'gc>` has the brand `'gc` already, so by `Rebrand` the two types are one.
    unsafe { mem::transmute_copy(&ManuallyDrop::new(value)) }
}

#[inline(always)]
fn leave<'gc, T: Portable<'gc>>(value: Rebranded<'gc, T>) -> T {
    // SAFETY: as in `enter`.
    unsafe { mem::transmute_copy(&ManuallyDrop::new(value)) }
}

/// The result as `Ok`, or the next state as `Err`.
#[inline(always)]
pub(super) fn leave_step<'gc, O: Portable<'gc>, S: Portable<'gc>>(
    step: Step<'gc, O, S>,
) -> Result<O, S> {
    match step {
        ControlFlow::Break(result) => Ok(leave::<O>(result)),
        ControlFlow::Continue(state) => Err(leave::<S>(state)),
    }
}

/// # Safety
///
/// Since `scope` was entered, only steps have run, which reached no variable with a brand but a state
/// of type `S`. The last one has returned `held`.
#[inline(always)]
pub(super) unsafe fn collect_if_due<'gc, S: Trace<'gc>>(
    collector: &'gc Collector,
    scope: &mut InnerScope,
    held: &impl Trace<'gc>,
) {
    if collector.due.get() && scope.is_worth_collecting(collector) {
        // SAFETY: as this function requires.
        unsafe { collect::<S>(collector, scope, held) };
    }
}

/// # Safety
///
/// As for [`collect_if_due`].
#[cold]
pub(super) unsafe fn collect<'gc, S: Trace<'gc>>(
    collector: &'gc Collector,
    scope: &mut InnerScope,
    held: &impl Trace<'gc>,
) {
    let mark = |marker: &mut Marker<'_>| held.trace(marker);
    // SAFETY: the steps were confined and have ended, as this function requires, and `mark` traces
    // what the last one returned.
    if let Err(error) = unsafe { scope.collect(collector, &S::MUTATION, &mark) } {
        panic!("{error}");
    }
}
