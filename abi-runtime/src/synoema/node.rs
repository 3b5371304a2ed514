//! A live node as a slice of words, so that every access is checked against its true size.

use super::layouts::{ClosureNode, ConNode, ListNode, RecordNode, StrNode, word};
use super::{Tag, Value};
use abi_core::rc::Count;
use std::cell::Cell;
use std::iter::StepBy;
use std::ops::Range;
use std::slice;

pub(super) const WORD: usize = size_of::<i64>();

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub(super) enum Kind {
    List,
    Closure,
    Con,
    Str,
    Rational,
    Float,
    Record,
    Bytes,
    /// A closure's captures, after a hidden count of the closures that share them.
    Environment,
}

impl Kind {
    /// In the order of their discriminants.
    pub(super) const ALL: [Self; 9] = {
        use Kind::*;
        [List, Closure, Con, Str, Rational, Float, Record, Bytes, Environment]
    };

    /// What is added to a node's address to refer to it.
    pub(super) fn displacement(self) -> i64 {
        match self {
            Self::List | Self::Closure => Tag::Plain as i64,
            Self::Con => Tag::Con as i64,
            Self::Str => Tag::Str as i64,
            Self::Rational => Tag::Rational as i64,
            Self::Float => Tag::Float as i64,
            Self::Record => Tag::Record as i64,
            Self::Bytes => Tag::Bytes as i64,
            Self::Environment => WORD as i64,
        }
    }

    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::List => "list",
            Self::Closure => "closure",
            Self::Con => "constructor",
            Self::Str => "string",
            Self::Rational => "rational",
            Self::Float => "float",
            Self::Record => "record",
            Self::Bytes => "byte buffer",
            Self::Environment => "environment",
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Node<'heap> {
    pub(super) kind: Kind,
    /// At least two, starting with the count.
    pub(super) words: &'heap [Cell<i64>],
    /// The bytes that the arena had used when it reached this node.
    pub(super) offset: usize,
}

impl<'heap> Node<'heap> {
    pub(super) fn address(self) -> usize {
        self.words.as_ptr().expose_provenance()
    }

    /// The word that refers to this node.
    pub(super) fn reference(self) -> Value {
        Value(self.address() as i64 + self.kind.displacement())
    }

    pub(super) fn count(self) -> &'heap Count {
        // SAFETY: a `Count` is a cell of one `usize`, which is 64 bits here, and has no invalid value.
        unsafe { &*self.words[0].as_ptr().cast() }
    }

    pub(super) fn get(self, word: usize) -> i64 {
        self.words[word].get()
    }

    pub(super) fn value(self, word: usize) -> Value {
        Value(self.get(word))
    }

    pub(super) fn set(self, word: usize, content: i64) {
        self.words[word].set(content);
    }

    /// The fields of a constructor.
    pub(super) fn fields(self) -> &'heap [Cell<i64>] {
        &self.words[word!(ConNode.fields)..]
    }

    /// The hashes and values of a record.
    pub(super) fn pairs(self) -> &'heap [[Cell<i64>; 2]] {
        self.words[word!(RecordNode.pairs)..].as_chunks().0
    }

    /// The contents of a string or a byte buffer.
    pub(super) fn bytes(self) -> &'heap [Cell<u8>] {
        let room = &self.words[word!(StrNode.bytes)..];
        let len = (self.get(word!(StrNode.len)) as usize).min(size_of_val(room));
        // SAFETY: the bytes lie within those initialised cells.
        unsafe { slice::from_raw_parts(room.as_ptr().cast(), len) }
    }

    pub(super) fn to_bytes(self) -> Vec<u8> {
        self.bytes().iter().map(Cell::get).collect()
    }

    /// The indices of the words that may hold a reference to another node.
    pub(super) fn links(self) -> StepBy<Range<usize>> {
        let end = self.words.len();
        let (first, step) = match self.kind {
            Kind::List => (word!(ListNode.head), 1),
            Kind::Closure => (word!(ClosureNode.env_ptr), 1),
            Kind::Con => (word!(ConNode.fields), 1),
            Kind::Record => (word!(RecordNode.pairs) + 1, 2),
            Kind::Environment => (1, 1),
            Kind::Str | Kind::Rational | Kind::Float | Kind::Bytes => (end, 1),
        };
        (first..end).step_by(step)
    }
}
