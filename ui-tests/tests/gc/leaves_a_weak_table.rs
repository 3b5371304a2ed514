use abi_core::gc::{Ephemeron, FinalizationQueue, Interner, WeakMap};
use abi_core::{Gc, Scope};

fn as_a_value<'gc>(tied: Ephemeron<'gc, u8, String>) -> Option<&'static String> {
    tied.value()
}

fn as_an_interned_object<'gc>(names: Interner<'gc, str>) -> Option<Gc<'static, str>> {
    names.get("name")
}

fn into_another_heap<'a, 'b>(queue: FinalizationQueue<'a, u8>, other: Scope<'b>) {
    queue.register(other, other.alloc(1));
}

fn with_a_borrow_for_a_value<'gc>(cx: Scope<'gc>, borrowed: &'gc u8) {
    WeakMap::new(cx).insert(cx, cx.alloc(()), borrowed);
}

fn with_a_wider_value<'gc, 'a>(
    map: WeakMap<'gc, u8, for<'any> fn(&'any u8)>,
) -> WeakMap<'gc, u8, fn(&'a u8)> {
    map
}

fn past_an_inner_scope<'gc>(cx: Scope<'gc>, map: WeakMap<'gc, u8, u8>) {
    cx.inner((), ()).run::<usize>(move |_, (), ()| map.len());
}

fn main() {}
