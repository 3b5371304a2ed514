//! Safe code cannot jump over a destructor.

#![cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]

#[test]
fn exception() {
    trybuild::TestCases::new().compile_fail("tests/exception/*.rs");
}
