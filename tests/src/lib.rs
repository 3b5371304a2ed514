//! Builds and runs the C, C++ and LLVM IR clients of the tests.
//!
//! | Variable | Effect |
//! |---|---|
//! | `CC`, `CXX`, `CLANG` | The compilers; `gcc`, `g++` and `clang` by default. May hold flags. |
//! | `STRIP` | The target's `strip`. |
//! | `ABI_TEST_RUNNER` | A command to run each client under, such as `qemu-aarch64`. |
//! | `ABI_TEST_VALGRIND` | `1` runs each client under valgrind, where an error or a leak fails the test. |
//! | `ABI_TEST_SEED` | A number that chooses other random edits to plugins' interfaces. |
//! | `ABI_TEST_TARGET` | The target triple to build libraries for, when it is not the host. |

mod cargo;
mod client;
mod foreign;
mod runner;
mod rustc;
mod system;

pub use cargo::{Profile, cargo_build, repository, runtime_library};
pub use client::{Client, Executable, Outcome};
pub use foreign::Workspace;
pub use runner::{client_command, target_command, valgrind_is_on};
pub use rustc::{rustc, rustc_for_hosts, rustc_with};

#[cfg(doctest)]
include!(concat!(env!("OUT_DIR"), "/manual.rs"));
