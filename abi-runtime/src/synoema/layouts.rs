//! The nodes, as compiled code sees them. Each starts with its count, and is aligned to 8.

use super::Value;
use abi_core::AbiLayout;
use abi_core::ffi::FlexArray;

/// The index of the word that holds a field.
macro_rules! word {
    ($node:ident . $field:ident) => {
        std::mem::offset_of!($node, $field) / size_of::<i64>()
    };
}
pub(super) use word;

/// A list cell, with tag 0.
#[derive(AbiLayout, Debug)]
#[abi(size = 24)]
#[repr(C)]
pub struct ListNode {
    /// The reference count.
    pub rc: i64,
    /// The element.
    pub head: Value,
    /// The next cell, or 0.
    pub tail: Value,
}

/// A constructor, with tag 1.
#[derive(AbiLayout, Debug)]
#[abi(size = 16)]
#[repr(C)]
pub struct ConNode {
    /// The reference count.
    pub rc: i64,
    /// The constructor's index within its type.
    pub tag: i64,
    /// As many as `synoema_con_arity` gives.
    pub fields: FlexArray<Value>,
}

/// A string, with tag 2, or a byte buffer, with tag 7.
#[derive(AbiLayout, Debug)]
#[abi(size = 16)]
#[repr(C)]
pub struct StrNode {
    /// The reference count.
    pub rc: i64,
    /// The number of bytes.
    pub len: i64,
    /// The bytes, with no terminator.
    pub bytes: FlexArray<u8>,
}

/// A rational in lowest terms, with tag 3.
#[derive(AbiLayout, Debug)]
#[abi(size = 24)]
#[repr(C)]
pub struct RationalNode {
    /// The reference count.
    pub rc: i64,
    /// The numerator.
    pub num: i64,
    /// The denominator, which is positive.
    pub den: i64,
}

/// A float, with tag 4.
#[derive(AbiLayout, Debug)]
#[abi(size = 16)]
#[repr(C)]
pub struct FloatNode {
    /// The reference count.
    pub rc: i64,
    /// The bit pattern of an IEEE double.
    pub bits: i64,
}

/// A record, with tag 5.
#[derive(AbiLayout, Debug)]
#[abi(size = 16)]
#[repr(C)]
pub struct RecordNode {
    /// The reference count.
    pub rc: i64,
    /// The number of pairs.
    pub len: i64,
    /// The pairs, unsorted.
    pub pairs: FlexArray<RecordPair>,
}

/// One field of a record.
#[derive(AbiLayout, Debug)]
#[abi(size = 16)]
#[repr(C)]
pub struct RecordPair {
    /// The 64-bit FNV-1a digest of the field's name.
    pub hash: i64,
    /// The field's value.
    pub value: Value,
}

/// A closure, with tag 0. It is called as `fn_ptr(env_ptr, argument)`.
#[derive(AbiLayout, Debug)]
#[abi(size = 24)]
#[repr(C)]
pub struct ClosureNode {
    /// The reference count.
    pub rc: i64,
    /// The address of the code.
    pub fn_ptr: i64,
    /// The address of an array of captured values, or 0.
    pub env_ptr: i64,
}
