//! Living within a heap's limit: charges for other memory, and a second try after a collection.

use super::heap::Heap;
use super::host::{Host, Lent};
use super::inner::{Inner, Portable, Rebranded, Step, collect, collect_if_due};
use super::inner::{enter, leave_step};
use super::scope::{Scope, or_panic};
use crate::gc::collect::partial::InnerScope;
use crate::gc::{AllocError, Charge};
use crate::trace::leaves::leaves;
use crate::trace::{Downcast, Pointers, Rebrand, Trace, Tracer};
use core::mem;

impl Scope<'_> {
    /// Counts `bytes` of other memory as part of the heap, until the charge is dropped.
    #[track_caller]
    pub fn charge(self, bytes: usize) -> Charge {
        or_panic(self.try_charge(bytes))
    }

    /// Counts `bytes` of other memory as part of the heap. Ask before taking the memory.
    ///
    /// # Errors
    ///
    /// If the limit leaves no room, which makes a collection due, or no address space could.
    pub fn try_charge(self, bytes: usize) -> Result<Charge, AllocError> {
        let mut charge = Charge::default();
        charge.try_resize(self, bytes).map(|()| charge)
    }
}

impl Charge {
    /// Counts `bytes` from now on. A charge to another heap moves to that of `cx`.
    #[track_caller]
    pub fn resize(&mut self, cx: Scope<'_>, bytes: usize) {
        or_panic(self.try_resize(cx, bytes));
    }

    /// Counts `bytes` from now on. A charge to another heap moves to that of `cx`.
    ///
    /// # Errors
    ///
    /// As [`Scope::try_charge`]. The charge is then unchanged.
    pub fn try_resize(&mut self, cx: Scope<'_>, bytes: usize) -> Result<(), AllocError> {
        self.set(cx.collector, bytes)
    }
}

leaves!(Charge);

impl Heap {
    /// Runs `work` in a scope. If it fails, collects in full and runs it once more.
    ///
    /// What the first try changed stays changed, so `work` should allocate first and store last.
    ///
    /// ```
    /// let mut heap = abi_core::Heap::with_limit(1 << 20);
    /// heap.enter(|cx| _ = cx.alloc_slice(&[0_u8; 400_000]));
    /// let length = heap.enter_with_retry(|cx| Ok(cx.try_alloc_slice(&[0_u8; 800_000])?.len()));
    /// assert_eq!(length, Ok(800_000));
    /// ```
    ///
    /// # Errors
    ///
    /// That of the second try. [`AllocError::TooLarge`] gets no second try.
    ///
    /// # Panics
    ///
    /// As [`enter`](Self::enter) does.
    #[track_caller]
    pub fn enter_with_retry<R>(
        &mut self,
        mut work: impl for<'gc> FnMut(Scope<'gc>) -> Result<R, AllocError>,
    ) -> Result<R, AllocError> {
        match self.enter(&mut work) {
            Err(error) if error != AllocError::TooLarge => {
                self.collect();
                self.enter(work)
            }
            outcome => outcome,
        }
    }
}

impl<'gc, S: Portable<'gc> + Clone, H: Host> Inner<'gc, S, H> {
    /// As [`repeat`](Self::repeat). If a step fails, collects what the steps have made, and runs that
    /// step once more on a clone of its state.
    ///
    /// What the first try changed stays changed, so a step should allocate first and store last.
    ///
    /// ```
    /// use std::ops::ControlFlow::{Break, Continue};
    ///
    /// let steps = abi_core::Heap::with_limit(1 << 20).enter(|cx| {
    ///     cx.inner(0_usize, ()).repeat_with_retry::<usize>(|cx, step, ()| {
    ///         cx.try_alloc_slice_with([300_000, 900_000][step % 2], |_| 0_u8)?;
    ///         Ok(if step < 10 { Continue(step + 1) } else { Break(step) })
    ///     })
    /// });
    /// assert_eq!(steps, Ok(10));
    /// ```
    ///
    /// # Errors
    ///
    /// That of a step's second try. [`AllocError::TooLarge`] gets no second try.
    ///
    /// # Panics
    ///
    /// As [`Heap::collect`] does.
    #[inline]
    pub fn repeat_with_retry<O: Portable<'gc>>(
        self,
        mut step: impl for<'i, 'h> FnMut(
            Scope<'i>,
            Rebranded<'i, S>,
            Lent<'h, H>,
        ) -> Result<Step<'i, O, S>, AllocError>
        + 'static,
    ) -> Result<O, AllocError> {
        let Self { collector, mut state, mut host, .. } = self;
        let (mut scope, mut has_failed) = (InnerScope::enter(collector), false);
        loop {
            match step(Scope::new(collector), enter(state.clone()), host.lend()) {
                Ok(next) => {
                    drop(state);
                    let next = leave_step::<O, S>(next);
                    // SAFETY: `step` is `'static`, and the host has no brand and is only lent, so it
                    // reached only its states, as did `clone`. The one that it started from is gone.
                    unsafe { collect_if_due::<S>(collector, &mut scope, &next) };
                    match next {
                        Ok(result) => return Ok(result),
                        Err(next) => (state, has_failed) = (next, false),
                    }
                }
                Err(error) => {
                    if error == AllocError::TooLarge {
                        return Err(error);
                    }
                    // SAFETY: as above, and the step has returned nothing, which leaves `state`.
                    unsafe { collect::<S>(collector, &mut scope, &state) };
                    if mem::replace(&mut has_failed, true) {
                        return Err(error);
                    }
                }
            }
        }
    }
}
