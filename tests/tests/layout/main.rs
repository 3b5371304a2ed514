//! The derive against the system's own headers, and without the standard library.

mod freestanding;
#[cfg(all(
    target_os = "linux",
    target_env = "gnu",
    any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")
))]
mod system_structs;
#[cfg(target_os = "linux")]
mod without_std;
