//! Closures and their environments.

use super::Value;
use super::fault::Fault;
use super::heap::{Heap, enter};
use super::layouts::{ClosureNode, word};
use super::node::Kind;
use abi_core::export;
use std::{mem, ptr};

/// The address of `slots` captures, all 0; or 0 if there are none.
///
/// `synoema_release` frees an environment with the last closure that was made from it.
#[export]
pub extern "C" fn synoema_env_alloc(slots: i64) -> i64 {
    enter("synoema_env_alloc", |heap| {
        let slots @ 1.. = Fault::unless_negative("number of slots", slots)? else { return Ok(0) };
        let environment = heap.allocate(Kind::Environment, &[], slots)?;
        // No closure shares it yet.
        environment.set(0, 0);
        Ok(environment.reference().0)
    })
}

/// A closure that is called as `fn_ptr(env_ptr, argument)`.
#[export]
pub extern "C" fn synoema_make_closure(fn_ptr: i64, env_ptr: i64) -> Value {
    enter("synoema_make_closure", |heap| {
        if fn_ptr == 0 {
            return Err(Fault::Null("function pointer"));
        }
        if let Ok(environment) = heap.expect(Kind::Environment, Value(env_ptr)) {
            heap.keep(environment);
            environment.set(0, environment.get(0).saturating_add(1));
        }
        Ok(heap.allocate(Kind::Closure, &[fn_ptr, env_ptr], 0)?.reference())
    })
}

/// Calls a closure with one argument.
///
/// # Safety
///
/// If `closure` is one, its code is a C function of two `int64_t` that returns another, and is safe
/// to call with its environment and `argument`.
#[export]
pub unsafe extern "C" fn synoema_apply(closure: Value, argument: Value) -> Value {
    // SAFETY: the closure's code takes `argument`, as this function requires.
    unsafe { apply("synoema_apply", closure, argument) }
}

/// # Safety
///
/// As for `synoema_apply`.
pub(super) unsafe fn apply(name: &str, closure: Value, argument: Value) -> Value {
    let callee = enter(name, |heap| Callee::of(heap, closure).map(Some));
    // SAFETY: these are the parts of `closure`, whose code this function requires to take `argument`.
    callee.map_or(Value::NIL, |callee| unsafe { callee.call(argument) })
}

/// A closure's code and environment, copied out so that the heap is free during the call.
#[derive(Clone, Copy)]
pub(super) struct Callee {
    fn_ptr: i64,
    env_ptr: i64,
}

impl Callee {
    pub(super) fn of(heap: &Heap, closure: Value) -> Result<Self, Fault> {
        let node = heap.expect(Kind::Closure, closure)?;
        let [fn_ptr, env_ptr] = [word!(ClosureNode.fn_ptr), word!(ClosureNode.env_ptr)];
        Ok(Self { fn_ptr: node.get(fn_ptr), env_ptr: node.get(env_ptr) })
    }

    /// # Safety
    ///
    /// As for `synoema_apply`.
    pub(super) unsafe fn call(self, argument: Value) -> Value {
        let address = ptr::with_exposed_provenance::<()>(self.fn_ptr as usize);
        // SAFETY: a closure that is called must hold a C function of two words that returns a word,
        // and `Value` is a transparent `i64`.
        let code: extern "C" fn(i64, Value) -> Value = unsafe { mem::transmute(address) };
        code(self.env_ptr, argument)
    }
}
