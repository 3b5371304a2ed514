//! Embedded Swift from Rust.

#![cfg(feature = "swift")]

mod mangling;

cfg_select! {
    all(
        target_os = "linux",
        target_pointer_width = "64",
        any(target_arch = "x86_64", target_arch = "aarch64"),
    ) => {
        mod classes;
        mod lifetimes;
        mod protocols;

        use abi_runtime::swift::ABI;

        #[test]
        fn the_header_is_current() {
            ABI.assert_header("include/swift.h");
        }

        #[test]
        fn the_lock_holds() {
            ABI.assert_lock("locks/swift.abi");
        }
    }
    _ => {}
}
