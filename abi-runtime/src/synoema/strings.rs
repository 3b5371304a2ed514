//! Strings and byte buffers.

use super::Value;
use super::fault::Fault;
use super::heap::{Heap, enter};
use super::node::{Kind, Node, WORD};
use abi_core::export;
use std::cell::Cell;
use std::ptr;

/// A string that is a copy of `len` bytes. They are not checked to be UTF-8.
///
/// # Safety
///
/// `data_ptr` is 0, or the address of `len` readable bytes.
#[export]
pub unsafe extern "C" fn synoema_str_new(data_ptr: i64, len: i64) -> Value {
    // SAFETY: `data_ptr` is 0 or readable for `len` bytes, as this function requires.
    enter("synoema_str_new", |heap| unsafe { copy_foreign(heap, Kind::Str, data_ptr, len) })
}

/// A byte buffer that is a copy of `len` bytes.
///
/// # Safety
///
/// `data_ptr` is 0, or the address of `len` readable bytes.
#[export]
pub unsafe extern "C" fn synoema_bytes_new(data_ptr: i64, len: i64) -> Value {
    // SAFETY: `data_ptr` is 0 or readable for `len` bytes, as this function requires.
    enter("synoema_bytes_new", |heap| unsafe { copy_foreign(heap, Kind::Bytes, data_ptr, len) })
}

/// The length of a string in bytes. Any other value gives 0, and no error.
#[export]
pub extern "C" fn synoema_str_len(string: Value) -> i64 {
    enter("synoema_str_len", |heap| {
        Ok(heap.expect(Kind::Str, string).map_or(0, |node| node.bytes().len() as i64))
    })
}

/// The same as `synoema_str_len`.
#[export]
pub extern "C" fn synoema_str_length(string: Value) -> i64 {
    synoema_str_len(string)
}

/// A new string. The caller keeps its references to both.
#[export]
pub extern "C" fn synoema_str_concat(first: Value, second: Value) -> Value {
    enter("synoema_str_concat", |heap| concat(heap, Kind::Str, first, second))
}

/// The address of the bytes of a string or a byte buffer, valid for as long as it lives.
#[export]
pub extern "C" fn synoema_str_data(string: Value) -> i64 {
    enter("synoema_str_data", |heap| {
        let node = heap.expect(Kind::Bytes, string).or_else(|_| heap.expect(Kind::Str, string))?;
        Ok(node.bytes().as_ptr().expose_provenance() as i64)
    })
}

/// One byte of a byte buffer, from 0 to 255.
#[export]
pub extern "C" fn synoema_bytes_get(bytes: Value, index: i64) -> i64 {
    enter("synoema_bytes_get", |heap| {
        Ok(Fault::unless_out_of_range(heap.expect(Kind::Bytes, bytes)?.bytes(), index)?
            .get()
            .into())
    })
}

impl Value {
    /// A new string, or nil and a soft error if there is no room for it.
    pub fn string(text: &str) -> Self {
        enter("Value::string", |heap| copy(heap, Kind::Str, text.as_bytes()))
    }

    /// A new byte buffer, or nil and a soft error if there is no room for it.
    pub fn bytes(bytes: &[u8]) -> Self {
        enter("Value::bytes", |heap| copy(heap, Kind::Bytes, bytes))
    }
}

pub(super) fn copy(heap: &mut Heap, kind: Kind, bytes: &[u8]) -> Result<Value, Fault> {
    let node = allocate(heap, kind, bytes.len())?;
    node.bytes().iter().zip(bytes).for_each(|(to, &byte)| to.set(byte));
    Ok(node.reference())
}

pub(super) fn concat(
    heap: &mut Heap,
    kind: Kind,
    first: Value,
    second: Value,
) -> Result<Value, Fault> {
    let parts = [heap.expect(kind, first)?, heap.expect(kind, second)?];
    parts.into_iter().for_each(|part| heap.keep(part));
    let [split, rest] = parts.map(|part| part.bytes().len());
    let joined = allocate(heap, kind, split + rest)?.reference();
    let (start, end) = heap.expect(kind, joined)?.bytes().split_at(split);
    for (to, from) in [(start, first), (end, second)] {
        to.iter().zip(heap.expect(kind, from)?.bytes()).for_each(|(to, from)| to.set(from.get()));
    }
    Ok(joined)
}

fn allocate(heap: &mut Heap, kind: Kind, len: usize) -> Result<Node<'_>, Fault> {
    heap.allocate(kind, &[len as i64], len.div_ceil(WORD))
}

/// # Safety
///
/// `data_ptr` is 0, or the address of `len` readable bytes.
unsafe fn copy_foreign(
    heap: &mut Heap,
    kind: Kind,
    data_ptr: i64,
    len: i64,
) -> Result<Value, Fault> {
    let len = Fault::unless_negative("length", len)?;
    if data_ptr == 0 && len > 0 {
        return Err(Fault::Null("data pointer"));
    }
    // The bytes may be those of another string.
    heap.keep_address(data_ptr as usize);
    let node = allocate(heap, kind, len)?;
    let to: *const Cell<u8> = node.bytes().as_ptr();
    // SAFETY: the source is readable for `len` bytes: null was refused unless `len` is 0, and
    // `keep_address` stopped the allocation from freeing it. The node has `len` bytes in cells.
    unsafe { ptr::copy(ptr::with_exposed_provenance(data_ptr as usize), to.cast_mut(), len) };
    Ok(node.reference())
}
