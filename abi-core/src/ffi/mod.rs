//! Types with a C layout, for what Rust gives none.
//!
//! | Instead of | Use |
//! |---|---|
//! | `&[T]`, `&mut [T]` | [`AbiSlice`], [`AbiSliceMut`] |
//! | `&str` | [`AbiStr`] |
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

mod flexible;
#[cfg(feature = "std")]
pub(crate) mod last_error;
mod slice;
mod string;
mod swift;
mod tagged;

pub use flexible::FlexArray;
pub use slice::{AbiSlice, AbiSliceMut};
pub use string::{AbiStr, CChar};
pub use swift::SwiftFn;
pub use tagged::{AbiOption, AbiResult};
