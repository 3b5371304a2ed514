//! C clients of the X07 ABI, with and without `X07_DEBUG_BORROW`.

#![cfg(target_pointer_width = "64")]

mod backend;

use abi_runtime::x07;
use abi_tests::{Client, Executable, Outcome, Profile, cargo_build};
use std::path::PathBuf;
use std::sync::LazyLock;

const RELEASE: &str = "-UX07_DEBUG_BORROW";
const DEBUG: &str = "-DX07_DEBUG_BORROW";

/// The runtime, with the functions that take values by value.
static LIBRARY: LazyLock<PathBuf> =
    LazyLock::new(|| cargo_build(Profile::Debug, &["-p", "x07-relay"]).join("libx07_relay.a"));

fn client(compiler: Client, mode: &str) -> Executable {
    let files = ["x07/main.c", "x07/values.c", "x07/hooks.c", "x07/misuse.c"];
    // Valgrind takes seconds to read the library's debug information.
    let compiler = compiler.arg(mode).arg("-Wl,--strip-debug");
    files.into_iter().fold(compiler, Client::file).rust_library(&LIBRARY).build()
}

fn correct_use(compiler: fn() -> Client, run: fn(&Executable, &[&str]) -> Outcome) {
    for (mode, output) in [(RELEASE, ""), (DEBUG, "0 violations\n")] {
        let client = client(compiler(), mode);
        for case in ["values", "values with hooks", "hooks"] {
            let outcome = run(&client, &[case]);
            assert_eq!(outcome.stderr, "", "{mode} {case}");
            assert_eq!(outcome.success(), output, "{mode} {case}");
        }
    }
}

fn borrow_faults(run: fn(&Executable, &[&str]) -> Outcome) {
    let client = client(Client::c(), DEBUG);
    for (case, operation, cause) in [
        ("freed", "view.get_u8", "use after free of allocation 1"),
        ("freed copy", "view.to_bytes", "use after free of allocation 1"),
        ("freed append", "vec_u8.extend_bytes", "use after free of allocation 1"),
        ("freed as bytes", "view.cmp_range", "use after free of allocation 2"),
        ("freed write", "bytes.set_u8", "use after free of allocation 1"),
        ("regrown", "view.get_u8", "use after regrowth of allocation 2"),
        ("regrown write", "vec_u8.push", "use after regrowth of allocation 2"),
        ("bytes twice", "bytes.drop", "double free of allocation 1"),
        ("vector twice", "vec_u8.drop", "double free of allocation 2"),
        ("foreign owner", "bytes.drop", "no allocation has this owner's address and size"),
        ("zero id", "view.get_u8", "unknown allocation id 0"),
        ("unknown id", "view.get_u8", "unknown allocation id 99"),
        ("unknown borrow", "view.get_u8", "unknown borrow id 2 for allocation 1"),
        ("stray pointer", "view.get_u8", "the view does not point at offset 0 of allocation 1"),
        (
            "out of range",
            "view.get_u8",
            "view out of range: offset 4 and length 1 in allocation 1 of size 4",
        ),
        (
            "past a literal",
            "view.to_bytes",
            "view out of range: offset 0 and length 3 in allocation 3 of size 2",
        ),
    ] {
        let outcome = run(&client, &[case]);
        assert_eq!(outcome.stderr, format!("{operation}: borrow violation: {cause}\n"), "{case}");
        assert_eq!(outcome.success(), "1 violations\n", "{case}");
    }
}

fn under_valgrind(client: &Executable, arguments: &[&str]) -> Outcome {
    Outcome::of(client.under_valgrind().args(arguments))
}

#[test]
fn every_value_crosses_by_value_in_both_modes() {
    correct_use(Client::c, Executable::run);
}

#[test]
#[ignore = "needs clang"]
fn clang_passes_them_the_same_way() {
    correct_use(|| Client::clang().arg("-O2"), Executable::run);
}

#[test]
#[ignore = "needs valgrind"]
fn nothing_leaks_or_is_freed_twice() {
    correct_use(Client::c, under_valgrind);
}

#[test]
fn each_borrow_fault_is_named() {
    borrow_faults(Executable::run);
}

#[test]
#[ignore = "needs valgrind"]
fn a_faulty_access_does_not_go_ahead() {
    borrow_faults(under_valgrind);
}

#[test]
fn bad_input_traps_with_its_cause() {
    let bounds = "bytes.get_u8 bytes.set_u8 bytes.slice bytes.subview bytes.cmp_range view.get_u8
        view.slice view.cmp_range vec_u8.get vec_u8.set vec_u8.extend_bytes_range";
    let lengths = "bytes.copy view.from_literal vec_u8.reserve_exact vec_u8.extend_zeroes
        vec_u8.extend_bytes";
    for mode in [RELEASE, DEBUG] {
        let client = client(Client::c(), mode);
        let traps = |case: &str, line: &str| {
            assert_eq!(client.run(&[case]).aborted().lines().next(), Some(line), "{mode} {case}");
        };
        // The borrow table sees through a forged owner before its length matters.
        let forged = if mode == RELEASE { &["vec_u8.push", "bytes.concat"][..] } else { &[] };
        bounds.split_whitespace().for_each(|case| traps(case, &format!("{case} oob")));
        for case in lengths.split_whitespace().chain(forged.iter().copied()) {
            traps(case, &format!("{case} overflow"));
        }
        traps("option tag", "option_bytes.drop: unknown tag 2, expected 0 or 1");
        traps("inner tag", "result_result_bytes.drop: unknown tag 257, expected 0 or 1");
        traps("null owner", "vec_u8.push: null pointer");
        traps("null view", "view.get_u8: null pointer");
        traps("long vector", "vec_u8.push: length 3 is past capacity 2");
        traps("partial hooks", "bytes.copy: an allocator needs all three hooks, or none");
        traps("late allocator", "allocator.install: an allocator is already in use");
        traps("alloc hook", "allocator.alloc failed");
        traps("realloc hook", "allocator.realloc failed");
        traps("zero handle", "io.reader invalid handle");
        traps("stale handle", "io.reader invalid handle");
        traps("unregistered vtable", "io.read bad iface vtable");
        traps("zero vtable", "io.read bad iface vtable");
        traps("long read", "io.read: the reader returned 5 bytes for a buffer of 4");
        traps("trap", "trap -7");
    }
}

fn program(compiler: Client, mode: &str, body: &str) -> Client {
    let source = format!("#include \"x07_abi_v2.h\"\nint main(void) {{ {body} }}\n");
    compiler.arg(mode).source("main.c", &source)
}

#[test]
fn a_program_refers_only_to_the_symbols_of_its_mode() {
    let names = |abi: &abi_core::Abi| abi.symbols().map(|symbol| symbol.name()).collect::<Vec<_>>();
    let (release, debug) = (names(&x07::ABI), names(&x07::debug::ABI));
    let shared: Vec<_> = release.iter().copied().filter(|name| debug.contains(name)).collect();
    assert_eq!(
        shared,
        [
            "ev_allocator_install",
            "ev_io_reader_drop",
            "ev_trap",
            "x07_rt_register_io_reader_vtable_v1"
        ]
    );
    // One source uses every function. It links with stubs of its own mode, and with no others.
    let uses = release.iter().map(|name| format!("use = (void (*)(void)){name};"));
    let body = format!("void (*volatile use)(void); {} return !use;", uses.collect::<String>());
    for (mode, own, other) in [(RELEASE, &release, &debug), (DEBUG, &debug, &release)] {
        let link = |symbols: &[&str]| {
            let stubs: String =
                symbols.iter().map(|name| format!("void {name}(void) {{}}\n")).collect();
            program(Client::c(), mode, &body).source("stubs.c", &stubs).try_build()
        };
        link(own).unwrap();
        let errors = link(other).unwrap_err();
        for name in own.iter().filter(|name| !other.contains(name) && !name.contains("violations"))
        {
            assert!(errors.contains(name), "{name} is not missed: {errors}");
        }
    }
    let errors = program(Client::c(), RELEASE, "(void)ev_dbg_view_slice;").try_build().unwrap_err();
    assert!(errors.contains("undeclared"), "{errors}");
}

fn runs_without_a_custom_allocator(compiler: fn() -> Client) {
    let body = "ev_bytes_v2_t b = ev_bytes_alloc(2);
        int last = ev_view_get_u8(ev_bytes_view(&b), 1); ev_bytes_drop(&b); return last;";
    for mode in [RELEASE, DEBUG] {
        program(compiler(), mode, body).rust_library(&LIBRARY).build().run(&[]).success();
    }
}

#[test]
fn the_custom_allocator_is_optional() {
    runs_without_a_custom_allocator(Client::c);
}

#[test]
#[ignore = "needs g++"]
fn the_header_serves_cxx() {
    runs_without_a_custom_allocator(Client::cxx);
}
