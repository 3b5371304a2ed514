// These types are sound to declare. The instances that hide a pointer cannot be traced.

use abi_core::{Gc, Trace};
use std::marker::PhantomData;

fn traced<'gc>(_: Gc<'gc, u8>, _: impl Trace<'gc>) {}

#[derive(Trace)]
struct Skipped<T>(#[trace(skip)] T);

fn skipped_parameter<'gc>(pointer: Gc<'gc, u8>) {
    traced(pointer, Skipped(pointer));
}

trait Family {
    type Member;
}

impl<'gc> Family for PhantomData<&'gc ()> {
    type Member = Gc<'gc, u8>;
}

#[derive(Trace)]
struct Projected<F: Family>(#[trace(skip)] F::Member);

fn associated_type<'gc>(pointer: Gc<'gc, u8>) {
    traced(pointer, Projected::<PhantomData<&'gc ()>>(pointer));
}

#[derive(Trace)]
struct View<'a>(&'a u8);

fn reference_into_an_object<'gc>(pointer: Gc<'gc, u8>, inside: &'gc u8) {
    traced(pointer, View(inside));
}

#[derive(Trace)]
struct Both<'a, 'b>(Gc<'a, u8>, Gc<'b, u8>);

fn two_heaps<'a, 'b: 'a>(first: Gc<'a, u8>, second: Gc<'b, u8>) {
    traced(first, Both(first, second));
}

fn main() {}
