//! What can go wrong, by cause.

use abi_core::__private::Refusal;
use std::{error, fmt, io};

/// Why an operation was refused. The values that it was given are unchanged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's line names its fields")]
pub enum Error {
    /// A length of `len` bytes does not fit in a `u32`.
    TooLong { len: usize },
    /// The range `start..end` is not within `len` bytes.
    OutOfBounds { start: usize, end: usize, len: usize },
    /// The system allocator has no memory left.
    OutOfMemory,
    /// The allocator's `hook`, `alloc` or `realloc`, returned null.
    HookFailed { hook: &'static str },
    /// Some of an allocator's hooks are null, and some are not.
    PartialHooks,
    /// An allocator is already in use.
    AllocatorChosen,
    /// An option or a result has a `tag` other than 0 and 1.
    UnknownTag { tag: u32 },
    /// A pointer that must be followed is null.
    NullPointer,
    /// A vector's `len` is greater than its `cap`.
    LengthPastCapacity { len: u32, cap: u32 },
    /// No open reader has this `handle`.
    InvalidHandle { handle: u32 },
    /// The reader with this `handle` is in the middle of a read, or is lent to another thread.
    ReaderBusy { handle: u32 },
    /// Every `u32` has been a reader's handle.
    HandlesExhausted,
    /// Nothing is registered as this `vtable`.
    UnknownVtable { vtable: u32 },
    /// A reader claims to have put `count` bytes into a buffer of `cap`.
    ReadPastBuffer { count: usize, cap: usize },
    /// The borrow table caught a fault.
    Borrow(BorrowFault),
    /// This needs a running program, and the thread is not in a call from one.
    NoProgram,
    /// The program cannot run, because it is what called this code.
    ProgramRunning,
    /// The program has no id left for a reader's vtable.
    VtablesExhausted,
    /// A program's output is neither in its arena nor from a custom allocator.
    StrayOutput,
}

/// A misuse that the borrow table catches. `aid` is an allocation id, and `bid` a borrow id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's line names its fields")]
pub enum BorrowFault {
    /// The owner was dropped.
    UseAfterFree { aid: u64 },
    /// The vector has moved to a larger allocation.
    UseAfterGrowth { aid: u64 },
    /// A copy of an owner was dropped after the allocation had been freed.
    DoubleFree { aid: u64 },
    /// The id is 0, or was never issued.
    UnknownAllocation { aid: u64 },
    /// The borrow is not that of the allocation.
    UnknownBorrow { aid: u64, bid: u64 },
    /// No allocation has an owner's address and size.
    UnknownOwner,
    /// `len` bytes at `offset` do not fit in the allocation's `size`.
    OutOfRange { aid: u64, offset: u32, len: u32, size: u32 },
    /// A view's pointer is not `offset` bytes into the allocation.
    StrayPointer { aid: u64, offset: u32 },
}

/// The length as X07 stores it.
#[inline]
pub(super) fn narrow(len: usize) -> Result<u32, Error> {
    u32::try_from(len).map_err(|_| Error::TooLong { len })
}

#[doc(hidden)]
impl Refusal for Error {}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::TooLong { len } => write!(f, "a length of {len} bytes does not fit in a u32"),
            Self::OutOfBounds { start, end, len } => {
                write!(f, "the range {start}..{end} is out of bounds for {len} bytes")
            }
            Self::OutOfMemory => f.write_str("out of memory"),
            Self::HookFailed { hook } => write!(f, "allocator.{hook} failed"),
            Self::PartialHooks => f.write_str("an allocator needs all three hooks, or none"),
            Self::AllocatorChosen => f.write_str("an allocator is already in use"),
            Self::UnknownTag { tag } => write!(f, "unknown tag {tag}, expected 0 or 1"),
            Self::NullPointer => f.write_str("null pointer"),
            Self::LengthPastCapacity { len, cap } => {
                write!(f, "length {len} is past capacity {cap}")
            }
            Self::InvalidHandle { handle } => write!(f, "no open reader has handle {handle}"),
            Self::ReaderBusy { handle } => {
                write!(f, "reader {handle} is in a read already, or is lent to another thread")
            }
            Self::HandlesExhausted => f.write_str("no reader handles are left"),
            Self::UnknownVtable { vtable } => write!(f, "vtable {vtable} is not registered"),
            Self::ReadPastBuffer { count, cap } => {
                write!(f, "the reader returned {count} bytes for a buffer of {cap}")
            }
            Self::Borrow(fault) => write!(f, "borrow violation: {fault}"),
            Self::NoProgram => f.write_str("this thread is not in a call from an X07 program"),
            Self::ProgramRunning => {
                f.write_str("the X07 program is running on this thread already")
            }
            Self::VtablesExhausted => {
                f.write_str("the X07 program's table of reader vtables is full")
            }
            Self::StrayOutput => f.write_str(
                "the X07 program's output is neither in its heap nor from its allocator",
            ),
        }
    }
}

impl fmt::Display for BorrowFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::UseAfterFree { aid } => write!(f, "use after free of allocation {aid}"),
            Self::UseAfterGrowth { aid } => write!(f, "use after regrowth of allocation {aid}"),
            Self::DoubleFree { aid } => write!(f, "double free of allocation {aid}"),
            Self::UnknownAllocation { aid } => write!(f, "unknown allocation id {aid}"),
            Self::UnknownBorrow { aid, bid } => {
                write!(f, "unknown borrow id {bid} for allocation {aid}")
            }
            Self::UnknownOwner => f.write_str("no allocation has this owner's address and size"),
            Self::OutOfRange { aid, offset, len, size } => write!(
                f,
                "view out of range: offset {offset} and length {len} in allocation {aid} of size {size}"
            ),
            Self::StrayPointer { aid, offset } => {
                write!(f, "the view does not point at offset {offset} of allocation {aid}")
            }
        }
    }
}

impl error::Error for Error {}
impl error::Error for BorrowFault {}

impl From<BorrowFault> for Error {
    fn from(fault: BorrowFault) -> Self {
        Self::Borrow(fault)
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        let kind = match error {
            Error::OutOfMemory | Error::HookFailed { .. } => io::ErrorKind::OutOfMemory,
            Error::ReaderBusy { .. } => io::ErrorKind::ResourceBusy,
            _ => io::ErrorKind::InvalidInput,
        };
        Self::new(kind, error)
    }
}
