//! The macros that hide the differences between languages and compilers.

use crate::manifest::prelude::*;
use crate::manifest::put;

/// Each macro's name and definition. A macro may use those that come before it.
const MACROS: &[(&str, &str)] = &[
    (
        "ABI_C_OR_CXX",
        "#ifdef __cplusplus
#define ABI_C_OR_CXX(c, cxx) cxx
#else
#define ABI_C_OR_CXX(c, cxx) c
#endif",
    ),
    ("ABI_ASSERT", "#define ABI_ASSERT ABI_C_OR_CXX(_Static_assert, static_assert)"),
    (
        "ABI_ASSERT_LAYOUT",
        r#"#define ABI_ASSERT_LAYOUT(type, size, align) \
    ABI_ASSERT(sizeof(type) == (size), "the size of " #type " is " #size " in Rust"); \
    ABI_ASSERT(ABI_C_OR_CXX(_Alignof, alignof)(type) == (align), \
               "the alignment of " #type " is " #align " in Rust")"#,
    ),
    (
        "ABI_ASSERT_OFFSET",
        r#"#define ABI_ASSERT_OFFSET(type, field, offset) \
    ABI_ASSERT(offsetof(type, field) == (offset), #type "." #field " is at " #offset " in Rust")"#,
    ),
    (
        "ABI_ALIGNED",
        "#ifdef _MSC_VER
#define ABI_ALIGNED(n) __declspec(align(n))
#else
#define ABI_ALIGNED(n) __attribute__((__aligned__(n)))
#endif",
    ),
    (
        "ABI_ATOMIC",
        r#"#ifdef __cplusplus
extern "C++" {
#include <atomic>
}
#define ABI_ATOMIC(type) std::atomic<type>
#else
#define ABI_ATOMIC(type) _Atomic(type)
#endif"#,
    ),
    (
        "ABI_NORETURN",
        "#ifdef _MSC_VER
#define ABI_NORETURN __declspec(noreturn)
#else
#define ABI_NORETURN __attribute__((__noreturn__))
#endif",
    ),
    ("ABI_RETURNS_TWICE", "#define ABI_RETURNS_TWICE __attribute__((__returns_twice__))"),
    (
        "ABI_DEPRECATED",
        "#ifdef _MSC_VER
#define ABI_DEPRECATED(note) __declspec(deprecated(note))
#else
#define ABI_DEPRECATED(note) __attribute__((__deprecated__(note)))
#endif",
    ),
    (
        "ABI_MUST_USE",
        "#ifdef _MSC_VER
#define ABI_MUST_USE
#else
#define ABI_MUST_USE __attribute__((__warn_unused_result__))
#endif",
    ),
    (
        "ABI_MAYBE_UNUSED",
        "#ifdef _MSC_VER
#define ABI_MAYBE_UNUSED
#else
#define ABI_MAYBE_UNUSED __attribute__((__unused__))
#endif",
    ),
    (
        "ABI_SWIFTCALL",
        "#ifdef __clang__
#define ABI_SWIFTCALL __attribute__((__swiftcall__))
#else
#define ABI_SWIFTCALL /* For scalars, the C convention is the same. */
#endif",
    ),
    (
        "ABI_SWIFTCALL_PAIR",
        r#"#if defined(_WIN32) || !(defined(__x86_64__) || defined(__aarch64__))
#error "Swift and C return two pointers alike only on x86-64 and AArch64, outside Windows"
#endif
#define ABI_SWIFTCALL_PAIR ABI_SWIFTCALL"#,
    ),
    (
        "ABI_SWIFT_SELF",
        "#ifdef __clang__
#define ABI_SWIFT_SELF(...) __attribute__((__swift_context__)) __VA_ARGS__
#else
struct abi_swift_self_needs_clang; /* Never defined, so a call or a definition does not compile. */
#define ABI_SWIFT_SELF(...) struct abi_swift_self_needs_clang
#endif",
    ),
    (
        "ABI_SYSTEM",
        "#ifdef _WIN32
#define ABI_SYSTEM __stdcall
#else
#define ABI_SYSTEM
#endif",
    ),
    (
        "ABI_SYMBOL",
        r#"#ifdef __APPLE__
#define ABI_SYMBOL(name) __asm__("_" name)
#else
#define ABI_SYMBOL(name) __asm__(name)
#endif"#,
    ),
];

pub(super) fn is_macro(name: &str) -> bool {
    MACROS.iter().any(|(known, _)| *known == name) || has_macro_prefix(name)
}

pub(super) fn has_macro_prefix(name: &str) -> bool {
    name.starts_with("ABI_TYPE_") || name.starts_with(super::by_value::PREFIX)
}

/// Defines the macros that `body` uses, unless another header has.
pub(super) fn definitions(body: &str) -> String {
    let mut used: Vec<(&str, &str)> = Vec::new();
    for &(name, definition) in MACROS.iter().rev() {
        if body.contains(name) || used.iter().any(|(_, user)| user.contains(name)) {
            used.push((name, definition));
        }
    }
    let mut out = String::new();
    for (name, definition) in used.into_iter().rev() {
        put!(out, "\n#ifndef {name}\n{definition}\n#endif");
    }
    out
}
