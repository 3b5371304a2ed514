use abi_core::{Gc, Scope};
use std::any::Any;

fn under_another_brand(cx: Scope<'_>) -> Gc<'static, u8> {
    cx.inner((), ()).run::<Gc<'static, u8>>(|cx, (), ()| cx.alloc(1))
}

fn as_any(cx: Scope<'_>, host: &mut Vec<Box<dyn Any>>) {
    cx.inner((), host).run::<()>(|cx, (), host| host.push(Box::new(cx.alloc(1_u8))));
}

fn the_scope_itself(cx: Scope<'_>, host: &mut Option<Scope<'static>>) {
    cx.inner((), host).run::<()>(|cx, (), host| *host = Some(cx));
}

fn in_a_closure(cx: Scope<'_>, host: &mut Vec<Box<dyn Fn() -> u8>>) {
    cx.inner((), host).run::<()>(|cx, (), host| {
        let number = cx.alloc(1);
        host.push(Box::new(move || *number));
    });
}

fn main() {}
