//! Lists.

use super::fault::Fault;
use super::heap::{Heap, enter};
use super::layouts::{ListNode, word};
use super::node::{Kind, Node};
use super::{Tag, Value, strings};
use abi_core::export;
use abi_core::rc::Counter;
use std::iter;

pub(super) const HEAD: usize = word!(ListNode.head);
pub(super) const TAIL: usize = word!(ListNode.tail);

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
        None => cells(heap, value).try_fold(0, |length, cell| cell.map(|_| length + 1)),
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

/// The cells of a list. A tail that is no list ends them with an error.
pub(super) fn cells(heap: &Heap, list: Value) -> impl Iterator<Item = Result<Node<'_>, Fault>> {
    let mut rest = Some(list);
    // A tail that died can be handed out again as an earlier cell of its own list.
    let mut steps = 0..=heap.word_count();
    iter::from_fn(move || {
        let list = rest.take()?;
        let cell = steps.next().ok_or(Fault::CyclicList).and_then(|_| first_cell(heap, list));
        Some(cell.transpose()?.inspect(|cell| rest = Some(cell.value(TAIL))))
    })
}

pub(super) fn heads(heap: &Heap, list: Value) -> impl Iterator<Item = Result<Value, Fault>> {
    cells(heap, list).map(|cell| Ok(cell?.value(HEAD)))
}

/// As `collect`, but a lack of memory is a fault.
pub(super) fn gather<T>(items: impl Iterator<Item = Result<T, Fault>>) -> Result<Vec<T>, Fault> {
    let mut gathered = Vec::new();
    gathered.try_reserve_exact(items.size_hint().0)?;
    for item in items {
        gathered.try_reserve(1)?;
        gathered.push(item?);
    }
    Ok(gathered)
}

/// New cells for `items` in front of `tail`, which take over the references to all of them.
pub(super) fn prepend(heap: &mut Heap, items: &[Value], tail: Value) -> Result<Value, Fault> {
    items.iter().try_rfold(tail, |tail, head| {
        Ok(heap.allocate(Kind::List, &[head.0, tail.0], 0)?.reference())
    })
}

fn concat(heap: &mut Heap, first: Value, second: Value) -> Result<Value, Fault> {
    let items = gather(heads(heap, first))?;
    first_cell(heap, second)?;
    for shared in items.iter().chain([&second]).filter_map(|&shared| heap.node(shared)) {
        heap.keep(shared);
        shared.count().retain();
    }
    prepend(heap, &items, second)
}
