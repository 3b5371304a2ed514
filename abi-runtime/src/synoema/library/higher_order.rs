//! Functions that call a closure for each element of a list.
//!
//! The closure may use the heap, so the elements are copied out first. It gets a reference of its
//! own to each. Nothing is released here: a compiler that does not count may still use any node.

use super::{list_sharing, with};
use crate::synoema::Value;
use crate::synoema::closures::Callee;
use crate::synoema::fault::Fault;
use crate::synoema::lists::{gather, heads, prepend};
use crate::synoema::stop::{contain, entry};
use abi_core::export;

/// What `function` gives for each element, in order. It is called on the last element first.
///
/// # Safety
///
/// As for `synoema_apply`, with each element. Only the runtime may jump out of the closure.
#[export]
pub unsafe extern "C" fn synoema_map(function: Value, list: Value) -> Value {
    entry("synoema_map", || {
        // SAFETY: `function` takes each element of `list`, as this function requires.
        let results = unsafe { call_on_each(function, &elements(list)?) }?;
        with(|heap| prepend(heap, &results, Value::NIL))
    })
}

/// The elements for which `predicate` does not give 0, in order. It is called on the last first.
///
/// # Safety
///
/// As for `synoema_apply`, with each element. Only the runtime may jump out of the closure.
#[export]
pub unsafe extern "C" fn synoema_filter(predicate: Value, list: Value) -> Value {
    entry("synoema_filter", || {
        let mut items = elements(list)?;
        // SAFETY: `predicate` takes each element of `list`, as this function requires.
        let mut verdicts = unsafe { call_on_each(predicate, &items) }?.into_iter();
        items.retain(|_| verdicts.next() != Some(Value::from(false)));
        with(|heap| list_sharing(heap, &items))
    })
}

/// Joins the lists that `function` gives for the elements. It is called on the last element first.
///
/// # Safety
///
/// As for `synoema_apply`, with each element. Only the runtime may jump out of the closure.
#[export]
pub unsafe extern "C" fn synoema_concatmap(function: Value, list: Value) -> Value {
    entry("synoema_concatmap", || {
        // SAFETY: `function` takes each element of `list`, as this function requires.
        let parts = unsafe { call_on_each(function, &elements(list)?) }?;
        with(|heap| list_sharing(heap, &gather(parts.iter().flat_map(|&part| heads(heap, part)))?))
    })
}

/// Folds from the first element on: applies `function` to the accumulator, and the closure that
/// results to the element.
///
/// # Safety
///
/// As for `synoema_apply`, for each of those calls. Only the runtime may jump out of the closures.
#[export]
pub unsafe extern "C" fn synoema_foldl(function: Value, initial: Value, list: Value) -> Value {
    entry("synoema_foldl", || {
        let items = elements(list)?;
        items.into_iter().try_fold(shared(initial)?, |accumulator, item| {
            // SAFETY: `function` takes each accumulator, and its result the next element, as this
            // function requires.
            unsafe { call(call(function, accumulator)?, shared(item)?) }
        })
    })
}

fn elements(list: Value) -> Result<Vec<Value>, Fault> {
    with(|heap| gather(heads(heap, list)))
}

fn shared(value: Value) -> Result<Value, Fault> {
    with(|heap| {
        heap.retain(value);
        Ok(value)
    })
}

/// The results in the order of `items`, from calls in the opposite order.
///
/// # Safety
///
/// As for `synoema_apply`, with each of `items`.
unsafe fn call_on_each(function: Value, items: &[Value]) -> Result<Vec<Value>, Fault> {
    // SAFETY: `function` takes each of `items`, as this function requires.
    let calls = items.iter().rev().map(|&item| unsafe { call(function, shared(item)?) });
    let mut results = gather(calls)?;
    results.reverse();
    Ok(results)
}

/// # Safety
///
/// As for `synoema_apply`.
unsafe fn call(closure: Value, argument: Value) -> Result<Value, Fault> {
    let callee = with(|heap| Callee::of(heap, closure))?;
    // SAFETY: these are the parts of `closure`, whose code this function requires to take `argument`.
    contain(|| unsafe { callee.call(argument) })
}
