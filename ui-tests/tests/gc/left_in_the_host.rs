use abi_core::{Gc, Scope, Trace};
use std::ops::ControlFlow::Continue;

/// Only `A` takes the brand of a step, so the function leads from that brand to the outer one.
#[derive(Clone, Trace)]
struct Bridge<A, B>(A, fn(A) -> B);

type ToOuter<'gc> = Bridge<Gc<'gc, u8>, &'gc u8>;

fn by_repeat<'gc>(cx: Scope<'gc>, bridge: ToOuter<'gc>, host: &'gc u8) {
    cx.inner(bridge, host).repeat::<()>(|cx, bridge, host| {
        *host = (bridge.1)(cx.alloc(1));
        Continue(bridge)
    });
}

fn by_repeat_with_retry<'gc>(cx: Scope<'gc>, bridge: ToOuter<'gc>, host: &'gc u8) {
    _ = cx.inner(bridge, ((), host)).repeat_with_retry::<()>(|cx, bridge, ((), host)| {
        *host = (bridge.1)(cx.alloc(1));
        Ok(Continue(bridge))
    });
}

fn for_a_later_step(cx: Scope<'_>, host: &'static mut u8) {
    let mut kept = Vec::new();
    cx.inner((), host).repeat::<()>(move |_, (), host| Continue(kept.push(host)));
}

fn main() {}
