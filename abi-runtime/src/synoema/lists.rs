//! Lists.

use super::fault::Fault;
use super::heap::{Heap, enter};
use super::layouts::{ListNode, word};
use super::node::{Kind, Node};
use super::{Tag, Value, strings};
use abi_core::export;

const HEAD: usize = word!(ListNode.head);
const TAIL: usize = word!(ListNode.tail);

/// The empty list: 0.
#[export]
pub extern "C" fn synoema_nil() -> Value {
    Value::NIL
}

/// Whether `list` is 0.
#[export]
pub extern "C" fn synoema_is_nil(list: Value) -> i64 {
    (list == Value::NIL).into()
}

/// A new cell, which takes over the caller's references to `head` and `tail`.
#[export]
pub extern "C" fn synoema_cons(head: Value, tail: Value) -> Value {
    enter("synoema_cons", |heap| {
        let parts = [heap.node(head), first_cell(heap, tail)?];
        parts.into_iter().flatten().for_each(|part| heap.keep(part));
        Ok(heap.allocate(Kind::List, &[head.0, tail.0], 0)?.reference())
    })
}

/// The first element, with its count unchanged.
#[export]
pub extern "C" fn synoema_head(list: Value) -> Value {
    enter("synoema_head", |heap| Ok(first_cell(heap, list)?.ok_or(Fault::EmptyList)?.value(HEAD)))
}

/// The list after the first element, with its count unchanged.
#[export]
pub extern "C" fn synoema_tail(list: Value) -> Value {
    enter("synoema_tail", |heap| Ok(first_cell(heap, list)?.ok_or(Fault::EmptyList)?.value(TAIL)))
}

/// The number of bytes in a string or a byte buffer, or of elements in a list.
#[export]
pub extern "C" fn synoema_length(value: Value) -> i64 {
    enter("synoema_length", |heap| match text_kind(value) {
        Some(kind) => Ok(heap.expect(kind, value)?.bytes().len() as i64),
        None => Ok(length(heap, value)? as i64),
    })
}

/// Joins two strings, two byte buffers or two lists. The caller keeps its references to both.
///
/// For lists, the cells of `first` are copied; its elements and `second` are shared.
#[export]
pub extern "C" fn synoema_concat(first: Value, second: Value) -> Value {
    enter("synoema_concat", |heap| match text_kind(first) {
        Some(kind) => strings::concat(heap, kind, first, second),
        None => concat(heap, first, second),
    })
}

fn text_kind(value: Value) -> Option<Kind> {
    match value.tag() {
        Tag::Str => Some(Kind::Str),
        Tag::Bytes => Some(Kind::Bytes),
        _ => None,
    }
}

pub(super) fn first_cell(heap: &Heap, list: Value) -> Result<Option<Node<'_>>, Fault> {
    (list != Value::NIL).then(|| heap.expect(Kind::List, list)).transpose()
}

fn length(heap: &Heap, mut list: Value) -> Result<usize, Fault> {
    // A tail that died can be handed out again as an earlier cell of its own list.
    for length in 0..=heap.word_count() {
        let Some(cell) = first_cell(heap, list)? else { return Ok(length) };
        list = cell.value(TAIL);
    }
    Err(Fault::CyclicList)
}

fn concat(heap: &mut Heap, first: Value, second: Value) -> Result<Value, Fault> {
    let mut heads = Vec::new();
    heads.try_reserve_exact(length(heap, first)?)?;
    first_cell(heap, second)?.inspect(|&cell| heap.keep(cell));
    let mut rest = first;
    while let Some(cell) = first_cell(heap, rest)? {
        heap.node(cell.value(HEAD)).inspect(|&head| heap.keep(head));
        heads.push(cell.value(HEAD));
        rest = cell.value(TAIL);
    }
    heads.iter().chain([&second]).for_each(|&shared| heap.retain(shared));
    heads.into_iter().try_rfold(second, |tail, head| {
        Ok(heap.allocate(Kind::List, &[head.0, tail.0], 0)?.reference())
    })
}
