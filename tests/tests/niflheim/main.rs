//! The Niflheim ABI, from C clients that are linked with the static library.

#![cfg(target_pointer_width = "64")]

mod compiled;
mod declared;
mod one_heap;

use abi_tests::{Client, Executable, Outcome, Profile};
use std::sync::LazyLock;

fn sources() -> Client {
    let files = ["main", "heap", "builtins", "panics"];
    files.iter().fold(Client::c(), |client, name| client.file(&format!("niflheim/{name}.c")))
}

static CLIENT: LazyLock<Executable> = LazyLock::new(|| sources().runtime(Profile::Release).build());

/// Optimised, so that it takes the header's inline paths.
static INLINED: LazyLock<Executable> =
    LazyLock::new(|| sources().arg("-O2").runtime(Profile::Release).build());

fn run_with(switch: &str, case: &str) -> Outcome {
    Outcome::of(CLIENT.command().arg(case).env(switch, "1"))
}

/// Each case runs as the environment has it, and again with a collection at every allocation.
macro_rules! cases {
    ($($case:ident)*) => {$(
        #[test]
        fn $case() {
            for client in [&CLIENT, &INLINED] {
                client.run(&[stringify!($case)]).success();
                Outcome::of(client.command().arg(stringify!($case)).env("ABI_GC_STRESS", "1")).success();
            }
        }
    )*};
}

cases! {
    bring_up cycles long_list nested_frames global_roots restart pinning statistics
    zeroed_and_aligned metadata foreign_addresses retry_after_collection read_and_write threads
    exit_handler constant_sizes mixed_tables strings boxes vectors maps
}

/// The kernel's count would be that of valgrind, an emulator or a sanitizer's quarantine.
#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64", not(abi_asan)))]
fn resident_memory_falls_after_a_spike() {
    let mut client = std::process::Command::new(CLIENT.path());
    Outcome::of(client.arg("spike").env_remove("ABI_GC_STRESS")).success();
}

#[test]
#[cfg(not(abi_asan))]
fn the_shared_library_works_too() {
    let library = abi_tests::runtime_library(Profile::Release).with_extension("so");
    let client = sources().rust_library(&library).build();
    for case in ["bring_up", "threads", "exit_handler", "maps"] {
        client.run(&[case]).success();
    }
}

#[test]
#[ignore = "needs g++"]
fn the_header_compiles_as_cxx() {
    let text = "#include \"niflheim.h\"\nint main() { return (int)rt_vec_len(rt_vec_new()); }";
    for level in ["-O0", "-O2"] {
        Client::cxx()
            .arg(level)
            .source("main.cpp", text)
            .runtime(Profile::Release)
            .build()
            .run(&[])
            .success();
    }
}

/// What the runtime wrote, without the lines that valgrind or an emulator adds.
#[track_caller]
fn report(outcome: Outcome) -> String {
    let stderr = outcome.aborted();
    let ours = stderr.lines().filter(|line| !line.starts_with("==") && !line.starts_with("qemu:"));
    ours.collect::<Vec<_>>().join("\n")
}

#[test]
fn each_panic_has_its_message() {
    let collecting =
        "rt_alloc_obj: a destructor or trace function used the heap that is collecting";
    for (case, message) in [
        ("plain", "it broke"),
        ("null_message", "<unknown>"),
        ("null_deref", "null dereference"),
        ("oom", "out of memory"),
        ("size_wraps", "out of memory"),
        ("size_too_large", "out of memory"),
        ("size_cannot_be_had", "out of memory"),
        ("string_wraps", "out of memory"),
        ("over_the_limit", "out of memory"),
        ("named_cast", "bad cast (Cat -> <unknown>)"),
        ("bad_cast", "bad cast (Node -> Leaf)"),
        ("nameless_cast", "bad cast (<unknown> -> Node)"),
        ("wrong_box", "bad cast (BoxU64 -> BoxI64)"),
        ("cast_to_null", "rt_checked_cast: the type is null"),
        ("null_type", "rt_alloc_obj: the type is null"),
        (
            "odd_alignment",
            "rt_alloc_obj: cannot allocate Odd: its alignment, 24, is not a power of two",
        ),
        ("allocating_trace", collecting),
        ("pop_empty", "rt_pop_roots: no root frame is pushed"),
        ("pop_null_state", "rt_pop_roots: the thread state is null"),
        ("push_null_state", "rt_push_roots: the thread state is null"),
        ("push_null_frame", "rt_push_roots: the frame is null"),
        ("missing_pop", "rt_push_roots: the frame is already pushed; is an rt_pop_roots missing?"),
        ("init_null_frame", "rt_root_frame_init: the frame is null"),
        ("init_null_slots", "rt_root_frame_init: the slots are null"),
        ("store_out_of_range", "rt_root_slot_store: slot 2 is out of range for a frame of 2"),
        (
            "load_out_of_range",
            "rt_root_slot_load: slot 4294967295 is out of range for a frame of 2",
        ),
        ("register_null", "rt_gc_register_global_root: the slot is null"),
        ("unregister_null", "rt_gc_unregister_global_root: the slot is null"),
        ("foreign_state", "rt_alloc_obj: the thread state is not this thread's"),
        ("slow_growth", "rt_gc_set_pacing: the growth must be at least 110%, not 100%"),
        ("trace_underflow", "rt_trace_pop: no call frame is pushed"),
        ("string_index", "rt_str_get_u8: index 2 is out of range for a length of 2"),
        ("string_null_bytes", "rt_str_from_bytes: the bytes are null"),
        ("vector_index", "rt_vec_get: index 0 is out of range for a length of 0"),
        ("vector_empty", "rt_vec_pop: the vector is empty"),
        ("vector_null", "null dereference"),
        ("map_null_key", "rt_map_put: the key is null"),
    ] {
        // AddressSanitizer would end the process itself where an allocation fails.
        for mut client in [CLIENT.command(), INLINED.command()] {
            client.arg(case).env("ASAN_OPTIONS", "allocator_may_return_null=1");
            assert_eq!(report(Outcome::of(&mut client)), format!("panic: {message}"), "{case}");
        }
    }
}

#[test]
fn a_panic_prints_the_call_frames_innermost_first() {
    let expected = "panic: null dereference\nlocation: parse.nif:5:6\nstacktrace:\n  \
                    at parse (parse.nif:5:6)\n  at main (main.nif:1:2)";
    assert_eq!(report(CLIENT.run(&["stack_trace"])), expected);
}

#[test]
fn the_debug_checks_name_the_mistake() {
    let (verify, stress) = ("ABI_GC_VERIFY", "ABI_GC_STRESS");
    let missing_root =
        ["rt_alloc_obj: an object of type Node holds 0x", "in a root at every allocation?"];
    for (switch, case, [start, end]) in [
        (verify, "frame_loop", ["rt_gc_collect: the root frame at 0x", "was pushed twice"]),
        (verify, "interior_pointer", ["rt_gc_collect: a root holds 0x", "every allocation?"]),
        (
            verify,
            "overwritten_header",
            ["rt_gc_collect: corrupt object", "is 1000, in a slot of 48"],
        ),
        (
            verify,
            "short_payload",
            ["rt_gc_collect: corrupt object", "offset 32, outside the payload of its 32 bytes"],
        ),
        (stress, "missing_root", missing_root),
        (stress, "missing_large_root", missing_root),
    ] {
        let report = report(run_with(switch, case));
        assert!(
            report.starts_with(&format!("panic: {start}")) && report.ends_with(end),
            "{report}"
        );
    }
}

/// Under AddressSanitizer this is the proof that freed slots are poisoned for it.
#[test]
fn a_use_after_free_is_caught() {
    let outcome = run_with("ABI_GC_STRESS", "cast_after_free");
    let expected = if cfg!(abi_asan) { "use-after-poison" } else { "the object has been freed" };
    assert!(!outcome.status.success() && outcome.stderr.contains(expected), "{outcome:?}");
}
