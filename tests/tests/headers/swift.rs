//! Swift's calling convention in a header.

use abi_core::ffi::SwiftFn;
use abi_core::{AbiLayout, abi, export, layout_hash};
use abi_tests::Client;

type Method = SwiftFn<(u32, *mut u8), u32>;

#[derive(AbiLayout)]
#[repr(C)]
struct Methods {
    add: Option<Method>,
    find: Option<extern "C" fn(*const [Method; 2]) -> Method>,
    next: Option<SwiftFn<(*mut u8,), Method>>,
}

#[derive(AbiLayout)]
#[repr(C)]
struct Ends {
    first: *mut u8,
    last: *mut u8,
}

#[export(swiftcall)]
extern "C" fn header_test_ends(first: *mut u8) -> Ends {
    Ends { first, last: first }
}

abi! { METHODS { name: "methods", version: 1, types: [Methods], functions: [header_test_ends] } }

fn compile(client: Client, source: &str) -> Result<(), String> {
    let client = client.header("methods.h", &METHODS.c_header().unwrap()).arg("-c");
    client.source("client.c", &format!("#include \"methods.h\"\n{source}")).try_build().map(drop)
}

#[test]
fn the_convention_reaches_the_hash() {
    assert_ne!(layout_hash::<Method>(), layout_hash::<extern "C" fn(u32, *mut u8) -> u32>());
}

#[test]
fn gcc_copies_a_method_and_takes_a_pair_but_cannot_call_a_method() {
    let copy = "uint8_t *f(Methods *m) { m[0].add = m[1].add; return header_test_ends(0).last; }";
    compile(Client::c(), copy).unwrap();
    let call = "uint32_t f(Methods *m, uint8_t *self) { return m->add(1, self); }";
    assert!(compile(Client::c(), call).unwrap_err().contains("incomplete"));
}

#[test]
#[ignore = "needs clang"]
fn clang_takes_only_a_function_with_a_context_parameter() {
    let source = |attribute| {
        format!(
            "__attribute__((swiftcall)) uint32_t add(uint32_t n, uint8_t *self {attribute});
            Methods methods = {{.add = add}};"
        )
    };
    compile(Client::clang(), &source("__attribute__((swift_context))")).unwrap();
    assert!(compile(Client::clang(), &source("")).unwrap_err().contains("incompatible"));
}
