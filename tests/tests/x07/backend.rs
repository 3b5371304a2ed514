//! Whole programs that carry their own runtime, linked with a backend in safe Rust.

use abi_tests::{
    Client, Executable, Outcome, Profile, cargo_build, repository, rustc_with, target_command,
};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use tempfile::TempDir;

/// The static libraries of the dev profile with LTO and without, and of the release profile.
/// Cargo gives the first two one name, hence the copy.
static BACKENDS: LazyLock<[PathBuf; 3]> = LazyLock::new(|| {
    let build = |profile, setting| {
        cargo_build(profile, &["-p", "x07-backend", "--config", setting]).join("libx07_backend.a")
    };
    let built = build(Profile::Debug, "profile.dev.lto=true");
    let with_lto = built.with_file_name("libx07_backend-lto.a");
    fs::copy(built, &with_lto).unwrap();
    let [dev, release] =
        [Profile::Debug, Profile::Release].map(|profile| build(profile, "profile.dev.lto=false"));
    [dev, with_lto, release]
});

/// Each input, with the exit code and the output.
const RUNS: [(&str, &str); 11] = [
    ("round:-41.5", "0 [-42]"),
    ("round:many", "7 [no number]"),
    ("round:1e10", "8 [too large]"),
    ("repeat:and again", "0 [and again, and again, and again]"),
    ("nothing:at all", "0 []"),
    ("zeroed:", "0 [--]"),
    ("shout:our stream", "0 [OUR| ST|REA|M|]"),
    ("shout:", "0 []"),
    ("misuse:thread", "0 [this thread is not in a call from an X07 program]"),
    ("misuse:solve", "0 [the X07 program is running on this thread already]"),
    ("misuse:close", "0 [no open reader has handle 99]"),
];

fn check_runs(mut command: Command) {
    let printed = Outcome::of(command.args(RUNS.map(|(input, _)| input))).success();
    assert_eq!(printed.lines().collect::<Vec<_>>(), RUNS.map(|(_, line)| line));
}

fn program(compiler: Client, backend: &Path) -> Executable {
    compiler.arg("-Wl,--strip-debug").file("x07/program/program.c").rust_library(backend).build()
}

#[test]
fn a_program_links_and_runs_with_each_build_of_the_backend() {
    for backend in &*BACKENDS {
        check_runs(program(Client::c(), backend).command());
    }
}

#[test]
fn the_program_may_have_a_custom_allocator() {
    check_runs(program(Client::c().file("x07/program/allocator.c"), &BACKENDS[0]).command());
}

#[test]
#[ignore = "needs clang"]
fn clang_calls_it_the_same_way() {
    check_runs(program(Client::clang().arg("-O2"), &BACKENDS[2]).command());
}

#[test]
fn bad_input_ends_the_program_with_its_cause() {
    let program = program(Client::c(), &BACKENDS[0]);
    for (input, line) in [
        ("null:", "ev_math_f64_parse_v1: null pointer"),
        ("flood:x", "out of memory"),
        ("closed:text", "io.reader invalid handle"),
        ("broken:", "io.read failed: broken pipe"),
        ("unshared:", "io.read bad iface vtable"),
        ("misuse:trap", "the program's trap"),
        ("misuse:trap elsewhere", "trap 3"),
        ("misuse:panic", "no such misuse"),
    ] {
        let errors = program.run(&[input]).aborted();
        assert!(errors.lines().any(|printed| printed == line), "{input}: {errors}");
    }
    let full = program.run(&["full:open"]).success();
    assert_eq!(full, "0 [the X07 program's table of reader vtables is full]\n");
}

fn rustc() -> Command {
    rustc_with("x07_backend", &BACKENDS[0].with_extension("rlib"))
}

#[test]
fn safe_rust_calls_a_freestanding_program() {
    let object = |file| Client::c().arg("-c").arg("-fPIC").arg("-DFREESTANDING").file(file).build();
    let [program, allocator] = ["x07/program/program.c", "x07/program/allocator.c"].map(object);
    let folder = TempDir::new().unwrap();
    let host = folder.path().join("host");
    let build = |objects: &[&Executable]| {
        let mut rustc = rustc();
        rustc.arg(repository().join("tests/tests/x07/fixtures/host.rs")).arg("-o").arg(&host);
        rustc.args(objects.iter().map(|object| format!("-Clink-arg={}", object.path().display())));
        Outcome::of(rustc.args(["-Clink-arg=-lc", "-Cstrip=debuginfo"])).success();
    };
    build(&[&program, &allocator]);
    check_runs(target_command(&host));
    build(&[&program]);
    check_runs(target_command(&host));
    assert_eq!(
        Outcome::of(target_command(&host).arg("stray:")).success(),
        "the X07 program's output is neither in its heap nor from its allocator\n"
    );
}

#[test]
fn what_would_free_or_keep_the_programs_memory_does_not_compile() {
    let folder = TempDir::new().unwrap();
    let compile = |items: &str| {
        let source = folder.path().join("backend.rs");
        fs::write(&source, format!("use x07_backend::x07::*; {items}")).unwrap();
        let mut rustc = rustc();
        rustc.args(["--crate-type=lib", "--emit=metadata", "--out-dir"]).arg(folder.path());
        Outcome::of(rustc.arg(source))
    };
    let function = |rest: &str| format!("backend::functions! {{ fn f{rest} {{ todo!() }} }}");
    compile(&function("(f: BytesView<'_>, call: u32, result: *mut u8) -> Bytes")).success();
    let exported =
        |name| format!("const _: () = {{ fn f<T: x07_backend::AbiLayout>() {{}} f::<{name}>; }};");
    compile(&exported("BytesView")).success();
    for (items, cause) in [
        (function("(text: Bytes)"), "take `bytes` as `BytesView<'_>`"),
        (function("(text: ResultBytes)"), "an X07 backend function cannot take"),
        (function("(text: &Bytes)"), "an X07 backend function cannot take"),
        (function("(text: BytesView<'static>)"), "borrow lasts for `'static`"),
        (function("(text: BytesView<'_>) -> BytesView<'_>"), "backend function cannot return"),
        (function("() -> Reader"), "backend function cannot return"),
        (exported("Bytes"), "AbiLayout"),
        (exported("ResultBytes"), "AbiLayout"),
        (exported("VecU8"), "AbiLayout"),
    ] {
        let Outcome { status, stderr, .. } = compile(&items);
        assert!(!status.success() && stderr.contains(cause), "{items}: {stderr}");
    }
}

/// As a backend's header of the X07 toolchain has them.
const THEIR_BACKEND: &str = "#include <stdint.h>
    typedef struct { uint8_t *ptr; uint32_t len; } ev_bytes;
    ev_bytes ev_bytes_alloc(uint32_t len);
    void ev_trap(int32_t code);";

/// One type of the X07 toolchain's `x07_abi_v2.h`, under its guard.
const THEIR_TYPES: &str = "#ifndef X07_ABI_V2_H\n#define X07_ABI_V2_H\n#include <stdint.h>
    typedef struct { uint8_t *ptr; uint32_t len; } ev_bytes_v2_t;\n#endif\n";

fn include(headers: [&str; 3], mode: &str) -> Result<Executable, String> {
    let includes = headers.map(|header| format!("#include \"{header}.h\"\n")).concat();
    let source =
        includes + "ev_bytes_v2_t f(void) { return (ev_bytes_v2_t){ev_bytes_alloc(1).ptr, 1}; }";
    let client = Client::c().header("backend.h", THEIR_BACKEND).header("types.h", THEIR_TYPES);
    client.arg("-c").arg(mode).source("main.c", &source).try_build()
}

#[test]
fn the_backend_header_shares_a_file_with_theirs() {
    for mode in [super::RELEASE, super::DEBUG] {
        include(["x07_backend", "backend", "types"], mode).unwrap();
        include(["backend", "x07_backend", "x07_backend"], mode).unwrap();
        include(["types", "backend", "x07_backend"], mode).unwrap();
    }
}

#[test]
fn the_full_header_says_that_it_cannot_follow_theirs() {
    let errors = include(["types", "x07_abi_v2", "backend"], super::RELEASE).unwrap_err();
    assert!(errors.contains("a different header with the guard X07_ABI_V2_H"), "{errors}");
}
