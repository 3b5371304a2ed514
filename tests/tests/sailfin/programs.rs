//! Whole modules, linked with nothing but the static library.

use crate::run;
use abi_tests::{Client, Executable, Outcome, Profile, runtime_library};
use std::fs;
use std::process::Command;

fn link(module: &str, level: &str, profile: Profile) -> Executable {
    let client = Client::clang().arg("-Wno-unused-command-line-argument").arg(level);
    client.source("module.ll", module).arg(runtime_library(profile)).build()
}

#[test]
#[ignore = "needs clang"]
fn a_program_uses_each_construct_of_the_language() {
    for (level, profile) in [("-O0", Profile::Debug), ("-O2", Profile::Release)] {
        let program = link(include_str!("../../c/sailfin/program.ll"), level, profile);
        let outcome = run(&program, &["sailfin"], &[]);
        assert_eq!(outcome.stderr, "[warn] sailfin\n");
        assert_eq!(outcome.success(), "[info] sailfin has 7\ns\n17.5\n");

        let outcome = run(&program, &["sailfin", "extra"], &[]);
        assert_eq!(outcome.stdout, "[info] sailfin has 7\ns\n");
        let stderr = outcome.aborted();
        assert!(stderr.starts_with("[stage2-native] bounds_check failed: index=3 length=3\n"));

        let stderr = run(&program, &["swordfish"], &[]).aborted();
        assert!(stderr.starts_with("[warn] swordfish\n[value_error] word.size < 8\n"), "{stderr}");
    }
}

/// Runs the command that the manual gives, and shows the limit that it cures.
#[test]
#[ignore = "needs clang"]
fn a_return_out_of_a_try_needs_returns_twice_when_optimised() {
    const MODULE: &str = include_str!("../../c/sailfin/return_from_try.ll");
    const CURE: &str = r"sed -i '/^declare i32 @setjmp(/s/)/) returns_twice/' module.ll";
    assert!(include_str!("../../../docs/abi/sailfin.md").contains(CURE));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("module.ll");
    fs::write(&path, MODULE).unwrap();
    let mut shell = Command::new("sh");
    Outcome::of(shell.args(["-c", CURE]).current_dir(&folder)).success();
    let cured = fs::read_to_string(path).unwrap();

    let handler = |module, level| run(&link(module, level, Profile::Release), &[], &[]).success();
    assert_eq!(handler(MODULE, "-O0"), "live\n");
    assert_eq!(handler(MODULE, "-O2"), "dead\n");
    assert_eq!(handler(&cured, "-O1"), "live\n");
    assert_eq!(handler(&cured, "-O2"), "live\n");
}
