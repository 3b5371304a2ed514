//! Rust beside a compiled X07 program: the program calls [`functions!`], or is called as a
//! [`Freestanding`] one. Needs the feature `x07-backend`, without the feature `x07`.
//!
//! ```
//! #![forbid(unsafe_code)]
//! use abi_runtime::x07::{BytesView, ResultBytes, backend};
//!
//! backend::functions! {
//!     fn ev_math_f64_parse_v1(text: BytesView<'_>) -> ResultBytes {
//!         let number = str::from_utf8(&text).ok().and_then(|text| text.parse::<f64>().ok());
//!         number.map(|number| (&number.to_le_bytes()).into()).ok_or(1).into()
//!     }
//! }
//!
//! fn main() {
//!     let word = BytesView::try_from(&b"one"[..]).unwrap();
//!     assert_eq!(ev_math_f64_parse_v1(word), ResultBytes::err(1));
//! }
//! ```

mod call;
mod freestanding;
mod program;
mod readers;

#[doc(inline)]
pub use crate::__x07_backend_functions as functions;
pub use call::{Argument, Returned};
pub use freestanding::{Freestanding, Solution};
pub use program::trap;
pub use readers::{close_reader, open_reader, reader_vtable};

#[doc(hidden)]
pub mod __private {
    pub use super::call::enter;
}
