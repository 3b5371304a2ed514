//! Our descriptors, the C compiler and our header agree on hundreds of random nested types.

#![allow(dead_code, clippy::type_complexity, clippy::large_enum_variant)]

#[cfg(all(target_os = "linux", target_arch = "x86_64", target_env = "gnu"))]
#[path = "random/bindings.rs"]
mod bindings;
#[path = "random/places.rs"]
mod places;

use abi_core::AbiLayout;
use abi_core::ffi::{AbiResult, AbiStr, FlexArray};
use abi_core::layout::{FieldLayout, TypeLayout, describe};
use abi_tests::Client;
use std::cell::Cell;
use std::ffi::{c_char, c_long, c_short, c_ulonglong, c_void};
use std::marker::PhantomData;
use std::mem::{ManuallyDrop, MaybeUninit};
use std::num::NonZero;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicBool, AtomicU64};

#[derive(AbiLayout)]
#[repr(C)]
struct Pair<A, B>(A, B);

include!(concat!(env!("OUT_DIR"), "/random.rs"));

/// The lines that the reference C program prints, from our descriptors.
fn our_report() -> Vec<String> {
    let mut lines = Vec::new();
    for ty in LAYOUTS {
        let name = ty.name();
        let offsets = |fields: &'static [FieldLayout]| {
            let in_c = fields.iter().filter(|field| !field.name().starts_with("marker"));
            in_c.map(move |field| format!("{name}.{} {}", field.name(), field.offset()))
        };
        lines.push(format!("{name} {} {}", ty.size(), ty.align()));
        lines.extend(offsets(ty.fields()));
        for variant in ty.variants() {
            lines.push(format!("{name}::{} {}", variant.name(), variant.discriminant()));
            lines.extend(offsets(variant.fields()));
        }
    }
    lines
}

fn descriptors_agree_with(compiler: Client) {
    let reference =
        compiler.source("random.c", include_str!(concat!(env!("OUT_DIR"), "/random.c")));
    // gcc's note that a packed struct under-aligns a member is about the reference, which means to.
    let theirs = reference.arg("-w").build().run(&[]).success();
    let ours = our_report();
    assert!(LAYOUTS.len() >= 500);
    assert_eq!(ours.len(), theirs.lines().count());
    for (ours, theirs) in ours.iter().zip(theirs.lines()) {
        assert_eq!(ours, theirs);
    }
}

/// The header asserts every number in our descriptors, so to compile it is to compare them.
fn header_compiles(compiler: Client, file: &str) {
    let header = RANDOM.c_header().unwrap();
    let program = "#include \"random.h\"\nint main(void) { return 0; }\n";
    compiler.header("random.h", &header).source(file, program).build().run(&[]).success();
}

#[test]
fn gcc_agrees() {
    descriptors_agree_with(Client::c());
    header_compiles(Client::c(), "main.c");
}

#[test]
#[ignore = "needs g++"]
fn gxx_agrees() {
    header_compiles(Client::cxx(), "main.cpp");
}

#[test]
#[ignore = "needs clang"]
fn clang_agrees() {
    descriptors_agree_with(Client::clang());
    header_compiles(Client::clang().arg("-std=c11"), "main.c");
    header_compiles(Client::clang().arg("-std=c++17"), "main.cpp");
}
