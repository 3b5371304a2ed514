//! Compiles the C half of the `interop` example against the generated headers.

fn main() {
    println!("cargo::rerun-if-changed=interop/client.c");
    println!("cargo::rerun-if-changed=interop/routes.h");
    println!("cargo::rerun-if-changed=../abi-runtime/include/niflheim.h");
    cc::Build::new()
        .file("interop/client.c")
        .include("../abi-runtime/include")
        .std("c11")
        .warnings_into_errors(true)
        .compile("interop_client");
}
