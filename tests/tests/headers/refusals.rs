//! What C cannot express is an error that names it.

use crate::manifest;

#[track_caller]
fn refused(body: &str, item: &str, reason: &str) {
    let error = manifest("test", 1, body).c_header().unwrap_err();
    assert_eq!(error.item(), item, "{error}");
    assert!(error.to_string().contains(reason), "{error}");
}

#[test]
fn names_that_collide() {
    refused("opaque Id\nopaque Id#2", "Id#2", "also that of `Id`");
    refused("opaque Of<u8>\nopaque Of_u8", "Of_u8", "also that of `Of<u8>`");
    refused("opaque stat\nfn stat()", "fn stat", "also that of `stat`");
    refused("opaque Gc_u8\ntype gc(u8)", "gc(u8)", "also that of `Gc_u8`");
    let enums = "enum A size 1 align 1 tag u8\nvariant B_C = 0
        enum A_B size 1 align 1 tag u8\nvariant C = 0";
    refused(enums, "A_B::C", "also that of `A::B_C`");
}

#[test]
fn values_that_c_would_pass_differently() {
    refused("fn f(a: [u8; 4])", "f", "`[u8; 4]` by value");
    refused("fn f() -> Id\ntransparent Id size 4 align 1\nfield 0 at 0: [u8; 4]", "f", "`Id`");
    refused("fn f(a: Unit)\nstruct Unit size 0 align 1", "f", "`Unit` by value");
    refused("struct S size 8 align 8\nfield f at 0: fn(())", "S", "size 0");
    let wrapped = |field| {
        format!(
            "fn f(a: Outer)\nstruct Outer size 8 align 8\nfield inner at 0: Inner
            struct Inner size 8 align 8\n{field}"
        )
    };
    refused(&wrapped("field n at 0: atomic(u64)"), "f", "an atomic");
    refused(&wrapped("field n at 0: u64\nfield rest at 8: [u8]"), "f", "a flexible array");
    refused(&wrapped("field n at 0: f32\nfield z at 8: [u64; 0]"), "f", "an aligned field");
    let swift = wrapped("field n at 0: u64").replace("Outer)", "Outer) swiftcall");
    refused(&swift, "f", "`swiftcall` does not pass `Outer`");
    let pair = |function, second| {
        format!(
            "fn {function} swiftcall\nstruct Pair size 16 align 8
            field a at 0: *mut u8\nfield b at 8: {second}"
        )
    };
    refused(&pair("f(a: Pair)", "*mut u8"), "f", "`swiftcall` does not pass `Pair`");
    refused(&pair("f() -> Pair", "f64"), "f", "`swiftcall` does not pass `Pair`");
    for parameters in ["", "*mut u8, u32", "*mut u8, ..."] {
        refused(&format!("static f: fn \"swiftself\"({parameters})"), "f", "must be a pointer");
    }
}

#[test]
fn types_that_c_lacks() {
    refused("transparent Link size 8 align 8\nfield 0 at 0: *mut Link", "Link", "refers to itself");
    refused(
        "struct Tree size 8 align 8\nfield kids at 0: *mut [Tree; 2]",
        "Tree",
        "refers to itself",
    );
    refused("fn f(a: &[(); 2])", "f", "no array of `()`");
    refused("fn \"efiapi\" f()", "f", "\"efiapi\"");
    refused("static f: fn(...)", "f", "a parameter before");
    refused("struct Odd size 4 align 1\nfield a at 0: u8\nfield b at 3: u8", "Odd", "`b` at 3");
    refused("struct Long size 4 align 1\nfield a at 0: u8", "Long", "the size 4");
}

#[test]
fn layouts_that_no_declaration_has() {
    refused("struct A size 8 align 1\nfield a at 0: u64", "A", "to 8, and not to 1");
    refused("struct A size 8 align 2 packed 4\nfield a at 0: u64", "A", "to 4, and not to 2");
    refused("transparent A size 8 align 1\nfield 0 at 0: u64", "A", "to 8, and not to 1");
    refused("transparent A size 8 align 8\nfield 0 at 0: [u8; 8]", "A", "to 1, and not to 8");
    refused("enum A size 4 align 1 tag u32\nvariant B = 0", "A", "to 4, and not to 1");
    refused("struct A size 16 align 8\nfield a at 8: u64", "A", "`a` at 8");
    refused("struct A size 536870912 align 536870912\nfield a at 0: u8", "A", "268435456 at most");
    let huge = "gc([u8; 9223372036854775807])";
    refused(&format!("type {huge}"), huge, "too large");
}
