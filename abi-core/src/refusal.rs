//! What the errors of `try_` methods share: their text, and the panic of each method's twin.

use core::fmt::Display;

/// The error of a `try_` method whose twin panics.
pub trait Refusal: Display {
    /// What the panic says before the error's own text.
    const PANIC_PREFIX: &'static str = "";
}

/// The value, or a panic at the caller's line.
#[inline(always)]
#[track_caller]
pub fn or_panic<T, E: Refusal>(result: Result<T, E>) -> T {
    #[cold]
    #[inline(never)]
    #[track_caller]
    fn fail<E: Refusal>(error: E) -> ! {
        panic!("{}{error}", E::PANIC_PREFIX)
    }
    match result {
        Ok(value) => value,
        Err(error) => fail(error),
    }
}

/// Implements `Display`, `Error` and [`Refusal`] for an enum without fields.
macro_rules! refusal {
    ($error:ident, panic_prefix: $prefix:literal, { $($variant:ident => $text:literal,)+ }) => {
        impl core::fmt::Display for $error {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.write_str(match self {
                    $(Self::$variant => $text,)+
                })
            }
        }

        impl core::error::Error for $error {}

        impl $crate::refusal::Refusal for $error {
            const PANIC_PREFIX: &'static str = $prefix;
        }
    };
}
pub(crate) use refusal;
