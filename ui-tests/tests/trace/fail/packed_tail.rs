use abi_core::{Gc, Trace, pointer_offsets};

#[derive(Trace)]
#[repr(C, packed)]
struct Tail<'gc>(u8, [Gc<'gc, u8>]);

const SLOTS: Option<&[u32]> = pointer_offsets::<Tail<'static>>();

fn main() {}
