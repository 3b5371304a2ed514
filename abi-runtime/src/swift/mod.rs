//! Embedded Swift: heap objects, class metadata, witness tables and the `swift_*` entry points.
//!
//! [`class!`] makes a Rust type the stored properties of a class, new or defined in Swift. [`Object`]
//! is a counted handle to an instance, and [`protocol!`] and [`conformance!`] declare witness tables.
//! [`raw`] has the layouts and the entry points.
//!
//! Objects need Swift's context register, which this crate reaches on x86-64 and AArch64 Linux.
//! Other targets have only the symbol checks, and there the macros are compile errors that say so.

mod mangling;
// Not in `cfg_select!`, where rustfmt would not find it.
#[cfg(all(
    target_os = "linux",
    target_pointer_width = "64",
    any(target_arch = "x86_64", target_arch = "aarch64"),
))]
mod objects;

pub use mangling::{Mangling, MixedSymbols};

cfg_select! {
    all(
        target_os = "linux",
        target_pointer_width = "64",
        any(target_arch = "x86_64", target_arch = "aarch64"),
    ) => {
        pub use objects::*;
        // rustdoc shows a hidden macro only where it is inlined by name.
        #[doc(inline)]
        pub use objects::{class, conformance, protocol};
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
