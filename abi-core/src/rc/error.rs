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

/// A panic would not do: it can be caught, and the caller may be foreign code.
#[cold]
pub(super) fn abort(cause: &str) -> ! {
    // Writing directly needs no lock, which another thread might never release.
    for part in ["fatal: ", cause, "\n"] {
        // SAFETY: the part is readable for its length.
        unsafe { libc::write(2, part.as_ptr().cast(), part.len() as _) };
    }
    std::process::abort()
}
