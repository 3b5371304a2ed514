//! How each system finds the address of the program's `x07_custom_allocator`, or null.
//!
//! The library holds no definition, so it cannot shadow the program's.

#[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
mod linux;
#[cfg(windows)]
mod windows;

cfg_select! {
    all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")) => {
        pub(super) use linux::custom_allocator;
    }
    windows => { pub(super) use windows::custom_allocator; }
    _ => { pub(super) use std::ptr::null as custom_allocator; }
}
