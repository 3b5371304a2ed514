//! Stands in for the jumping functions, so that a use of one fails to compile and says why.

/// No type implements this.
#[diagnostic::on_unimplemented(
    message = "exceptions that jump need Linux on x86-64 or AArch64",
    note = "`abi_core::exception::soft` works on every target"
)]
pub trait JumpsOnThisTarget {}

/// Needs Linux on x86-64 or AArch64.
pub fn catch<T>(_: impl FnOnce() -> T + JumpsOnThisTarget) -> Result<T, super::Exception> {
    unreachable!()
}

/// Needs Linux on x86-64 or AArch64.
///
/// # Safety
///
/// It cannot be called.
pub unsafe fn throw(_: impl JumpsOnThisTarget) -> ! {
    unreachable!()
}

/// Needs Linux on x86-64 or AArch64.
///
/// # Safety
///
/// It cannot be called.
pub unsafe fn throw_on_error<T, E>(_: impl FnOnce() -> Result<T, E> + JumpsOnThisTarget) -> T {
    unreachable!()
}
