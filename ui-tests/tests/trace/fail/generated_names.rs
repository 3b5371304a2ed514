use abi_core::{Gc, Trace, trace::Tracer};

// `Slot` is a `Gc` for this type, and harmless for a tracer of the same name.
struct __V;

trait Choose<Owner> {
    type Slot;
}

impl<'gc> Choose<Direct<'gc>> for __V {
    type Slot = Gc<'gc, u8>;
}

impl<Owner, T: Tracer> Choose<Owner> for T {
    type Slot = ();
}

#[derive(Trace)]
struct Direct<'gc>(#[trace(skip)] <__V as Choose<Self>>::Slot, Gc<'gc, u8>);

impl<'gc> Choose<Expanded<'gc>> for __V {
    type Slot = Gc<'gc, u8>;
}

macro_rules! slot {
    () => {
        <__V as Choose<Self>>::Slot
    };
}

#[derive(Trace)]
struct Expanded<'gc>(#[trace(skip)] slot!(), Gc<'gc, u8>);

fn main() {}
