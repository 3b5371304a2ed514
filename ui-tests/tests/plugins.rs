//! The diagnostics of `#[interface]`, `#[implement]` and checked loading.

#[test]
fn refusals_explain_themselves() {
    trybuild::TestCases::new().compile_fail("tests/plugins/*.rs");
}
