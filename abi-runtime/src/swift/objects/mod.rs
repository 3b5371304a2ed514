//! Everything that needs Swift's context register.

mod class;
mod context;
mod macros;
mod object;
mod protocol;
pub mod raw;
mod signature;
mod slot;

pub use class::{AnyObject, Class, Inherits, Instance};
pub use macros::{class, conformance, protocol};
pub use object::{AllocError, Object, Properties};
pub use protocol::{Conforms, Existential, Protocol, Witnesses};
pub use raw::ABI;
pub use signature::{Signature, Value};
pub use slot::{Method, Requirement};

/// What the macros refer to. Not public API: it may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use super::class::{ClassRecord, Vtable};
    pub use super::protocol::WitnessRecord;
    pub use super::raw::{ClassMetadata, WitnessTable};
    pub use super::slot::{Declaration, Definition, method, requirement};
    pub use core::ffi::c_void;
    pub use core::primitive::usize;
}
