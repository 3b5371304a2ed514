//! X07 ABI v2: owned and borrowed bytes, tagged options and results, and readers.
//!
//! ```
//! use abi_runtime::x07::{BytesView, ResultBytes, VecU8};
//!
//! extern "C" fn shout(text: BytesView<'_>) -> ResultBytes {
//!     if !text.is_ascii() {
//!         return ResultBytes::err(1);
//!     }
//!     let mut loud: VecU8 = text.iter().map(u8::to_ascii_uppercase).collect();
//!     loud.push(b'!');
//!     ResultBytes::ok(loud.into_bytes())
//! }
//!
//! let answer = shout(BytesView::try_from(&b"hey"[..])?).into_result()?;
//! assert_eq!(answer.unwrap(), b"HEY!");
//! # Ok::<(), abi_runtime::x07::Error>(())
//! ```
//!
//! The names here have the release layouts, and those in [`debug`] the layouts of
//! `X07_DEBUG_BORROW`. Both are instances of the types in [`generic`], which lists the methods.
//! A value of one mode is never one of the other:
//!
//! ```compile_fail,E0308
//! let bytes: abi_runtime::x07::Bytes = abi_runtime::x07::debug::Bytes::new();
//! ```
//!
//! A view cannot outlive its owner's buffer:
//!
//! ```compile_fail,E0502
//! let mut vec = abi_runtime::x07::VecU8::from(b"abc");
//! let view = vec.view();
//! vec.push(b'd');
//! assert_eq!(view, b"abc");
//! ```

mod allocator;
#[cfg(feature = "backend")]
pub mod backend;
mod block;
mod bytes;
#[cfg(feature = "entry-points")]
mod entry;
mod error;
mod mode;
mod reader;
mod slices;
mod system;
mod table;
mod tagged;
#[cfg(any(feature = "backend", feature = "entry-points"))]
mod trap;
mod vec;
mod view;

pub use allocator::Allocator;
#[cfg(feature = "entry-points")]
pub use entry::release::ABI;
pub use error::{BorrowFault, Error};
pub use reader::{Iface, Reader};
pub use tagged::{TaggedOption, TaggedResult};

use std::collections::HashMap;
use std::fmt::Display;
use std::hash::{BuildHasherDefault, DefaultHasher, Hash};
use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The types with their mode as a parameter, for code that serves both.
pub mod generic {
    pub use super::bytes::Bytes;
    pub use super::mode::{DebugBorrow, Mode, Release};
    pub use super::vec::VecU8;
    pub use super::view::BytesView;
}

/// Names the types of one mode, and pins the sizes of the tagged ones.
macro_rules! instances {
    ($mode:ty, tagged_view_size = $tagged_view_size:literal) => {
        /// Owned bytes of a fixed length.
        pub type Bytes = generic::Bytes<$mode>;
        /// Borrowed bytes.
        pub type BytesView<'a> = generic::BytesView<'a, $mode>;
        /// Owned bytes that grow.
        pub type VecU8 = generic::VecU8<$mode>;
        /// `option_i32`. X07 stores an `i32` as a `u32`.
        pub type OptionI32 = TaggedOption<u32>;
        /// `option_bytes`.
        pub type OptionBytes = TaggedOption<Bytes>;
        /// `option_bytes_view`.
        pub type OptionBytesView<'a> = TaggedOption<BytesView<'a>>;
        /// `result_i32`. X07 stores an `i32` as a `u32`.
        pub type ResultI32 = TaggedResult<u32>;
        /// `result_bytes`.
        pub type ResultBytes = TaggedResult<Bytes>;
        /// `result_bytes_view`.
        pub type ResultBytesView<'a> = TaggedResult<BytesView<'a>>;
        /// `result_result_bytes`.
        pub type ResultResultBytes = TaggedResult<ResultBytes>;

        const _: () = {
            assert!(size_of::<OptionI32>() == 8 && size_of::<ResultI32>() == 8);
            assert!(size_of::<OptionBytes>() == 24 && size_of::<ResultBytes>() == 24);
            assert!(size_of::<OptionBytesView<'_>>() == $tagged_view_size);
            assert!(size_of::<ResultBytesView<'_>>() == $tagged_view_size);
            assert!(size_of::<ResultResultBytes>() == 32);
        };
    };
}

instances!(generic::Release, tagged_view_size = 24);

/// The layouts of `X07_DEBUG_BORROW`, whose accesses the borrow table checks.
///
/// Safe Rust cannot cause a fault, but a value from C may carry one. `validate` and `try_as_slice`
/// return it, a dereference panics with it, and a drop writes it to standard error and frees nothing.
pub mod debug {
    #[cfg(feature = "entry-points")]
    pub use super::entry::debug::ABI;
    pub use super::table::borrow_violations;
    use super::{TaggedOption, TaggedResult, generic};

    instances!(generic::DebugBorrow, tagged_view_size = 48);
}

/// A map that a static can hold.
type Map<K, V> = HashMap<K, V, BuildHasherDefault<DefaultHasher>>;

/// Frees a map's storage with its last entry. A map points into the middle of that storage, which
/// a leak checker would report in a program that leaks nothing.
fn remove<K: Eq + Hash, V>(map: &mut Map<K, V>, key: &K) -> Option<V> {
    let value = map.remove(key);
    if map.is_empty() {
        *map = Map::default();
    }
    value
}

/// No table is left half changed by a panic, so poison means nothing.
fn lock<T>(table: &Mutex<T>) -> MutexGuard<'_, T> {
    table.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cold]
fn report(line: impl Display) {
    // There is nowhere left to report a failure to write.
    let _ = writeln!(io::stderr(), "{line}");
}
