//! Declare a type once, and compute what the other side of a boundary needs.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;
// The derives name this crate by its public path, also when they are used inside it.
extern crate self as abi_core;

#[cfg(feature = "std")]
pub mod arena;
#[cfg(feature = "std")]
pub mod exception;
mod exports;
pub mod ffi;
pub mod gc;
pub mod layout;
#[cfg(feature = "std")]
pub mod manifest;
#[cfg(feature = "std")]
pub mod rc;
#[cfg(feature = "std")]
mod sanitizer;
pub mod trace;

/// Derives [`AbiLayout`](trait@AbiLayout) for a struct, a union or an enum with a defined layout.
///
/// ```
/// #[derive(abi_core::AbiLayout)]
/// #[repr(C)]
/// #[abi(size = 8, align = 4)]
/// pub struct Reading {
///     pub sensor: u8,
///     #[abi(offset = 4, rename = "millivolts")]
///     pub value: u32,
/// }
/// ```
///
/// | `#[abi(..)]` | On | Effect |
/// |---|---|---|
/// | `size = N`, `align = N` | a type | The build fails unless the number is right. |
/// | `offset = N` | a field | The same. |
/// | `rename = "name"` | a type, a variant, a field | The name in the header and in the hash. |
/// | `opaque` | a type | C sees it only behind a pointer. It needs no `repr`, and may hold anything. |
/// | `phantom` | a type parameter | It does not affect the layout, so it needs no bound. |
/// | `crate = path` | a type | Where `abi_core` is, if it was renamed or re-exported. |
pub use abi_derive::AbiLayout;
pub use abi_derive::Trace;
/// Gives a function or a static an unmangled symbol, and describes it, or an integer constant, for [`abi!`].
///
/// ```
/// #[abi_core::export(name = "routes_add")]
/// pub extern "C" fn add(left: u32, right: u32) -> u32 {
///     left.wrapping_add(right)
/// }
/// ```
///
/// Every type in the signature must implement [`AbiLayout`](trait@AbiLayout). As with `no_mangle`,
/// the name must not be that of another symbol in the program.
///
/// | Option | Effect |
/// |---|---|
/// | `name = "name"` | The name that C and the linker see. |
/// | `returns_twice` | The header declares that the function returns twice, as `setjmp` does. |
/// | `swiftcall` | The header declares the function with Swift's calling convention. It takes scalars, and returns a scalar or a struct of two pointers. |
/// | `crate = path` | Where `abi_core` is, if it was renamed or re-exported. |
pub use abi_derive::export;
pub use exports::{Abi, Symbol};
pub use gc::Gc;
#[cfg(feature = "std")]
pub use gc::{Heap, Root, Scope, Weak};
pub use layout::{AbiLayout, layout_hash};
pub use trace::{Trace, pointer_offsets};

/// What generated code refers to. Not public API: it may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::layout::private as layout;
    pub use crate::trace::private as trace;
    pub use abi_derive::abi;
}
