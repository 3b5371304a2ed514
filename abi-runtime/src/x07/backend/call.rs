//! A call from the program: what it lends, and what it takes back.

use super::program::{Program, ProgramBytes};
use crate::x07::trap::refuse;
use crate::x07::{Bytes, BytesView, Error, ResultBytes, ResultI32, TaggedResult};

/// Defines safe functions, each with a C symbol of its name for an X07 program to call.
///
/// A parameter is an [`Argument`], and a result is [`Returned`]. Returned bytes are copied into one
/// block of the program's heap. A panic ends the process. Use the macro in a module, and not within
/// a function; Rust code can call the functions as any others.
#[macro_export]
macro_rules! __x07_backend_functions {
    ($(
        $(#[$attribute:meta])*
        $visibility:vis fn $name:ident($($parameter:ident: $type:ty),* $(,)?) $(-> $result:ty)? $body:block
    )*) => {$(
        $(#[$attribute])*
        $visibility fn $name($($parameter: $type),*) $(-> $result)? $body

        // The entry point reuses the function's name, so that it can capture no other.
        const _: () = {
            #[unsafe(no_mangle)]
            unsafe extern "C" fn $name(
                $($parameter: $type),*
            ) $(-> <$result as $crate::x07::backend::Returned>::ForProgram)? {
                let call = || {
                    let result = self::$name($($crate::x07::backend::Argument::lend(&$parameter)?),*);
                    ::core::result::Result::Ok(result)
                };
                // SAFETY: only a running program calls the symbol, and a panic cannot leave an
                // `extern "C"` function.
                unsafe { $crate::x07::backend::__private::enter(::core::stringify!($name), call) }
            }
        };
    )*};
}

/// Runs a backend function, and hands its result to the program. An error traps.
///
/// # Safety
///
/// A running program called into Rust on this thread. A panic in `call` ends the process.
pub unsafe fn enter<R: Returned>(
    name: &str,
    call: impl FnOnce() -> Result<R, Error>,
) -> R::ForProgram {
    // SAFETY: `called` requires the same as this function.
    let result = unsafe { Program::called(|program| call()?.hand_over(program)) };
    result.unwrap_or_else(|error| refuse(name, error))
}

/// Keeps other crates from implementing [`Argument`] and [`Returned`].
pub trait Sealed {}

/// What a backend function can take: a [`BytesView`], an integer of 32 or 64 bits, or a raw pointer.
///
/// The program keeps its arguments and drops them later, so no owner is among these.
#[diagnostic::on_unimplemented(
    message = "an X07 backend function cannot take `{Self}`",
    note = "the program keeps and drops its arguments: take `bytes` as `BytesView<'_>`"
)]
pub trait Argument: Sealed {
    #[doc(hidden)]
    type Lent<'call>
    where
        Self: 'call;

    /// Ties a view to the call, whatever lifetime the signature claims.
    #[doc(hidden)]
    fn lend(&self) -> Result<Self::Lent<'_>, Error>;
}

/// What a backend function can return: [`Bytes`], [`ResultBytes`], [`ResultI32`], an integer of 32
/// or 64 bits, a raw pointer, or nothing.
#[diagnostic::on_unimplemented(
    message = "an X07 backend function cannot return `{Self}`",
    note = "return `Bytes`, `ResultBytes`, `ResultI32` or an integer"
)]
pub trait Returned: Sealed {
    #[doc(hidden)]
    type ForProgram;

    #[doc(hidden)]
    fn hand_over(self, program: Program) -> Result<Self::ForProgram, Error>;
}

macro_rules! plain {
    ($($(<$pointee:ident>)? for $type:ty),*) => {$(
        impl<$($pointee)?> Sealed for $type {}

        impl<$($pointee)?> Argument for $type {
            type Lent<'call> = Self where Self: 'call;

            fn lend(&self) -> Result<Self, Error> {
                Ok(*self)
            }
        }

        impl<$($pointee)?> Returned for $type {
            type ForProgram = Self;

            fn hand_over(self, _: Program) -> Result<Self, Error> {
                Ok(self)
            }
        }
    )*};
}

plain!(for u32, for i32, for u64, for i64, <T> for *const T, <T> for *mut T);

impl Sealed for () {}
impl Sealed for Bytes {}
impl Sealed for BytesView<'_> {}
impl Sealed for ResultBytes {}
impl Sealed for ResultI32 {}

impl Argument for BytesView<'_> {
    type Lent<'call>
        = BytesView<'call>
    where
        Self: 'call;

    #[inline]
    fn lend(&self) -> Result<BytesView<'_>, Error> {
        self.try_as_slice().map(|_| *self)
    }
}

impl Returned for () {
    type ForProgram = ();

    fn hand_over(self, _: Program) -> Result<(), Error> {
        Ok(())
    }
}

impl Returned for Bytes {
    type ForProgram = ProgramBytes;

    #[inline]
    fn hand_over(self, program: Program) -> Result<ProgramBytes, Error> {
        program.copy(&self)
    }
}

impl Returned for ResultBytes {
    type ForProgram = TaggedResult<ProgramBytes>;

    #[inline]
    fn hand_over(self, program: Program) -> Result<Self::ForProgram, Error> {
        Ok(match self.into_result()? {
            Ok(bytes) => TaggedResult::ok(bytes.hand_over(program)?),
            Err(code) => TaggedResult::err(code),
        })
    }
}

impl Returned for ResultI32 {
    type ForProgram = Self;

    fn hand_over(self, _: Program) -> Result<Self, Error> {
        Ok(self)
    }
}
