// Places where the collector would not look.

use abi_core::{Gc, Trace};
use std::{mem::MaybeUninit, rc::Rc, sync::Mutex};

#[derive(Trace)]
struct Smuggler<'gc> {
    #[trace(skip)]
    skipped: Option<Gc<'gc, u8>>,
    borrowed: Option<&'gc u8>,
    shared: Rc<Gc<'gc, u8>>,
    locked: Mutex<Gc<'gc, u8>>,
    uninitialised: [MaybeUninit<Gc<'gc, u8>>; 2],
    flexible: abi_core::ffi::FlexArray<Gc<'gc, u8>>,
}

fn main() {}
