//! What an arena can refuse.

use crate::refusal::refusal;
use core::alloc::LayoutError;
use core::error::Error;
use core::fmt;

/// Why an allocation failed. The arena is still usable, and what it holds is intact.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum AllocError {
    /// The size in bytes does not fit in an `isize`.
    TooLarge,
    /// The request would take the arena past its limit.
    LimitReached,
    /// The system allocator has no memory.
    OutOfMemory,
    /// The arena is lent to a scope, and only the scope's own reference may allocate.
    ScopeOpen,
}

refusal!(AllocError, panic_prefix: "allocation failed: ", {
    TooLarge => "the size overflows",
    LimitReached => "the arena's limit is reached",
    OutOfMemory => "the system is out of memory",
    ScopeOpen => "the arena is lent to an open scope",
});

impl From<LayoutError> for AllocError {
    fn from(_: LayoutError) -> Self {
        Self::TooLarge
    }
}

/// A mark lies outside the used part of the arena: it is another arena's, or was rewound past.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub struct StaleMark;

impl fmt::Display for StaleMark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the mark lies outside the used part of this arena")
    }
}

impl Error for StaleMark {}
