//! Turns a panic into an error on the side where it happens, so that it never unwinds into the other.

#[cfg(feature = "alloc")]
use super::AbiString;
use core::marker::PhantomData;

/// A panic on the other side of a boundary.
#[cfg(feature = "alloc")]
#[derive(crate::AbiLayout, Clone, Debug, PartialEq, Eq)]
#[repr(C)]
#[abi(c_name = "AbiPanic")]
pub struct Panic {
    message: AbiString,
}

#[cfg(feature = "alloc")]
impl Panic {
    /// What was given to `panic!`.
    ///
    /// A method of an [interface](macro@crate::interface) or an [object](macro@crate::object) that
    /// returns `AbiResult<T, E>`, where `E: From<Panic>`, returns its panics as errors.
    ///
    /// ```
    /// use abi_core::ffi::{AbiResult, DynBox, Panic};
    ///
    /// #[abi_core::object]
    /// pub trait Divider {
    ///     fn share(&self, among: u32) -> AbiResult<u32, Panic>;
    /// }
    ///
    /// impl Divider for u32 {
    ///     fn share(&self, among: u32) -> AbiResult<u32, Panic> {
    ///         AbiResult::Ok(self / among)
    ///     }
    /// }
    ///
    /// let error = DynBox::<dyn Divider>::new(12_u32).share(0).into_result().unwrap_err();
    /// assert_eq!(error.message(), "attempt to divide by zero");
    /// ```
    #[must_use]
    pub fn message(&self) -> &str {
        &self.message
    }
}

#[cfg(feature = "alloc")]
impl core::fmt::Display for Panic {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "panicked: {}", self.message)
    }
}

#[cfg(feature = "alloc")]
impl core::error::Error for Panic {}

/// The message alone.
#[cfg(feature = "alloc")]
impl From<Panic> for AbiString {
    fn from(panic: Panic) -> Self {
        panic.message
    }
}

/// The body of an exported method. Lookup prefers the inherent `abi_run`, where its bounds hold, to
/// that of [`Uncaught`]: so the result's type decides, however it is spelt.
#[expect(missing_debug_implementations, reason = "only generated code names it")]
pub struct Call<F, R>(F, PhantomData<R>);

impl<F: FnOnce() -> R, R> Call<F, R> {
    /// Holds `body` until it is run.
    #[inline]
    pub fn new(body: F) -> Self {
        Self(body, PhantomData)
    }
}

#[cfg(feature = "std")]
impl<F: FnOnce() -> super::AbiResult<T, E>, T, E: From<Panic>> Call<F, super::AbiResult<T, E>> {
    /// Runs the body, and returns a panic as an error.
    #[inline]
    pub fn abi_run(self) -> super::AbiResult<T, E> {
        std::panic::catch_unwind(core::panic::AssertUnwindSafe(self.0)).unwrap_or_else(|payload| {
            let message = crate::panics::into_message(payload).into();
            super::AbiResult::Err(Panic { message }.into())
        })
    }
}

/// A call whose result has no room for a panic. Its `extern "C"` function aborts on one.
pub trait Uncaught<R> {
    /// Runs the body.
    fn abi_run(self) -> R;
}

impl<F: FnOnce() -> R, R> Uncaught<R> for Call<F, R> {
    #[inline]
    fn abi_run(self) -> R {
        self.0()
    }
}

/// Drops a value for the other side, which has no way to hear of a panic, and no need to stop for it.
#[cfg(feature = "alloc")]
pub(super) fn drop_quietly<T>(value: T) {
    #[cfg(feature = "std")]
    if let Err(payload) = std::panic::catch_unwind(core::panic::AssertUnwindSafe(|| drop(value))) {
        crate::panics::discard(payload);
    }
    #[cfg(not(feature = "std"))]
    drop(value);
}
