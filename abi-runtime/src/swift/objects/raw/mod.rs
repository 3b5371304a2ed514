//! The layouts and the entry points, as compiled code sees them.
//!
//! Misuse that an entry point can detect ends the process with a message that names the cause.
//!
//! # Safety
//!
//! Unless a function says otherwise, an object or a box that is passed to it is alive, metadata is
//! valid and outlives its instances, and a release gives up references that the caller owns. Every
//! callback returns: it does not unwind or leave by `longjmp`.

#![expect(non_snake_case, reason = "the names are Swift's")]
#![expect(
    clippy::missing_safety_doc,
    reason = "the module states the one contract that they share"
)]

mod abandoned;
mod boxes;
mod casts;
mod checks;
mod count;
mod layouts;
mod memory;
mod once;
mod references;
mod stack;

pub use boxes::*;
pub use casts::*;
pub use checks::*;
pub use count::*;
pub use layouts::*;
pub use memory::*;
pub use once::*;
pub use references::*;

abi_core::abi! {
    /// Embedded Swift's objects and runtime entry points, on x86-64 and AArch64.
    pub ABI {
        name: "embedded-swift",
        version: 1,
        types: [WitnessTable, FullTypeMetadata],
        constants: [DO_NOT_FREE, IMMORTAL],
        functions: [
            swift_slowAlloc, swift_slowDealloc, swift_allocObject, swift_initStackObject,
            swift_initStaticObject, swift_deallocClassInstance, swift_deallocObject,
            swift_deallocUninitializedObject, swift_deallocPartialClassInstance,
            swift_retain, swift_retain_n, swift_release, swift_release_n,
            swift_bridgeObjectRetain, swift_bridgeObjectRetain_n,
            swift_bridgeObjectRelease, swift_bridgeObjectRelease_n,
            swift_retainCount, swift_setDeallocating,
            swift_isUniquelyReferenced_native, swift_isUniquelyReferenced_nonNull_native,
            swift_dynamicCastClass, swift_dynamicCastClassUnconditional,
            swift_once, swift_isEscapingClosureAtFileLocation,
            swift_beginAccess, swift_endAccess, swift_willThrow, swift_deletedMethodError,
            swift_allocBox, swift_makeBoxUnique, swift_releaseBox, swift_deallocBox,
            swift_allocEmptyBox,
        ],
    }
}
