use crate::startup::assert_refused;
use crate::{PUBLISHED_HASH, run};
use abi_tests::{Client, Outcome, Profile};

const PRELUDE: &str = include_str!("../../c/sailfin/prelude.ll");
const VALUES: &str = include_str!("../../c/sailfin/values.ll");

/// Runs a module at `-O0` and at `-O2`.
fn outcomes(body: &str, hash: u64, arguments: &[&str]) -> [Outcome; 2] {
    // Without `llvm.used`, the optimiser drops both symbols, as nothing in the module reads them.
    let module = format!(
        "{PRELUDE}
        @sfn_abi_version = linkonce_odr constant i32 1
        @sfn_abi_hash = linkonce_odr constant i64 {hash}
        @llvm.used = appending global [2 x i8*] [
            i8* bitcast (i32* @sfn_abi_version to i8*), i8* bitcast (i64* @sfn_abi_hash to i8*)
        ], section \"llvm.metadata\"
        {body}"
    );
    [("-O0", Profile::Debug), ("-O2", Profile::Release)].map(|(level, profile)| {
        let client = Client::clang().arg("-Wno-unused-command-line-argument").arg(level);
        run(&client.source("module.ll", &module).runtime(profile).build(), arguments, &[])
    })
}

#[test]
#[ignore = "needs clang"]
fn strings_arrays_and_closures() {
    for outcome in outcomes(VALUES, PUBLISHED_HASH, &["sail", "fin"]) {
        let output = outcome.success();
        let lines: Vec<_> = output.lines().collect();
        assert_eq!(lines[..5], ["sailfin", "1", "0", "finfin", "sailfin!"]);
        assert_eq!(lines[5..8], ["finsail", "100", "49"]);
        assert_eq!(lines[8..], ["53", "-5"]);
    }
}

#[test]
#[ignore = "needs clang"]
fn nested_tries_rethrow_up_to_main() {
    for outcome in
        outcomes(include_str!("../../c/sailfin/tries.ll"), PUBLISHED_HASH, &["boom", "+"])
    {
        assert_eq!((&*outcome.stdout, &*outcome.stderr), ("boom+++\n+\n", "boom+\n"));
        assert_eq!(outcome.status.code(), Some(1));
    }
}

#[test]
#[ignore = "needs clang"]
fn a_collection_after_a_throw_sees_only_the_frames_that_remain() {
    for outcome in outcomes(include_str!("../../c/sailfin/roots.ll"), PUBLISHED_HASH, &[]) {
        assert_eq!(outcome.success(), "11\n1\n0\n");
    }
}

#[test]
#[ignore = "needs clang"]
fn a_module_with_a_stale_hash_never_starts() {
    for outcome in outcomes(VALUES, PUBLISHED_HASH + 1, &["sail", "fin"]) {
        assert_refused(outcome, "0xbac6ba18773d7f2e, but the linked module has 0xbac6ba18773d7f2f");
    }
}
