//! Embedded Swift: heap objects, class metadata, witness tables and the `swift_*` entry points.
//!
//! [`class!`] makes a Rust type the stored properties of a class, [`Object`] is a counted handle to
//! an instance, and [`protocol!`] and [`conformance!`] declare witness tables. [`raw`] has the
//! layouts and the entry points.
//!
//! Objects need Swift's context register, which this crate reaches on x86-64 and AArch64 Linux.
//! Other targets have only the symbol checks, and there the macros are compile errors that say so.

mod mangling;

pub use mangling::{Mangling, MixedSymbols};

cfg_select! {
    all(
        target_os = "linux",
        target_pointer_width = "64",
        any(target_arch = "x86_64", target_arch = "aarch64"),
    ) => {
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
    }
    _ => {
        /// Refuses a declaration, as this target has no Embedded Swift objects.
        #[doc(hidden)]
        #[macro_export]
        macro_rules! __swift_unsupported {
            ($($declaration:tt)*) => {
                ::core::compile_error!(
                    "Embedded Swift objects need Swift's context register, which abi-runtime \
                     supports only on x86-64 and AArch64 Linux"
                );
            };
        }

        #[doc(inline)]
        pub use {
            __swift_unsupported as class, __swift_unsupported as conformance,
            __swift_unsupported as protocol,
        };
    }
}
