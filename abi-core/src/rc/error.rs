//! Failure to allocate, and misuse that cannot be survived.

use crate::refusal::refusal;

/// Why a counted block could not be allocated.
///
/// One failure cannot be reported. A thread's first small block registers a destructor with the C
/// library, and glibc aborts if it has no memory for that.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum AllocError {
    /// The size in bytes does not fit in an `isize`.
    TooLarge,
    /// The system allocator has no memory.
    OutOfMemory,
}

refusal!(AllocError, panic_prefix: "cannot allocate a counted block: ", {
    TooLarge => "the size overflows",
    OutOfMemory => "the system is out of memory",
});
