use abi_core::gc::Rooted;
use abi_core::{Gc, Heap, Scope};

fn past_the_scope<'a>(heap: &mut Heap, rooted: &'a Rooted<String>) -> &'a String {
    heap.enter(|cx| rooted.get(cx))
}

fn past_the_handle<'gc>(cx: Scope<'gc>) -> &'gc String {
    cx.root_value(String::new()).get(cx)
}

fn under_the_static_brand<'gc>(cx: Scope<'gc>, rooted: &Rooted<Gc<'static, u8>>) -> Gc<'static, u8> {
    *rooted.get(cx)
}

fn from_another_heap<'a, 'b>(cx: Scope<'a>, foreign: Gc<'b, u8>) {
    cx.root_value(foreign);
}

fn as_a_borrow<'gc>(cx: Scope<'gc>, object: Gc<'gc, u8>) {
    cx.root_value(Gc::get_ref(object));
}

fn main() {}
