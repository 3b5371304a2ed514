//! Structural equality, in bounded stack.

use super::Value;
use super::fault::Fault;
use super::heap::{Heap, enter};
use super::layouts::{ConNode, word};
use super::lists::first_cell;
use super::node::Kind;
use super::numbers::float_in;
use abi_core::export;
use std::collections::HashSet;

/// Compares strings, byte buffers, floats, rationals, lists and constructors by content, and
/// anything else by word.
#[export]
pub extern "C" fn synoema_val_eq(a: Value, b: Value) -> i64 {
    enter("synoema_val_eq", |heap| equal(heap, a, b).map(i64::from))
}

/// Whether two strings have the same bytes.
#[export]
pub extern "C" fn synoema_str_eq(a: Value, b: Value) -> i64 {
    enter("synoema_str_eq", |heap| equal_as(heap, Kind::Str, a, b))
}

/// Whether two floats are equal by IEEE rules: NaN differs from itself.
#[export]
pub extern "C" fn synoema_float_eq(a: Value, b: Value) -> i64 {
    enter("synoema_float_eq", |heap| equal_as(heap, Kind::Float, a, b))
}

/// Whether two lists are equal element by element, as by `synoema_val_eq`.
#[export]
pub extern "C" fn synoema_list_eq(a: Value, b: Value) -> i64 {
    enter("synoema_list_eq", |heap| {
        first_cell(heap, a).and(first_cell(heap, b))?;
        equal(heap, a, b).map(i64::from)
    })
}

fn equal_as(heap: &Heap, kind: Kind, a: Value, b: Value) -> Result<i64, Fault> {
    heap.expect(kind, a).and(heap.expect(kind, b))?;
    equal(heap, a, b).map(i64::from)
}

fn equal(heap: &Heap, a: Value, b: Value) -> Result<bool, Fault> {
    let mut next = Some((a, b));
    let mut waiting = Vec::new();
    // Only a cycle or heavy sharing uses up these steps, and only then are pairs remembered.
    let mut steps = heap.word_count();
    let mut seen = HashSet::new();
    while let Some((a, b)) = next.take().or_else(|| waiting.pop()) {
        let (Some(left), Some(right)) = (heap.node(a), heap.node(b)) else {
            if a != b {
                return Ok(false);
            }
            continue;
        };
        let alike = left.kind == right.kind
            && left.words.len() == right.words.len()
            && match left.kind {
                Kind::List => true,
                Kind::Con => left.get(word!(ConNode.tag)) == right.get(word!(ConNode.tag)),
                Kind::Str | Kind::Bytes => left.bytes() == right.bytes(),
                Kind::Float => float_in(left) == float_in(right),
                Kind::Rational => left.words[1..] == right.words[1..],
                Kind::Record | Kind::Closure | Kind::Environment => a == b,
            };
        if !alike {
            return Ok(false);
        }
        if !matches!(left.kind, Kind::List | Kind::Con) {
            continue;
        }
        steps = steps.saturating_sub(left.words.len());
        if steps == 0 {
            seen.try_reserve(1)?;
            if !seen.insert((a, b)) {
                continue;
            }
        }
        waiting.try_reserve(left.links().len())?;
        waiting.extend(left.links().rev().map(|link| (left.value(link), right.value(link))));
    }
    Ok(true)
}
