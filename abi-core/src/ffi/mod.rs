//! Types with a C layout, for what Rust gives none.
//!
//! | Instead of | Use |
//! |---|---|
//! | `&[T]`, `&mut [T]` | [`AbiSlice`], [`AbiSliceMut`] |
//! | `&str` | [`AbiStr`] |
//! | `String`, `Vec<T>`, a `Box<T>` that the other side drops | [`AbiString`], [`AbiVec`], [`AbiBox`] |
//! | `&CStr`, `CString` | [`AbiCStr`], [`AbiCString`] |
//! | a `&mut T` that is only written | [`AbiOut`] |
//! | a closure | [`AbiCallback`] |
//! | `Box<dyn Trait>`, `&dyn Trait`, `&mut dyn Trait` | [`DynBox`], [`DynRef`], [`DynMut`] |
//! | a reference to a struct that will gain fields | [`Ext`], [`ExtMut`] |
//! | an enum that will gain variants | [`Open`] |
//! | `Option<u32>` | [`AbiOption`] |
//! | `Result<T, E>` | [`AbiResult`] |
//! | a last field `[T]` | [`FlexArray`] |
//! | a pointer to a Swift method | [`SwiftFn`] |
//!
//! ```
//! use abi_core::ffi::{AbiOption, AbiSlice};
//!
//! #[abi_core::export]
//! pub extern "C" fn largest(values: AbiSlice<'_, u32>) -> AbiOption<u32> {
//!     values.iter().copied().max().into()
//! }
//!
//! assert_eq!(largest([3, 9, 4][..].into()).into_option(), Some(9));
//! ```

#[cfg(feature = "alloc")]
mod boxed;
mod c_str;
#[cfg(all(feature = "std", not(target_os = "unknown")))]
mod c_string;
mod callback;
pub(crate) mod extensible;
mod flexible;
mod input;
#[cfg(feature = "std")]
pub mod last_error;
pub(crate) mod object;
pub(crate) mod open;
mod out;
#[cfg(feature = "alloc")]
mod owned_string;
pub(crate) mod panic;
mod slice;
mod string;
mod swift;
mod tagged;
#[cfg(feature = "alloc")]
mod vec;

pub use c_str::AbiCStr;
#[cfg(all(feature = "std", not(target_os = "unknown")))]
pub use c_string::AbiCString;
pub use callback::AbiCallback;
pub use extensible::{Ext, ExtMut, Extensible};
pub use flexible::FlexArray;
pub use input::InputError;
pub use object::{DynBox, DynMut, DynObject, DynRef, ObjectOf};
pub use open::{Open, OpenEnum};
pub use out::AbiOut;
pub use slice::{AbiSlice, AbiSliceMut};
pub use string::{AbiStr, CChar};
pub use swift::SwiftFn;
pub use tagged::{AbiOption, AbiResult};
#[cfg(feature = "alloc")]
pub use {boxed::AbiBox, owned_string::AbiString, panic::Panic, vec::AbiVec};
