//! Constructors and records.

use super::Value;
use super::fault::Fault;
use super::heap::{Heap, enter};
use super::layouts::{ConNode, word};
use super::names::Name;
use super::node::{Kind, Node};
use abi_core::export;
use std::cell::Cell;

/// A constructor with index `tag` and `arity` fields of 0.
///
/// The name's address and length are kept beside the node, and its bytes are read only when the
/// node is shown. With a null address, or a length below 1, the constructor has no name.
#[export]
pub extern "C" fn synoema_make_con(tag: i64, arity: i64, name_ptr: i64, name_len: i64) -> Value {
    enter("synoema_make_con", |heap| {
        Fault::unless_negative("constructor index", tag)?;
        let arity = Fault::unless_negative("arity", arity)?;
        let con = heap.allocate(Kind::Con, &[tag], arity)?.reference();
        heap.set_name(con, Name::foreign(name_ptr, name_len)).map(|()| con)
    })
}

/// The address of a constructor's name, which has no terminator; or 0 if it has no name.
#[export]
pub extern "C" fn synoema_con_name(con: Value) -> i64 {
    enter("synoema_con_name", |heap| Ok(heap.name(heap.expect(Kind::Con, con)?).address as i64))
}

/// The length of a constructor's name in bytes.
#[export]
pub extern "C" fn synoema_con_name_len(con: Value) -> i64 {
    enter("synoema_con_name_len", |heap| Ok(heap.name(heap.expect(Kind::Con, con)?).len as i64))
}

/// The index of a constructor within its type.
#[export]
pub extern "C" fn synoema_con_get_tag(con: Value) -> i64 {
    enter("synoema_con_get_tag", |heap| Ok(heap.expect(Kind::Con, con)?.get(word!(ConNode.tag))))
}

/// The number of a constructor's fields.
#[export]
pub extern "C" fn synoema_con_arity(con: Value) -> i64 {
    enter("synoema_con_arity", |heap| Ok(heap.expect(Kind::Con, con)?.fields().len() as i64))
}

/// A field of a constructor, with its count unchanged.
#[export]
pub extern "C" fn synoema_con_get_field(con: Value, index: i64) -> Value {
    enter("synoema_con_get_field", |heap| Ok(Value(con_field(heap, con, index)?.get())))
}

/// Stores the caller's reference to `value` in a field. The old value is not released.
#[export]
pub extern "C" fn synoema_con_set(con: Value, index: i64, value: Value) {
    enter("synoema_con_set", |heap| con_field(heap, con, index).map(|field| field.set(value.0)));
}

fn con_field(heap: &Heap, con: Value, index: i64) -> Result<&Cell<i64>, Fault> {
    Fault::unless_out_of_range(heap.expect(Kind::Con, con)?.fields(), index)
}

/// A constructor that the runtime itself makes: its index and its name.
#[derive(Clone, Copy)]
pub(super) struct Variant(pub(super) i64, pub(super) &'static str);

impl Variant {
    /// A new node, which takes over the references to `fields`.
    pub(super) fn of(self, heap: &mut Heap, fields: &[Value]) -> Result<Value, Fault> {
        fields.iter().filter_map(|&field| heap.node(field)).for_each(|node| heap.keep(node));
        let node = heap.allocate(Kind::Con, &[self.0], fields.len())?;
        node.fields().iter().zip(fields).for_each(|(word, field)| word.set(field.0));
        let con = node.reference();
        heap.set_name(con, self.1.into()).map(|()| con)
    }
}

/// A record of `len` pairs, all 0.
#[export]
pub extern "C" fn synoema_record_new(len: i64) -> Value {
    enter("synoema_record_new", |heap| {
        Ok(new_record(heap, Fault::unless_negative("length", len)?)?.reference())
    })
}

/// Fills pair `index`, taking over the caller's reference to `value`.
#[export]
pub extern "C" fn synoema_record_set(record: Value, index: i64, hash: i64, value: Value) {
    enter("synoema_record_set", |heap| {
        let pair = Fault::unless_out_of_range(heap.expect(Kind::Record, record)?.pairs(), index)?;
        pair[0].set(hash);
        pair[1].set(value.0);
        Ok(())
    });
}

/// The value of the first pair with this hash, with its count unchanged.
#[export]
pub extern "C" fn synoema_record_get(record: Value, hash: i64) -> Value {
    enter("synoema_record_get", |heap| Ok(Value(record_field(heap, record, hash)?.get())))
}

/// Stores the caller's reference to `value` in the first pair with this hash. The old value is not
/// released.
#[export]
pub extern "C" fn synoema_record_set_field(record: Value, hash: i64, value: Value) {
    enter("synoema_record_set_field", |heap| {
        record_field(heap, record, hash).map(|field| field.set(value.0))
    });
}

/// A new record that shares the values of `record`, each with one more reference.
#[export]
pub extern "C" fn synoema_record_clone(record: Value) -> Value {
    enter("synoema_record_clone", |heap| {
        let original = heap.expect(Kind::Record, record)?;
        heap.keep(original);
        let len = original.pairs().len();
        let copy = new_record(heap, len)?.reference();
        let pairs = |record| heap.expect(Kind::Record, record).map(Node::pairs);
        for (to, [hash, value]) in pairs(copy)?.iter().zip(pairs(record)?) {
            to[0].set(hash.get());
            to[1].set(value.get());
            heap.retain(Value(value.get()));
        }
        Ok(copy)
    })
}

fn new_record(heap: &mut Heap, len: usize) -> Result<Node<'_>, Fault> {
    heap.allocate(Kind::Record, &[len as i64], len.saturating_mul(2))
}

fn record_field(heap: &Heap, record: Value, hash: i64) -> Result<&Cell<i64>, Fault> {
    let pairs = heap.expect(Kind::Record, record)?.pairs();
    pairs.iter().find(|pair| pair[0].get() == hash).map(|pair| &pair[1]).ok_or(Fault::NoField(hash))
}
