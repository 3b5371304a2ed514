//! What a release has promised: each ABI's C symbols and layouts, and the auto traits of its types.

#![cfg(all(
    feature = "niflheim",
    feature = "sailfin",
    feature = "swift",
    feature = "synoema",
    feature = "x07",
    target_os = "linux",
    any(target_arch = "x86_64", target_arch = "aarch64"),
))]

mod locks;
mod traits;
