//! A library's ABI as constants: what `#[export]` and `abi!` produce.

mod constant;
mod guard;
mod interface;
mod item;
mod list;
mod statements;

pub use interface::Interface;
pub use item::Symbol;

use core::fmt;
use item::Item;

/// Declares a library's ABI, and embeds its manifest in the binary.
///
/// ```
/// use abi_core::{AbiLayout, abi, export, ffi::AbiOption};
///
/// #[derive(AbiLayout)]
/// #[repr(C)]
/// pub struct Stop {
///     pub id: u64,
/// }
///
/// #[export]
/// pub const MAX_STOPS: u32 = 64;
///
/// #[export]
/// pub extern "C" fn stop_id(stop: &Stop) -> u64 {
///     stop.id
/// }
///
/// abi! {
///     /// Stops on a route.
///     pub ROUTES {
///         name: "routes",
///         version: 1,
///         types: [AbiOption<Stop> as MaybeStop],
///         functions: [stop_id],
///         constants: [MAX_STOPS],
///     }
/// }
///
/// const HASH: u64 = ROUTES.hash();
/// assert!(ROUTES.manifest_text().contains("fn stop_id(stop: &Stop) -> u64"));
/// ```
///
/// This defines a `static ROUTES: Abi`.
///
/// | Key | Value |
/// |---|---|
/// | `name` | A string of letters, digits, `_`, `-` and `.`. Required. |
/// | `version` | A `u32`. Required. |
/// | `types` | Types to include, besides those that the other lists lead to. `as NAME` gives one its C name. |
/// | `functions`, `statics`, `constants` | Paths of items marked [`#[export]`](macro@crate::export). |
/// | `aliases` | Paths of `type` aliases marked `#[export]`. |
/// | `include` | Paths of other ABIs, whose entries become part of this one. |
/// | `guard` | If `true`, the library exports `abi_guard_NAME`, and C code compiled with a header of another hash stops before `main`. A program can hold only one guarded ABI of each name. |
///
/// [`#[library]`](macro@crate::library) needs no lists, where the exports are in one module.
///
/// The order within a list does not matter, and an entry may carry `#[cfg]`.
#[macro_export]
macro_rules! abi {
    ($($declaration:tt)*) => {
        $crate::__private::abi! { $crate; $($declaration)* }
    };
}

/// A library's ABI, declared with [`abi!`](crate::abi).
pub struct Abi {
    declaration: &'static statements::Declaration,
    hash: u64,
    text: &'static [u8],
}

impl Abi {
    /// The name that it was declared with.
    #[must_use]
    pub const fn name(&self) -> &'static str {
        self.declaration.name
    }

    /// The version that it was declared with.
    #[must_use]
    pub const fn version(&self) -> u32 {
        self.declaration.version
    }

    /// A digest of the name, the version, the target, every export and every type that they lead to.
    ///
    /// Docs and the names of parameters do not affect it.
    #[must_use]
    pub const fn hash(&self) -> u64 {
        self.hash
    }

    /// The manifest, as it is embedded in the binary.
    #[must_use]
    pub const fn manifest_text(&self) -> &'static str {
        match str::from_utf8(self.text) {
            Ok(text) => text,
            Err(_) => unreachable!(),
        }
    }

    /// The exported functions and then the statics, each sorted by name: what a JIT has to bind.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + use<> {
        self.declaration.items.iter().filter_map(|item: &&Item| item.symbol())
    }

    /// Whether `symbol` is a function that a plugin need not export.
    #[cfg(all(feature = "load", any(unix, windows)))]
    pub(crate) fn is_optional(&self, symbol: &str) -> bool {
        self.declaration.items.iter().any(|item| item.is_optional() && item.subject.name == symbol)
    }
}

impl fmt::Debug for Abi {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_struct("Abi");
        out.field("name", &self.name()).field("version", &self.version());
        out.field("hash", &format_args!("{:#018x}", self.hash)).finish_non_exhaustive()
    }
}

/// What the macros refer to.
pub(crate) mod private {
    pub use super::Abi;
    pub use super::constant::constant;
    pub use super::guard::check_header;
    pub use super::interface::{SealedAddresses, implemented, manifest_len};
    pub use super::item::{Address, Export, Item, Role, listed_type, refused, symbol};
    pub use super::list::{Merged, count, merged, sorted};
    pub use super::statements::Declaration;
    pub use core::{mem::transmute, ptr::null};

    /// Looks a symbol up in a plugin.
    pub type Find<'a> = &'a mut dyn FnMut(&'static str) -> Address;

    /// The entries of an ABI that another includes.
    #[must_use]
    pub const fn included(abi: &Abi) -> &'static [&'static Item] {
        abi.declaration.items
    }

    /// Puts together what `abi!` has computed, each part in a constant of its own.
    #[must_use]
    pub const fn assemble(
        declaration: &'static Declaration,
        hash: u64,
        text: &'static [u8],
    ) -> Abi {
        Abi { declaration, hash, text }
    }
}
