use crate::{assert_contains, run, with_shared_library};
use abi_tests::{Client, Executable, Outcome, Profile};
use std::fs;
use std::sync::LazyLock;

fn sources(optimisation: &str) -> Client {
    let files = ["main", "memory", "strings", "arrays", "exceptions", "roots"];
    let client =
        Client::c().arg(optimisation).arg("-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc");
    files.iter().fold(client, |client, file| client.file(&format!("sailfin/{file}.c")))
}

/// The client with the debug, the release and the shared library.
static BUILDS: LazyLock<[Executable; 3]> = LazyLock::new(|| {
    [
        sources("-O0").runtime(Profile::Debug).build(),
        sources("-O2").runtime(Profile::Release).build(),
        with_shared_library(sources("-O1")).build(),
    ]
});

const DEBUG: usize = 0;
const RELEASE: usize = 1;
const SHARED: usize = 2;

const ARENA_OFF: &[(&str, &str)] = &[("SAILFIN_USE_ARENA", "0")];

fn in_every_build(case: &str) {
    for client in BUILDS.iter() {
        run(client, &[case], &[]).success();
    }
}

fn with_both_allocators(case: &str) {
    in_every_build(case);
    run(&BUILDS[DEBUG], &[case], ARENA_OFF).success();
}

fn case(arguments: &[&str], variables: &[(&str, &str)]) -> Outcome {
    run(&BUILDS[RELEASE], arguments, variables)
}

#[test]
fn arenas() {
    with_both_allocators("arena_");
    case(&["first_mark_of_the_global_arena"], &[]).success();
}

#[test]
fn strings() {
    with_both_allocators("string_");
}

#[test]
fn arrays() {
    with_both_allocators("array_");
}

#[test]
fn counts() {
    case(&["count_"], &[]).success();
    run(&BUILDS[DEBUG], &["count_"], &[]).success();
}

#[test]
fn frames() {
    in_every_build("frame_");
}

#[test]
fn contexts() {
    in_every_build("context_");
}

#[test]
fn a_million_appends_copy_a_linear_number_of_bytes() {
    case(&["million_"], &[]).success();
}

#[test]
fn tries_do_not_allocate_even_if_they_are_never_left() {
    case(&["tries_do_not_allocate"], &[]).success();
}

#[test]
fn tries_work_after_main() {
    assert_eq!(case(&["try_in_atexit"], &[]).success(), "caught at exit");
}

#[test]
fn a_throw_restores_the_shadow_stack() {
    in_every_build("roots_after_a_throw");
    let trace = case(&["stack_trace_after_a_throw"], &[]).aborted();
    assert!(trace.contains("at outermost") && !trace.contains("at descend"), "{trace}");
}

#[test]
fn a_throw_that_cannot_land_says_why() {
    let expectations: [(&[&str], &str); 9] = [
        (&["uncaught", "frame"], "[sailfin] uncaught exception: 100% lost\n"),
        (&["uncaught", "context"], "[stage2-native] uncaught exception: 100% lost\n"),
        (&["uncaught", "stale"], "[sailfin] uncaught exception: !\n"),
        (&["uncaught", "null frame"], "a null exception frame"),
        (&["uncaught", "enter with no buffer"], "no jump buffer"),
        (&["uncaught", "throw with no buffer"], "no jump buffer"),
        (&["throw_out_of_a_drop_function", "frame"], "does not catch it: from drop"),
        (&["throw_out_of_a_drop_function", "context"], "other kind of exception: from drop"),
        (&["throw_out_of_a_collection"], "a running collection: from tracing"),
    ];
    for (arguments, message) in expectations {
        assert_contains(&case(arguments, &[]).aborted(), message);
    }
}

#[test]
fn only_three_values_turn_the_arena_off() {
    assert_eq!(run(&BUILDS[SHARED], &["default_slot"], &[]).success(), "on");
    let off = ["", "0", "false"].map(|value| (value, "off"));
    let on = ["1", "00", "False", "no"].map(|value| (value, "on"));
    for (value, expected) in off.into_iter().chain(on) {
        assert_eq!(case(&["default_slot"], &[("SAILFIN_USE_ARENA", value)]).success(), expected);
    }
}

#[test]
fn a_numeric_mark_is_the_page_and_the_bytes_used() {
    let expected = format!("0 {} {}", 3 << 20, (1_u64 << 32) + (2 << 20));
    assert_eq!(case(&["marks_as_numbers"], &[]).success(), expected);
    assert_eq!(case(&["marks_as_numbers"], ARENA_OFF).success(), "0 0 0");
}

#[test]
fn strings_have_only_the_limits_that_are_asked_for() {
    case(&["long_string"], &[]).success();
    for function in ["concat", "append", "two arguments"] {
        let join =
            |limit| case(&["join_to_ten", function], &[("SAILFIN_MAX_STRING_CONCAT", limit)]);
        assert_contains(&join("9").aborted(), "10 bytes exceeds SAILFIN_MAX_STRING_CONCAT=9");
        for enough in ["10", "0", "-1"] {
            assert_eq!(join(enough).success(), "0123401234");
        }
    }
    let cut = case(&["length_of_ten"], &[("SAILFIN_MAX_STRLEN_SCAN", "4")]);
    assert_contains(&cut.stderr, "SAILFIN_MAX_STRLEN_SCAN=4");
    assert_eq!(cut.success(), "4");
}

#[test]
fn the_program_finds_itself_and_has_a_last_word() {
    let path = fs::canonicalize(BUILDS[RELEASE].path()).unwrap();
    assert_eq!(case(&["binary_dirs"], &[]).success(), path.to_str().unwrap());
    assert_eq!(case(&["last_words"], &[]).stderr, "100% over\n!\n");
}

#[test]
fn the_runtime_root_is_the_variable_or_the_nearest_of_three() {
    let folder = tempfile::tempdir().unwrap();
    let top = fs::canonicalize(folder.path()).unwrap();
    fs::create_dir_all(top.join("a/b/c")).unwrap();
    let exe = top.join("a/b/c/exe");
    let root = |variable| {
        case(&["runtime_root", exe.to_str().unwrap()], &[("SAILFIN_RUNTIME_ROOT", variable)])
            .success()
    };
    fs::create_dir(top.join("runtime")).unwrap();
    assert_eq!(root(""), "");
    for nearer in ["a/runtime", "a/b/runtime", "a/b/c/runtime"].map(|path| top.join(path)) {
        fs::write(&nearer, "").unwrap();
        assert_eq!(root(""), nearer.to_str().unwrap());
    }
    assert_eq!(root("not/checked"), "not/checked");
    assert_eq!(case(&["runtime_root"], &[]).success(), "");
}
