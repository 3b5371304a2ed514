//! Everything that needs Swift's context register.

mod class;
mod context;
mod extern_class;
mod levels;
mod macros;
mod object;
mod placement;
mod protocol;
pub mod raw;
mod signature;
mod slot;

pub use class::{AnyObject, Class, Inherits, Instance};
pub use macros::{class, conformance, protocol};
pub use object::{AllocError, Object, Properties};
pub use protocol::{Conforms, Existential, Protocol, Witnesses};
pub use raw::ABI;
pub use signature::{Consumed, Signature, Value};
pub use slot::{ClassMethod, Method, Requirement};

/// What the macros refer to. Not public API: it may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use super::class::{ClassRecord, StaticRecord, Vtable};
    pub use super::placement::Placement;
    pub use super::protocol::{Meets, WitnessRecord};
    pub use super::slot::{Declaration, Definition, class_method, method, position, requirement};
    pub use abi_core::__private::{unsafe_at, with_fresh_name};
    pub use core::ffi::c_void;
    pub use core::primitive::{str, usize};
}
