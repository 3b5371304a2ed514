// The same places, spelt so that only the type system can tell.

use abi_core::{Gc, Trace};
use std::collections::HashSet;

macro_rules! pointer {
    () => { Gc<'gc, u8> };
}
type Borrowed<'gc> = &'gc u8;
type Shared<'gc> = std::rc::Rc<Gc<'gc, u8>>;
type Uninitialised<'gc> = std::mem::MaybeUninit<Gc<'gc, u8>>;

#[derive(Trace)]
struct Skipped<'gc>(#[trace(skip)] pointer!());

#[derive(Trace)]
struct Reference<'gc>(Borrowed<'gc>);

#[derive(Trace)]
struct Counted<'gc>(Shared<'gc>);

#[derive(Trace)]
struct Spare<'gc>(Uninitialised<'gc>);

#[derive(Trace)]
struct Hasher<'gc>(HashSet<u8, Gc<'gc, u8>>);

#[derive(Trace)]
struct SecondHeap<'gc, 'other>(Gc<'gc, u8>, Gc<'other, u8>);

mod counterfeit {
    pub struct Option<T>(T, abi_core::Gc<'static, u8>);

    #[derive(abi_core::Trace)]
    struct Callback(Option<fn(&u8)>);
}

fn main() {}
