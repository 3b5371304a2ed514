use abi_core::gc::{GcDyn, TraitObject, Word};
use abi_core::{Gc, Heap, Scope, Trace};
use std::cell::Cell;
use std::fmt::Debug;

struct Shown;

impl TraitObject for Shown {
    type Dyn<'gc> = dyn Debug + 'gc;
}

fn a_trait_object_leaves_its_scope(heap: &mut Heap) {
    heap.enter(|cx| GcDyn::<Shown>::new(cx.alloc(1_u8), |it| it));
}

fn a_closure_leaves_its_scope(heap: &mut Heap) {
    heap.enter(|cx| cx.alloc_fn((), |_, (), &()| ()));
}

fn a_word_leaves_its_scope(heap: &mut Heap) {
    heap.enter(|cx| Word::from(cx.alloc(1_u8)));
}

fn a_word_changes_its_brand<'long: 'short, 'short>(word: Word<'long>) -> Word<'short> {
    word
}

fn code_captures_a_pointer<'gc>(cx: Scope<'gc>, hidden: Gc<'gc, u8>) {
    cx.alloc_fn((), move |_, (), &()| *hidden);
}

fn code_keeps_its_argument<'gc>(cx: Scope<'gc>) {
    let kept = Cell::new(None);
    cx.alloc_fn((), move |_, (), argument: &Gc<'gc, u8>| kept.set(Some(*argument)));
}

trait Keep<'a> {
    fn keep(&self, pointer: Gc<'a, u8>);
}

#[derive(Trace)]
struct Forever;

impl Keep<'static> for Forever {
    fn keep(&self, pointer: Gc<'static, u8>) {
        thread_local!(static KEPT: Cell<Option<Gc<'static, u8>>> = const { Cell::new(None) });
        KEPT.set(Some(pointer));
    }
}

struct Keeper;

impl TraitObject for Keeper {
    type Dyn<'gc> = dyn Keep<'gc> + 'gc;
}

fn an_impl_for_one_brand_serves_another(cx: Scope<'_>) {
    GcDyn::<Keeper>::new(cx.alloc(Forever), |it| it).keep(cx.alloc(1));
}

fn main() {}
