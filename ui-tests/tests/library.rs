//! The diagnostics of `#[library]`, of exported constants and methods, and of mirrors.

#[test]
fn refusals_explain_themselves() {
    trybuild::TestCases::new().compile_fail("tests/library/*.rs");
}
