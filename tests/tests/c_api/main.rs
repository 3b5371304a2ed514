//! What a published C API needs, put to C and C++ compilers.

#![cfg(unix)]
#![allow(dead_code, unreachable_pub, reason = "these declarations are for C")]

mod constants;
mod foreign;
mod library;
mod names;
mod owned;
mod stock;

use abi_core::Abi;
use abi_core::manifest::Manifest;
use abi_tests::{Client, Executable};

/// The header of the stored manifest, which must read back as it was written.
fn header(abi: &Abi) -> String {
    let manifest: Manifest = abi.manifest_text().parse().unwrap();
    assert_eq!(manifest.to_string().parse::<Manifest>().unwrap(), manifest);
    manifest.c_header().unwrap()
}

fn build(compiler: Client, abi: &Abi, source: &str) -> Result<Executable, String> {
    let prelude = r#"
        #include "it.h"
        #include <assert.h>
        #ifdef __cplusplus
        #include <type_traits>
        #define IS(it, ...) static_assert(std::is_same<std::decay_t<decltype(it)>, __VA_ARGS__>::value, #it)
        #else
        #define IS(it, ...) static_assert(_Generic(it, __VA_ARGS__: 1, default: 0), #it)
        #endif
    "#;
    let main = if source.contains("int main(") { "" } else { "int main(void) { return 0; }" };
    let source = format!("{prelude}{source}\n{main}\n");
    let header = header(abi);
    let client = compiler.header("it.h", &header).source("main.c", &source);
    client.try_build().map_err(|errors| format!("{header}\n{errors}"))
}

#[track_caller]
fn run(compiler: Client, abi: &Abi, source: &str) -> String {
    build(compiler, abi, source).unwrap_or_else(|errors| panic!("{errors}")).run(&[]).success()
}

/// A test with gcc, and one with the compilers that a machine may lack.
macro_rules! with_each_compiler {
    ($($check:ident),*) => {$(
        mod $check {
            use abi_tests::Client;

            #[test]
            fn gcc() {
                super::$check(Client::c);
            }

            #[test]
            #[ignore = "needs g++ and clang"]
            fn others() {
                super::$check(Client::cxx);
                super::$check(|| Client::clang().arg("-std=c11"));
            }
        }
    )*};
}
use with_each_compiler;
