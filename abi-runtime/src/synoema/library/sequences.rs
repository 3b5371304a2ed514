//! Lists made from lists.

use super::{enter, list_sharing};
use crate::synoema::Value;
use crate::synoema::fault::Fault;
use crate::synoema::lists::{TAIL, cells, first_cell, gather, heads, prepend};
use abi_core::export;

/// The integers from `from` to `to`, both included; or nil if `to` is less.
#[export]
pub extern "C" fn synoema_range(from: i64, to: i64) -> Value {
    enter("synoema_range", |heap| {
        prepend(heap, &gather((from..=to).map(|n| Ok(Value(n))))?, Value::NIL)
    })
}

/// A list of two-element lists, as many as the shorter of `a` and `b` has elements.
#[export]
pub extern "C" fn synoema_zip(a: Value, b: Value) -> Value {
    enter("synoema_zip", |heap| {
        first_cell(heap, a).and(first_cell(heap, b))?;
        let pairs = gather(heads(heap, a).zip(heads(heap, b)).map(|(a, b)| Ok([a?, b?])))?;
        let pairs = gather(pairs.iter().map(|pair| list_sharing(heap, pair)))?;
        prepend(heap, &pairs, Value::NIL)
    })
}

/// The element at `index`, counted from 0, with its count unchanged. A negative index gives the
/// head, and one past the end is an error.
#[export]
pub extern "C" fn synoema_index(index: i64, list: Value) -> Value {
    enter("synoema_index", |heap| {
        let mut len = 0;
        for head in heads(heap, list) {
            let head = head?;
            if len == at_least_zero(index) {
                return Ok(head);
            }
            len += 1;
        }
        Err(Fault::OutOfRange { index, len })
    })
}

/// The first `n` elements, or all if there are fewer. A negative `n` counts as 0.
#[export]
pub extern "C" fn synoema_take(n: i64, list: Value) -> Value {
    enter("synoema_take", |heap| {
        first_cell(heap, list)?;
        list_sharing(heap, &gather(heads(heap, list).take(at_least_zero(n)))?)
    })
}

/// The list after its first `n` elements, which is shared; or nil if there are fewer. A negative
/// `n` counts as 0.
#[export]
pub extern "C" fn synoema_drop(n: i64, list: Value) -> Value {
    enter("synoema_drop", |heap| {
        let mut dropped = cells(heap, list).take(at_least_zero(n));
        let rest = dropped.try_fold(list, |_, cell| cell.map(|cell| cell.value(TAIL)))?;
        first_cell(heap, rest)?;
        heap.retain(rest);
        Ok(rest)
    })
}

/// The elements in the opposite order.
#[export]
pub extern "C" fn synoema_reverse(list: Value) -> Value {
    enter("synoema_reverse", |heap| {
        let mut items = gather(heads(heap, list))?;
        items.reverse();
        list_sharing(heap, &items)
    })
}

/// The sum of a list of integers, which wraps.
#[export]
pub extern "C" fn synoema_sum(list: Value) -> i64 {
    enter("synoema_sum", |heap| {
        heads(heap, list).try_fold(0_i64, |sum, head| Ok(sum.wrapping_add(head?.0)))
    })
}

fn at_least_zero(n: i64) -> usize {
    n.try_into().unwrap_or(0)
}
