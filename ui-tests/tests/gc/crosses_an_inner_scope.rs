use abi_core::{Gc, Scope};
use std::cell::Cell;
use std::ops::ControlFlow::Break;

type Slot<'gc> = Cell<Option<Gc<'gc, u8>>>;

fn by_capture<'gc>(cx: Scope<'gc>, outer: Gc<'gc, u8>) {
    cx.inner((), ()).run::<u8>(move |_, (), ()| *outer);
}

fn by_the_outer_scope(cx: Scope<'_>) {
    cx.inner((), ()).repeat::<u8>(move |_, (), ()| Break(*cx.alloc(1)));
}

fn by_the_host<'gc>(cx: Scope<'gc>, slot: &Slot<'gc>) {
    cx.inner((), slot).run::<()>(|_, (), _| ());
}

fn by_a_closure_in_the_host<'gc>(cx: Scope<'gc>, mut held: Vec<Gc<'gc, u8>>) {
    let callback: &mut dyn FnMut() = &mut || held.push(cx.alloc(1));
    cx.inner((), callback).run::<()>(|_, (), callback| callback());
}

fn by_a_reference_in_the_state<'gc>(cx: Scope<'gc>, slot: &Slot<'gc>) {
    cx.inner(slot, ()).run::<()>(|_, _, ()| ());
}

fn into_the_host(cx: Scope<'_>, slot: &Slot<'static>) {
    cx.inner((), slot).run::<()>(|cx, (), slot| slot.set(Some(cx.alloc(1))));
}

fn into_a_thread_local(cx: Scope<'_>) {
    thread_local!(static SLOT: Slot<'static> = const { Cell::new(None) });
    cx.inner((), ()).run::<()>(|cx, (), ()| SLOT.set(Some(cx.alloc(1))));
}

fn into_the_next_step(cx: Scope<'_>) {
    let mut kept = None;
    cx.inner((), ()).repeat::<()>(move |cx, (), ()| Break(_ = kept.replace(cx.alloc(1))));
}

fn as_a_reference(cx: Scope<'_>) -> &u8 {
    cx.inner((), ()).run::<&u8>(|cx, (), ()| Gc::get_ref(cx.alloc(1)))
}

fn main() {}
