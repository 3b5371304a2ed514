//! Young collections and steps, for a C program that declares how its objects change.

use abi_tests::{Client, Outcome, Profile};

#[test]
fn declared_types_are_relied_on_only_on_request_and_checked_under_stress() {
    for optimisation in ["-O0", "-O2"] {
        let source = Client::c().file("niflheim/declared.c").arg(optimisation);
        let client = source.runtime(Profile::Release).build();
        let stressed = |case| Outcome::of(client.command().arg(case).env("ABI_GC_STRESS", "1"));
        for case in ["unasked", "young", "steps"] {
            client.run(&[case]).success();
            stressed(case).success();
        }
        let report = stressed("missing_barrier").stderr;
        assert!(report.contains("type Guarded took a pointer without a barrier"), "{report}");
    }
}
