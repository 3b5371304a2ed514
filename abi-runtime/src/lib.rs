//! C entry points for five language ABIs, each a thin layer over `abi-core` behind its own feature.
//!
//! All five features are on by default. On a target that cannot have an ABI, its feature adds
//! nothing, so that the rest still builds.
//!
//! | Feature and module | Header | Needs |
//! |---|---|---|
//! | `niflheim` | `niflheim.h` | 64-bit pointers |
//! | `sailfin` | `sailfin.h` | Linux on x86-64 or AArch64 |
//! | `swift` | `swift.h` | The same, for all but the checks of symbol names |
//! | `synoema` | `synoema.h` | 64-bit pointers |
//! | `x07` | `x07_abi_v2.h` | 64-bit pointers |
//!
//! The build script of a crate that depends on this one finds the headers in the folder that the
//! variable `DEP_ABI_RUNTIME_INCLUDE` names.

#[cfg(all(feature = "niflheim", target_pointer_width = "64"))]
pub mod niflheim;
#[cfg(all(feature = "sailfin", target_pointer_width = "64"))]
pub mod sailfin;
#[cfg(feature = "swift")]
pub mod swift;
#[cfg(all(feature = "synoema", target_pointer_width = "64"))]
pub mod synoema;
#[cfg(all(feature = "x07", target_pointer_width = "64"))]
pub mod x07;
