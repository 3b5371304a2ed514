//! What the code of Niflheim's compiler needs, at both revisions: each call, then whole programs.

#![cfg(target_os = "linux")]

use super::{report, sources};
use abi_core::{AbiLayout, Trace};
use abi_runtime::niflheim::*;
use abi_tests::{Client, Executable, Outcome, Profile, runtime_library};
use std::fs::{self, File};
use std::ptr;
use tempfile::TempDir;

/// The manual's one step for revision 6dab8b9.
const NEWER_REVISION: &str = "-Wl,--wrap=rt_checked_cast,--wrap=rt_gc_get_stats";

/// Sends each call of each entry point through a stub that moves the stack by 8 bytes.
fn misaligned(client: Client) -> Client {
    if !cfg!(target_arch = "x86_64") {
        return client;
    }
    let manifest = ABI.manifest().to_string();
    let names = manifest.lines().filter_map(|line| line.strip_prefix("fn ")?.split('(').next());
    let (mut renames, mut stubs) = (String::new(), String::new());
    for name in names {
        renames += &format!("#pragma redefine_extname {name} off_{name}\n");
        stubs += &format!(".globl off_{name}; off_{name}: push %rax; call {name}; pop %rcx; ret\n");
    }
    assert!(renames.contains("rt_trace_pop"));
    stubs += ".section .note.GNU-stack, \"\", @progbits\n";
    client.header("off.h", &renames).arg("-include").arg("off.h").source("off.s", &stubs)
}

/// Runs in an empty folder, which it returns.
fn run(program: &Executable, arguments: &[&str], input: &str, stress: bool) -> (Outcome, TempDir) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("input");
    fs::write(&path, input).unwrap();
    let mut command = program.command();
    command.args(arguments).current_dir(&folder).stdin(File::open(path).unwrap());
    command.envs(stress.then_some(("ABI_GC_STRESS", "1")));
    (Outcome::of(&mut command), folder)
}

/// Builds and runs everything. `link` comes between the sources and the compiler's run.
fn check_all(link: impl Fn(Client) -> Client, stress: bool) {
    let files = ["main", "arrays", "classes", "files", "numbers"];
    let calls =
        files.iter().fold(Client::c(), |all, name| all.file(&format!("niflheim/calls/{name}.c")));
    let calls = link(calls.arg(NEWER_REVISION)).build();
    assert_eq!(run(&calls, &[], "", stress).0.success(), "one two three");

    let words = link(Client::c().file("niflheim/programs/words.c")).build();
    let (output, _) = run(&words, &["input"], "to be or\nnot to be\n", stress);
    assert_eq!(output.success(), "words\nto 2\nbe 2\nor 1\nnot 1\n");
    for (input, message) in [("a !b\n", "!b is no word"), ("a ?\n", "bad cast (Entry -> Vec)")] {
        let (output, _) = run(&words, &[], input, stress);
        let trace = "location: main.nif:20:5\nstacktrace:\n  \
                     at count (main.nif:20:5)\n  at main (main.nif:40:9)";
        assert_eq!(report(output), format!("panic: {message}\n{trace}"));
    }

    let shapes = link(Client::c().file("niflheim/programs/shapes.c").arg(NEWER_REVISION)).build();
    let (output, folder) = run(&shapes, &["sum"], "rcs", stress);
    assert_eq!(output.success(), "rect 10, corners 4\ncircle 12\nsquare 9, corners 4\n");
    assert_eq!(fs::read_to_string(folder.path().join("sum")).unwrap(), "31");
    let report = report(run(&shapes, &["sum"], "s?", stress).0);
    assert!(report.starts_with("panic: bad cast (ArrayPrimitive -> Shape)\n"), "{report}");
}

#[test]
fn programs_run_with_the_static_library() {
    check_all(|client| client.runtime(Profile::Release), true);
}

#[test]
fn programs_run_on_a_misaligned_stack() {
    for profile in [Profile::Debug, Profile::Release] {
        check_all(|client| misaligned(client).runtime(profile), false);
    }
}

/// A program then has its own copies of the array descriptors, which the library must use too.
#[test]
#[cfg(not(abi_asan))]
fn programs_run_with_the_shared_library() {
    let library = runtime_library(Profile::Release).with_extension("so");
    check_all(|client| client.rust_library(&library), false);
}

#[test]
#[ignore = "needs lld"]
#[cfg(not(abi_asan))]
fn programs_link_with_lld() {
    for extension in ["a", "so"] {
        let library = runtime_library(Profile::Release).with_extension(extension);
        check_all(|client| client.arg("-fuse-ld=lld").rust_library(&library), false);
    }
}

/// Valgrind has seen these cases on an aligned stack, and would take a second for each.
#[test]
fn the_other_entry_points_survive_a_misaligned_stack() {
    let working =
        "bring_up nested_frames global_roots restart read_and_write strings boxes vectors";
    let failing = "plain null_deref oom named_cast bad_cast cast_to_null null_type size_wraps \
        pop_empty push_null_frame missing_pop init_null_slots load_out_of_range register_null \
        unregister_null slow_growth trace_underflow stack_trace string_index vector_empty \
        map_null_key wrong_box";
    for profile in [Profile::Debug, Profile::Release] {
        let client = misaligned(sources()).runtime(profile).build();
        let run = |case| Outcome::of(abi_tests::target_command(client.path()).arg(case));
        working.split(' ').for_each(|case| _ = run(case).success());
        for case in failing.split(' ') {
            assert!(run(case).aborted().starts_with("panic: "), "{case}");
        }
    }
}

#[test]
fn a_program_may_still_bring_its_own_arrays_and_files() {
    for profile in [Profile::Debug, Profile::Release] {
        let program = Client::c().file("niflheim/programs/own_arrays.c").runtime(profile).build();
        assert_eq!(program.run(&[]).success(), "3 bytes");
    }
}

#[test]
fn a_type_from_rust_is_not_read_past_its_end() {
    #[derive(AbiLayout, Trace)]
    #[repr(C)]
    struct Declared(u64);

    /// What follows the type would make it a subclass of `RT_TYPE_STR`, if it were read.
    #[repr(C)]
    struct Followed(RtType, &'static RtType);

    static TYPES: [Followed; 4] = [
        Followed(RtType::of::<Declared>(), &RT_TYPE_STR),
        Followed(RtType::leaf(c"Leaf", None), &RT_TYPE_STR),
        Followed(RtType::with_slots(c"Fixed", Some(32), &[24]), &RT_TYPE_STR),
        Followed(RtType::with_slots(c"Varying", None, &[24]), &RT_TYPE_STR),
    ];
    for Followed(object_type, next) in &TYPES {
        // SAFETY: the type is static and from Rust, and the object is used before the next is made.
        unsafe {
            let object = rt_alloc_obj(ptr::null_mut(), object_type, 8);
            assert_eq!(rt_is_instance_of_type(object, object_type), 1);
            assert_eq!(rt_is_instance_of_type(object, *next), 0);
        }
    }
}
