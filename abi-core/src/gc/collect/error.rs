//! Why a heap refuses a request.

use crate::refusal::refusal;
use alloc::string::String;
use core::fmt;

/// An allocation that failed. The heap is unchanged, and still works.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AllocError {
    /// The size is more than an address can span.
    TooLarge,
    /// The heap's byte limit leaves no room.
    LimitReached,
    /// The system has no memory to give.
    OutOfMemory,
}

refusal!(AllocError, panic_prefix: "", {
    TooLarge => "out of memory: the size of the object overflows",
    LimitReached => "out of memory: the heap has reached its byte limit",
    OutOfMemory => "out of memory: the system refused an allocation",
});

/// A pointer that is not what a cast asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CastError {
    /// The pointer is null.
    Null,
    /// No object of this heap starts at the address: it is foreign, interior or freed.
    NotAnObject,
    /// The object has another type.
    #[non_exhaustive]
    WrongType {
        /// The name of the object's type.
        found: String,
        /// The name of the type that was asked for.
        expected: &'static str,
    },
}

impl fmt::Display for CastError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => f.write_str("the pointer is null"),
            Self::NotAnObject => f.write_str("the pointer is not an object of this heap"),
            Self::WrongType { found, expected } => write!(f, "bad cast ({found} -> {expected})"),
        }
    }
}

impl core::error::Error for CastError {}

/// A request that the raw layer refuses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// There is no memory, even after a collection.
    Alloc(AllocError),
    /// The caller is a destructor or a trace function.
    Collecting,
    /// Rust code has a scope of the heap open, and so may hold any of its objects.
    ScopeOpen,
    /// Objects cannot be allocated with this type, or with this size. Holds the whole message.
    BadType(String),
    /// A debug check found the heap or the roots damaged. Holds the whole message.
    Corrupt(String),
}

impl From<AllocError> for Error {
    fn from(error: AllocError) -> Self {
        Self::Alloc(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Alloc(error) => error.fmt(f),
            Self::Collecting => {
                f.write_str("a destructor or trace function used the heap that is collecting")
            }
            Self::ScopeOpen => f.write_str("a Rust scope of the heap is open"),
            Self::BadType(message) | Self::Corrupt(message) => f.write_str(message),
        }
    }
}

impl core::error::Error for Error {}
