//! Compiles the C half of the `interop` example against the generated headers.

use std::env;

fn main() {
    let headers = env::var("DEP_ABI_RUNTIME_INCLUDE").unwrap();
    println!("cargo::rerun-if-changed=interop/client.c");
    println!("cargo::rerun-if-changed=interop/routes.h");
    println!("cargo::rerun-if-changed={headers}/niflheim.h");
    // Other targets have no Niflheim, and so no example.
    if env::var("CARGO_CFG_TARGET_POINTER_WIDTH").unwrap() == "64" {
        cc::Build::new()
            .file("interop/client.c")
            .include(headers)
            .std("c11")
            .warnings_into_errors(true)
            .compile("interop_client");
    }
}
