// Each object could have been allocated with `'static` where the cast says `'gc`. Its function would
// then turn a reference into an object into one that outlives the heap.

use abi_core::{Gc, Scope, Trace};
use std::cell::Cell;
use std::marker::PhantomData;

type Extend<'a> = fn(&'a u8) -> &'static u8;

trait Family {
    type Member;
}

impl<'a> Family for PhantomData<&'a u8> {
    type Member = Extend<'a>;
}

#[derive(Trace)]
struct Free<T>(fn(T) -> &'static u8);

#[derive(Trace)]
struct Projected<F: Family>(F::Member);

#[derive(Trace)]
struct Held<F: Family>(F, F::Member);

fn casts<'gc>(cx: Scope<'gc>, object: Gc<'gc, ()>) {
    _ = cx.downcast::<Extend<'gc>>(object);
    _ = cx.cast::<(u8, [Cell<Gc<'gc, Extend<'gc>>>; 1])>(std::ptr::null());
    _ = cx.downcast::<Free<&'gc u8>>(object);
    _ = cx.downcast::<Projected<PhantomData<&'gc u8>>>(object);
    _ = cx.downcast::<Held<PhantomData<&'gc u8>>>(object);
}

fn main() {}
