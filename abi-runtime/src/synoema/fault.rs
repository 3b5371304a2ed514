//! What an entry point can refuse.

use super::Value;
use super::node::Kind;
use abi_core::arena::AllocError;
use std::collections::TryReserveError;
use std::error::Error;
use std::fmt;

#[derive(Clone, Copy, Debug)]
pub(super) enum Fault {
    Expected(Kind, Value),
    Negative(&'static str, i64),
    Null(&'static str),
    OutOfRange {
        index: i64,
        len: usize,
    },
    NoField(i64),
    NotAMark(i64),
    NotACharacter(i64),
    EmptyList,
    CyclicList,
    CyclicValue,
    ZeroDenominator,
    RationalOverflow,
    TooLarge,
    OutOfMemory,
    ThreadExit,
    /// Compiled code that was called back has failed, and its own error is pending.
    Stopped,
}

impl Fault {
    /// A length or a count from compiled code.
    pub(super) fn unless_negative(what: &'static str, number: i64) -> Result<usize, Self> {
        usize::try_from(number).map_err(|_| Self::Negative(what, number))
    }

    /// An element chosen by compiled code.
    pub(super) fn unless_out_of_range<T>(items: &[T], index: i64) -> Result<&T, Self> {
        let item = usize::try_from(index).ok().and_then(|index| items.get(index));
        item.ok_or(Self::OutOfRange { index, len: items.len() })
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Expected(kind, value) => write!(f, "{} is not a live {}", value.0, kind.noun()),
            Self::Negative(what, number) => write!(f, "the {what} is negative: {number}"),
            Self::Null(what) => write!(f, "the {what} is null"),
            Self::OutOfRange { index, len } => write!(f, "index {index} is outside 0..{len}"),
            Self::NoField(hash) => write!(f, "the record has no field with hash {hash:#018x}"),
            Self::NotAMark(offset) => write!(f, "no node starts at offset {offset}"),
            Self::NotACharacter(word) => write!(f, "{word} is not a character"),
            Self::EmptyList => f.write_str("the list is empty"),
            Self::CyclicList => f.write_str("the list leads back into itself"),
            Self::CyclicValue => f.write_str("the value contains itself"),
            Self::ZeroDenominator => f.write_str("the denominator is zero"),
            Self::RationalOverflow => f.write_str("the lowest terms do not fit in 64 bits"),
            Self::TooLarge => f.write_str("a node must be smaller than 1 GiB"),
            Self::OutOfMemory => f.write_str("out of memory"),
            Self::ThreadExit => f.write_str("the thread is exiting, and its arena is gone"),
            Self::Stopped => f.write_str("an error has ended the run"),
        }
    }
}

impl Error for Fault {}

impl From<AllocError> for Fault {
    fn from(_: AllocError) -> Self {
        Self::OutOfMemory
    }
}

impl From<TryReserveError> for Fault {
    fn from(_: TryReserveError) -> Self {
        Self::OutOfMemory
    }
}
