//! A stand-in for `Gc` that holds a number, and a tracer that records what it is shown.

use abi_core::trace::{Pointers, Rebrand, Trace, Tracer};
use std::cell::Cell;
use std::marker::PhantomData;
use std::num::NonZero;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub(crate) struct Ptr<'gc>(NonZero<usize>, PhantomData<Cell<&'gc ()>>);

pub(crate) fn ptr<'gc>(id: usize) -> Ptr<'gc> {
    Ptr(NonZero::new(id).unwrap(), PhantomData)
}

// SAFETY: the value is one slot, which only `Recorder` ever sees.
unsafe impl<'gc> Trace<'gc> for Ptr<'gc> {
    const POINTERS: Pointers = Pointers::SLOT;

    fn trace<V: Tracer>(&self, tracer: &mut V) {
        // SAFETY: the slot is readable, and `Recorder` does not follow it.
        unsafe { tracer.visit((&raw const *self).cast()) }
    }
}

// SAFETY: only the brand changes.
unsafe impl<'new> Rebrand<'new> for Ptr<'_> {
    type Output = Ptr<'new>;
}

/// The address and the content of each slot that is not null.
struct Recorder(Vec<(usize, usize)>);

// SAFETY: `visits` holds a shared reference throughout, and recording touches no traced value.
unsafe impl Tracer for Recorder {
    unsafe fn visit(&mut self, slot: *const *mut u8) {
        // SAFETY: `visit` requires the slot to be readable, and this read needs no alignment.
        let id = unsafe { slot.read_unaligned() }.addr();
        if id != 0 {
            self.0.push((slot.addr(), id));
        }
    }
}

pub(crate) fn visits<'gc, T: Trace<'gc> + ?Sized>(value: &T) -> Vec<(usize, usize)> {
    let mut recorder = Recorder(Vec::new());
    value.trace(&mut recorder);
    recorder.0
}

/// The numbers that tracing finds, ascending.
pub(crate) fn found<'gc, T: Trace<'gc> + ?Sized>(value: &T) -> Vec<usize> {
    let mut ids: Vec<_> = visits(value).into_iter().map(|(_, id)| id).collect();
    ids.sort_unstable();
    ids
}
