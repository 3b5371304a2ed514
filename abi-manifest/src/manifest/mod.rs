//! What `abi_core::manifest` re-exports.

#[cfg(feature = "binary")]
mod binary;
#[cfg(feature = "bindings")]
mod bindings;
mod checks;
mod diff;
mod docs;
mod error;
mod file;
mod growth;
mod header;
mod llvm;
mod model;
mod order;
mod parse;
mod passing;
mod print;
mod table;
mod types;
mod values;
#[cfg(feature = "binary")]
mod wasm;

#[cfg(feature = "bindings")]
pub use bindings::{Bindings, Language};
pub use diff::{Change, Diff};
pub use error::{HeaderError, ReadError, ReadErrorKind, TargetMismatch};
pub use file::write_lock;
pub use header::CHeader;
pub use llvm::CallLowering;
pub use table::LayoutTable;

use docs::Docs;
use model::{Constant, Definitions, Function, Listed, Static, Target};
use prelude::*;

/// What the standard prelude would bring, were the crate not `no_std`.
mod prelude {
    pub(super) use alloc::string::{String, ToString};
    pub(super) use alloc::{borrow::ToOwned, boxed::Box, format, vec, vec::Vec};
}

/// Appends a formatted line to a `String`.
macro_rules! put {
    ($text:expr, $($format:tt)*) => {{
        let line = alloc::format!($($format)*);
        $text.push_str(&line);
        $text.push('\n');
    }};
}
use put;

/// One ABI: its exports, and every type that they reach.
///
/// `Display` prints the text of a lock file, sorted by name, and `FromStr` reads it back.
///
/// ```
/// use abi_core::manifest::Manifest;
///
/// let manifest: Manifest = "
///     abi-manifest 1
///     abi clock
///     version 1
///     target pointer 64 endian little
///     hash 0123456789abcdef
///     fn now() -> u64
///     end"
/// .parse()?;
/// assert!(manifest.c_header()?.contains("uint64_t now(void);"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Manifest {
    name: String,
    docs: Docs,
    version: u32,
    target: Target,
    hash: u64,
    // Each list is sorted by name.
    constants: Vec<Constant>,
    functions: Vec<Function>,
    statics: Vec<Static>,
    listed: Vec<Listed>,
    definitions: Definitions,
}

impl Manifest {
    /// Parses every manifest in the contents of a text file. There is at least one.
    ///
    /// The text may be UTF-8 or UTF-16, with or without a byte-order mark, and with any line ends.
    ///
    /// # Errors
    ///
    /// Names the line and the cause, if the text is malformed, inconsistent or past a limit.
    pub fn parse_all(bytes: &[u8]) -> Result<Vec<Self>, ReadError> {
        parse::manifests(&parse::decode(bytes)?)
    }

    /// The ABI's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The version that the ABI's author gave it.
    pub fn version(&self) -> u32 {
        self.version
    }

    /// The hash that the manifest records.
    pub fn hash(&self) -> u64 {
        self.hash
    }

    /// The names of the functions and the statics, which a library with this ABI must export.
    pub fn symbols(&self) -> impl Iterator<Item = &str> {
        let functions = self.functions.iter().map(|function| function.name.as_str());
        functions.chain(self.statics.iter().map(|item| item.name.as_str()))
    }

    /// Writes the header for C11 and C++. [`CHeader`] has options.
    ///
    /// # Errors
    ///
    /// Names a type or a function that C cannot express.
    pub fn c_header(&self) -> Result<String, HeaderError> {
        CHeader::new(self).render()
    }
}

impl core::str::FromStr for Manifest {
    type Err = ReadError;

    /// Parses a text that holds exactly one manifest.
    fn from_str(text: &str) -> Result<Self, ReadError> {
        let [only] = Self::parse_all(text.as_bytes())?.try_into().map_err(|all: Vec<_>| {
            let message = format!("expected one manifest, found {}", all.len());
            ReadError::new(ReadErrorKind::Malformed, message)
        })?;
        Ok(only)
    }
}
