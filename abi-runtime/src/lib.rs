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
//! The feature `synoema-net` is off by default. It adds TCP and TLS to Synoema, in `synoema_net.h`.
//!
//! The feature `x07-backend` is off by default. In place of `x07`, it serves a library that is
//! linked with a compiled X07 program, and defines no symbol.
//!
//! The build script of a crate that depends on this one finds the headers in the folder that the
//! variable `DEP_ABI_RUNTIME_INCLUDE` names.

// A linker takes whole object files from a static library, and rustc fills one with any code of a
// crate. So each ABI is a crate that depends on no other ABI, and this one holds no code: a
// function here could use a generic instance from any of them.

#[cfg(all(feature = "niflheim", target_pointer_width = "64"))]
#[doc(inline)]
pub use abi_runtime_niflheim::niflheim;
#[cfg(all(
    feature = "sailfin",
    target_os = "linux",
    target_pointer_width = "64",
    any(target_arch = "x86_64", target_arch = "aarch64"),
))]
#[doc(inline)]
pub use abi_runtime_sailfin::sailfin;
#[cfg(feature = "swift")]
#[doc(inline)]
pub use abi_runtime_swift::swift;
#[cfg(all(feature = "synoema", target_pointer_width = "64"))]
#[doc(inline)]
pub use abi_runtime_synoema::synoema;
#[cfg(all(any(feature = "x07", feature = "x07-backend"), target_pointer_width = "64"))]
#[doc(inline)]
pub use abi_runtime_x07::x07;
