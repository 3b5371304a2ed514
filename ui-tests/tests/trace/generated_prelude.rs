// The fixed start of the program that generator.rs writes.

use abi_core::trace::Tracer;
use abi_core::{Gc, Heap, Scope, Trace, pointer_offsets};
use std::array::from_fn;
use std::cell::{Cell, RefCell};
use std::marker::PhantomData;
use std::mem::{offset_of, transmute};

type Link<'gc> = Cell<Option<Gc<'gc, u8>>>;

#[derive(Trace)]
struct Tagged<T>(u16, T);

/// Allocates the objects of one value, and remembers them.
struct Maker<'gc>(Scope<'gc>, Vec<usize>);

impl<'gc> Maker<'gc> {
    fn object(&mut self) -> Gc<'gc, u8> {
        let object = self.0.alloc(0);
        // SAFETY: a `Gc` is one word.
        self.1.push(unsafe { transmute::<Gc<u8>, *const u8>(object) }.addr());
        object
    }
}

#[derive(Default)]
struct Recorder {
    slots: Vec<usize>,
    objects: Vec<usize>,
}

// SAFETY: recording touches no traced value.
unsafe impl Tracer for Recorder {
    unsafe fn visit(&mut self, slot: *const *mut u8) {
        self.slots.push(slot.addr());
        // SAFETY: the caller's promise.
        self.objects.push(unsafe { slot.read_unaligned() }.addr());
    }
}

fn shift(base: usize, offsets: Vec<usize>) -> Vec<usize> {
    offsets.into_iter().map(|offset| base + offset).collect()
}

fn sorted(mut numbers: Vec<usize>) -> Vec<usize> {
    numbers.sort_unstable();
    numbers
}

fn check<'gc, T: Trace<'gc>>(
    cx: Scope<'gc>,
    make: fn(&mut Maker<'gc>) -> T,
    expected: Option<Vec<usize>>,
) {
    let name = std::any::type_name::<T>();
    let (mut maker, mut recorder) = (Maker(cx, Vec::new()), Recorder::default());
    let value = make(&mut maker);
    value.trace(&mut recorder);
    assert_eq!(sorted(recorder.objects), sorted(maker.1), "the objects of {name}");

    let table = pointer_offsets::<T>().map(|table| table.iter().map(|&at| at as usize).collect());
    assert_eq!(table, expected.map(sorted), "the table of {name}");
    if let Some(table) = table {
        let slots = shift((&raw const value).addr(), table);
        assert_eq!(sorted(recorder.slots), slots, "the slots of {name}");
    }
}

