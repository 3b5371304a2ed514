//! Embedded Swift from C. Clang's `swiftcall` and `swift_context` stand in for a Swift compiler.

#![cfg(all(
    target_os = "linux",
    target_pointer_width = "64",
    any(target_arch = "x86_64", target_arch = "aarch64"),
))]

mod abandoned;
mod both_ways;

use abi_tests::{Client, Executable, Profile};
use std::sync::LazyLock;

const LEVELS: [(&str, Profile); 2] = [("-O0", Profile::Debug), ("-O2", Profile::Release)];

static WITH_GCC: LazyLock<Executable> =
    LazyLock::new(|| build(Client::c(), "swift/runtime.c", ("-O2", Profile::Debug)));

fn build(client: Client, file: &str, (level, profile): (&str, Profile)) -> Executable {
    client.arg(level).file(file).runtime(profile).build()
}

fn check_entry_points(client: &Executable) {
    for case in [
        "heap_objects",
        "stack_objects",
        "immortal_objects_are_never_written",
        "ignored_and_tagged_pointers",
        "allocation",
        "casts_and_checks",
        "once",
        "boxes",
        "long_chains",
    ] {
        println!("{case}");
        client.run(&[case]).success();
    }
}

#[test]
fn entry_points_with_gcc() {
    check_entry_points(&WITH_GCC);
}

#[test]
#[ignore = "needs clang"]
fn entry_points_with_clang() {
    for level in LEVELS {
        check_entry_points(&build(Client::clang(), "swift/runtime.c", level));
    }
}

#[test]
#[ignore = "needs clang"]
fn classes_with_clang() {
    for level in LEVELS {
        let client = build(Client::clang(), "swift/classes.c", level);
        for case in ["hierarchy", "witnesses", "failed_initialiser", "context_survives_a_release"] {
            client.run(&[case]).success();
        }
    }
}

#[test]
fn misuse_is_fatal_and_names_its_cause() {
    for (case, cause) in [
        ("bad_mask", "swift_slowAlloc: the alignment mask 0x8 is not a power of two minus 1"),
        ("bad_object_mask", "swift_allocObject: the alignment mask 0x6"),
        ("small_object", "a size of 8 bytes has no room for the object header"),
        ("huge_object", "no memory for 18446744073709551615 bytes"),
        ("null_metadata", "swift_allocObject: the metadata is null"),
        ("misaligned_object", "is not aligned to 8 bytes"),
        ("misaligned_retain", "swift_retain: the object at 0x"),
        ("misaligned_release", "swift_release: the object at 0x"),
        ("misaligned_count", "swift_retainCount: the object at 0x"),
        ("misaligned_unique", "swift_isUniquelyReferenced_native: the object at 0x"),
        ("no_destructor", "has no destructor"),
        ("over_release", "more references than are held"),
        ("stack_over_release", "more references than are held"),
        ("overflow", "reference count overflow"),
        ("stack_overflow", "reference count overflow"),
        ("null_cast", "swift_dynamicCastClass: the object is null"),
        ("failed_cast", "a.swift:3:9: failed cast"),
        ("unrelated_partial", "swift_deallocPartialClassInstance: the object is not an instance"),
        ("escaped", "b.swift:4:2: a non-escaping closure has escaped"),
        ("deleted_method", "a method that the compiler deleted"),
        ("once_reentered", "needs the value that it is initialising"),
        ("once_bad_state", "the state is 7"),
        ("null_box", "swift_releaseBox: the box is null"),
        ("huge_box", "bytes overflows"),
        ("wrong_box_mask", "the mask 0x7 does not fit a type aligned to 32"),
    ] {
        let message = WITH_GCC.run(&[case]).aborted();
        assert!(message.contains(cause), "{case}: {message}");
    }
}

#[test]
#[ignore = "needs g++"]
fn the_header_is_valid_cxx() {
    let source = "#include \"swift.h\"\nint main() { return !swift_allocEmptyBox(); }";
    Client::cxx().source("client.cc", source).runtime(Profile::Debug).build().run(&[]).success();
}
