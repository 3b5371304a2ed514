//! The tagged word.

use super::heap;
use super::layouts::{ClosureNode, ConNode, ListNode, RationalNode, word};
use super::node::{Kind, Node};
use super::numbers::float_in;
use abi_core::{AbiLayout, export};
use std::cell::Cell;

pub(super) const TAG_BITS: u32 = 3;
pub(super) const TAG_MASK: i64 = (1 << TAG_BITS) - 1;

/// Any Synoema value: an unshifted integer, a character, or a node's address with a tag in its low
/// three bits.
#[derive(AbiLayout, Clone, Copy, Debug, Default, Eq, Hash, PartialEq)]
#[abi(rename = "SynoemaValue", size = 8)]
#[repr(transparent)]
pub struct Value(pub i64);

/// What the low three bits of a value say, unless it is an integer.
#[derive(AbiLayout, Clone, Copy, Debug, Eq, Hash, PartialEq)]
#[abi(rename = "SynoemaTag")]
#[repr(i64)]
pub enum Tag {
    /// Nil, a list cell or a closure. Integers and Booleans are not tagged.
    Plain = 0,
    /// A constructor.
    Con = 1,
    /// A string.
    Str = 2,
    /// A rational.
    Rational = 3,
    /// A float.
    Float = 4,
    /// A record.
    Record = 5,
    /// A character, held in the upper bits.
    Char = 6,
    /// A byte buffer.
    Bytes = 7,
}

/// A copy of what a [`Value`] holds, one level deep.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum View {
    /// Not a live node of this thread. Only its static type tells whether it is an integer, a
    /// Boolean, nil, unit, a [character](Value::to_char) or a handle.
    Immediate(i64),
    /// A list cell.
    List {
        /// The first element.
        head: Value,
        /// The other elements.
        tail: Value,
    },
    /// A constructor.
    Con {
        /// Its index within its type.
        index: i64,
        /// Its fields.
        fields: Vec<Value>,
    },
    /// A string. The runtime does not check that it is UTF-8.
    Str(Vec<u8>),
    /// A numerator and a positive denominator, in lowest terms.
    Rational(i64, i64),
    /// A float.
    Float(f64),
    /// The hash of each field's name, with its value.
    Record(Vec<(i64, Value)>),
    /// A byte buffer.
    Bytes(Vec<u8>),
    /// A closure.
    Closure {
        /// The address of its code.
        fn_ptr: i64,
        /// The address of its captures, or 0.
        env_ptr: i64,
    },
}

impl Value {
    /// The empty list; also unit, false, and the result of a call that failed.
    pub const NIL: Self = Self(0);

    /// The low three bits.
    pub const fn tag(self) -> Tag {
        use Tag::{Bytes, Char, Con, Float, Plain, Rational, Record, Str};
        [Plain, Con, Str, Rational, Float, Record, Char, Bytes][(self.0 & TAG_MASK) as usize]
    }

    /// The character that this word encodes, if any.
    pub fn to_char(self) -> Option<char> {
        char::from_u32((self.0 >> TAG_BITS).try_into().ok()?).filter(|_| self.tag() == Tag::Char)
    }

    /// What the value holds.
    pub fn view(self) -> View {
        let view = heap::with(|heap| Ok(heap.node(self).map(view_of)));
        view.ok().flatten().unwrap_or(View::Immediate(self.0))
    }
}

fn view_of(node: Node<'_>) -> View {
    let value = |word: &Cell<i64>| Value(word.get());
    match node.kind {
        Kind::List => View::List {
            head: node.value(word!(ListNode.head)),
            tail: node.value(word!(ListNode.tail)),
        },
        Kind::Con => View::Con {
            index: node.get(word!(ConNode.tag)),
            fields: node.fields().iter().map(value).collect(),
        },
        Kind::Str => View::Str(node.to_bytes()),
        Kind::Bytes => View::Bytes(node.to_bytes()),
        Kind::Rational => {
            View::Rational(node.get(word!(RationalNode.num)), node.get(word!(RationalNode.den)))
        }
        Kind::Float => View::Float(float_in(node)),
        Kind::Record => View::Record(
            node.pairs().iter().map(|[hash, word]| (hash.get(), value(word))).collect(),
        ),
        Kind::Closure => View::Closure {
            fn_ptr: node.get(word!(ClosureNode.fn_ptr)),
            env_ptr: node.get(word!(ClosureNode.env_ptr)),
        },
        Kind::Environment => unreachable!("an environment is not a value"),
    }
}

impl From<i64> for Value {
    fn from(integer: i64) -> Self {
        Self(integer)
    }
}

impl From<Value> for i64 {
    fn from(value: Value) -> Self {
        value.0
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self(truth.into())
    }
}

impl From<char> for Value {
    fn from(character: char) -> Self {
        Self((character as i64) << TAG_BITS | Tag::Char as i64)
    }
}

/// The low three bits of `value`. An integer may have any.
#[export]
pub extern "C" fn synoema_tag(value: Value) -> Tag {
    value.tag()
}

/// Whether `value` is the start of a live node of this thread, with that node's tag.
#[export]
pub extern "C" fn synoema_is_node(value: Value) -> i64 {
    heap::enter("synoema_is_node", |heap| Ok(heap.node(value).is_some().into()))
}
